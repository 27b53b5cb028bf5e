package tables

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/text"
)

// Repeated demands add up, unless a time tells them apart. Samples of a measurement then give their peak, and periods are alternatives.

// timeRole returns input.Time or input.Period for a column that could tell repeated demands apart, or "".
func timeRole(t *sheet.Table, column int) input.Role {
	title := t.Titles[column]
	all := func(test func(string) bool) bool {
		return t.Sample(column) != "" && !slices.ContainsFunc(t.Body, func(r sheet.Row) bool { return r.Peek(column) != "" && !test(r.Peek(column)) })
	}
	// The day on which a circuit begins or ends says nothing of when its traffic was measured.
	ofCircuit := title.HasWord("install", "installed", "installation", "created", "updated", "modified", "order", "ordered", "due", "since", "rfs", "ready",
		"delivery", "service", "contract", "expiry", "expires", "termination", "activation", "live", "holding", "setup", "repair", "lead")
	beginsOrEnds := title.HasWord("start", "end", "from", "until") && !title.HasWord("time", "interval", "period", "timestamp")
	isPeriod := title.HasWord("year", "yr", "fy", "quarter", "qtr", "horizon", "scenario", "jahr", "quartal", "ann\u00e9e", "a\u00f1o")
	isTime := title.HasWord("time", "timestamp", "ts", "date", "datetime", "day", "hour", "minute", "week", "month", "sample", "interval", "timeslot",
		"snapshot", "epoch", "period", "zeit", "datum") || title.Key == "t"
	switch {
	case ofCircuit || beginsOrEnds || title.Rate != "" || title.HasWord(trafficKeys...) || title.Period() != "" || t.Sample(column) == "":
	case isPeriod, isTime && all(input.IsPeriod), title.HasWord("period") && !all(input.IsMoment):
		return input.Period
	case isTime, all(input.IsMoment):
		return input.Time
	case all(input.IsPeriod) && (len(t.Titles) > 3 && !title.HasWord("id", "no", "name")) && fillsAGrid(t, column):
		return input.Period
	}
	return ""
}

// fillsAGrid reports whether most pairs have a row for most values of a column, as they do in a forecast and not by chance.
func fillsAGrid(t *sheet.Table, column int) bool {
	pairs := group.By(t.Body, func(r sheet.Row) [2]string { return [2]string{r.Peek(t.Ends[0]), r.Peek(t.Ends[1])} })
	values := group.By(t.Body, func(r sheet.Row) string { return r.Peek(column) })
	return len(pairs) > 1 && len(values) > 1 && 4*len(t.Body) >= 3*len(pairs)*len(values)
}

// times are the columns of a list that say when each row holds.
type times struct {
	samples, periods []int
	// period is the one to read, if the rows have any.
	period string
}

// findTimes takes the user's columns, and others only where some pair's rows differ in them.
func (l *demandList) findTimes() error {
	l.Claim(input.Time, input.Period)
	for _, role := range []input.Role{input.Period, input.Time} {
		if len(l.Claimed(role)) > 0 {
			continue
		}
		columns := l.Free(func(column int, _ input.Title) bool { return timeRole(l.Table, column) == role })
		if l.tellApart(columns) || (role == input.Period && l.Periods.Wanted != "") {
			l.Assign(role, columns...)
		}
	}
	l.samples, l.periods = l.Claimed(input.Time), l.Claimed(input.Period)
	if len(l.samples) > 0 {
		l.Addf("read column %s as the time of each sample (--column ignore=TITLE adds the rows up)", input.Quote(l.Name(l.samples[0])))
	}
	if len(l.periods) == 0 {
		return nil
	}
	return l.choosePeriod()
}

func (l *demandList) tellApart(columns []int) bool {
	first := map[[2]string]string{}
	return len(columns) > 0 && slices.ContainsFunc(l.Body, func(r sheet.Row) bool {
		pair := [2]string{min(r.Peek(l.Ends[0]), r.Peek(l.Ends[1])), max(r.Peek(l.Ends[0]), r.Peek(l.Ends[1]))}
		label, _ := l.label(r, columns) // a faulty cell is reported when its row is read
		earlier, seen := first[pair]
		first[pair] = label
		return seen && earlier != label
	})
}

// label joins a row's cells in some columns, such as a date and an hour.
func (l *demandList) label(row sheet.Row, columns []int) (string, error) {
	parts := make([]string, len(columns))
	for i, column := range columns {
		if row.Peek(column) == "" {
			return "", l.Errorf(row, column, "is empty; give each row its time, or give --column ignore=TITLE")
		}
		parts[i] = row.Peek(column)
	}
	return strings.Join(parts, " "), nil
}

func (l *demandList) choosePeriod() error {
	const most = 1000
	l.Use(l.periods...)
	var labels []string
	for _, row := range l.Body {
		label, err := l.label(row, l.periods)
		if err != nil {
			return err
		}
		if !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
		if len(labels) > most {
			return l.Errorf(row, l.periods[0], "has more than %d periods; give --column time=TITLE if they are samples", most)
		}
	}
	labels, wanted := l.Periods.Offer(labels)
	switch {
	case len(labels) == 0:
	case wanted >= 0:
		l.period = labels[wanted]
	case l.Periods.Wanted != "":
		return l.Periods.Unmet(l.At(l.Header))
	default:
		l.period = labels[len(labels)-1]
		l.noteOtherPeriods(l.period, labels)
	}
	return nil
}

func (l *demandList) noteOtherPeriods(taken string, labels []string) {
	others := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == taken })
	if len(others) > 0 {
		l.Addf("took the traffic of %s, the last period under %s, not that of %s (--period chooses)", taken, input.Quote(l.Name(l.periods[0])), text.List(others, 6))
	}
}

// ofPeriod narrows the columns that could be the traffic to those of the wanted period, where their titles name periods.
func (l *demandList) ofPeriod(columns []int) []int {
	var labels []string
	for _, column := range columns {
		label := l.Titles[column].Period()
		if label != "" && !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	labels, wanted := l.Periods.Offer(labels)
	if wanted < 0 {
		return columns
	}
	for _, column := range columns {
		period := l.Titles[column].Period()
		if l.Periods.InTurn && period != "" && period != labels[wanted] {
			l.Use(column)
		}
	}
	return slices.DeleteFunc(columns, func(column int) bool { return l.Titles[column].Period() != labels[wanted] })
}

// sampleColumns returns those that are each titled with a time, if there are several.
func (l *demandList) sampleColumns() []int {
	columns := l.Free(func(column int, title input.Title) bool { return input.IsMoment(title.Text) && l.HasNumbers(column) })
	if len(columns) < 2 {
		return nil
	}
	return columns
}
