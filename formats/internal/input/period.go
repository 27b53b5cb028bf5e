package input

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
)

// Periods are the alternatives of a forecast, such as its years.
type Periods struct {
	// Wanted is the user's choice, if any.
	Wanted string
	// Offered lists those that the files have, the earliest first.
	Offered []string
	// InTurn is set if the others are read too, each in its turn.
	InTurn bool
	met    bool
}

// Offer records the periods of a table, and returns them in order with the place of the wanted one, or -1.
func (p *Periods) Offer(labels []string) (sorted []string, wanted int) {
	sorted = sortPeriods(labels)
	for _, label := range sorted {
		if !slices.Contains(p.Offered, label) {
			p.Offered = append(p.Offered, label)
		}
	}
	p.Offered = sortPeriods(p.Offered)
	wanted = slices.IndexFunc(sorted, func(label string) bool {
		point, dated := periodPoint(label)
		other, _ := periodPoint(p.Wanted)
		return strings.EqualFold(label, p.Wanted) || (dated && point == other && IsPeriod(p.Wanted))
	})
	p.met = p.met || wanted >= 0
	return sorted, wanted
}

// Unmet returns an error if the wanted period was not among those on offer.
func (p *Periods) Unmet(at Place) error {
	switch {
	case p.Wanted == "" || p.met:
		return nil
	case len(p.Offered) == 0:
		return at.Errorf("--period %s: the traffic has no periods; --column period=TITLE names their column", Quote(p.Wanted))
	}
	return at.Errorf("--period %s: the traffic has no such period, only %s", Quote(p.Wanted), text.List(p.Offered, 12))
}

const (
	yearPart    = `(?:(?:FY|CY) ?)?(?:19|20|21)\d\d(?:/\d\d)?|(?:FY|CY) ?\d\d|Y(?:ear|r)? ?\d\d?`
	quarterPart = `[QH][1-4]|[1-4]Q`
	period      = `(?:` + quarterPart + `)[-/ ']?(?:` + yearPart + `|\d\d)|(?:` + yearPart + `)(?:[-/ ]?(?:` + quarterPart + `))?|` + quarterPart
	month       = `jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec`
)

var (
	wholePeriod = regexp.MustCompile(`(?i)^(?:` + period + `)$`)
	// In a title, letters and digits must not touch it.
	periodWord   = regexp.MustCompile(`(?i)(?:^|[^a-z\d])(` + period + `)(?:$|[^a-z\d])`)
	quarterDigit = regexp.MustCompile(`(?i)[QH]([1-4])|([1-4])Q`)
	firstNumber  = regexp.MustCompile(`\d+`)
	moment       = regexp.MustCompile(`(?i)^(?:\d{4}-\d\d(?:$|-)|\d{1,4}[-./]\d\d?[-./]\d{2,4}|\d\d?:\d\d|(?:19|20)\d{6}[-T_ ]\d{4}|` +
		`(?:\d\d?[-. ]+)?(?:` + month + `)(?:uary|ruary|ch|il|e|y|ust|t?ember|ober)?(?:$|[-., ]+\d))`)
)

// IsPeriod reports whether a text is a year, a quarter or both.
func IsPeriod(s string) bool { return len(s) <= 20 && wholePeriod.MatchString(s) }

// IsMoment reports whether a text begins with a date, a month or a time of day.
func IsMoment(s string) bool { return moment.MatchString(s) }

// Period returns the year or the quarter in a title, or "".
func (t Title) Period() string {
	match := periodWord.FindStringSubmatch(t.Text[:min(len(t.Text), 200)])
	if match == nil || IsMoment(t.Text) {
		return ""
	}
	return match[1]
}

// periodPoint returns a label's year and quarter, or its first number. It reports false if it has no number.
func periodPoint(label string) (point [2]int, dated bool) {
	match := quarterDigit.FindStringSubmatchIndex(label)
	if match != nil {
		point[1] = int(label[max(match[2], match[4])] - '0')
		label = label[:match[0]] + " " + label[match[1]:]
	}
	numbers := firstNumber.FindAllString(label, 2)
	for i, number := range numbers {
		if i == 0 || match == nil {
			point[i], _ = strconv.Atoi(number) // one out of range sorts last
		}
	}
	return point, match != nil || len(numbers) > 0
}

// sortPeriods orders labels by their numbers. If some have none, as the names of scenarios, they stay as they are.
func sortPeriods(labels []string) []string {
	points := map[string][2]int{}
	for _, label := range labels {
		point, dated := periodPoint(label)
		if !dated {
			return labels
		}
		points[label] = point
	}
	return slices.SortedStableFunc(slices.Values(labels), func(x, y string) int {
		return cmp.Or(cmp.Compare(points[x][0], points[y][0]), cmp.Compare(points[x][1], points[y][1]))
	})
}
