package tables

import (
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
)

// trafficKeys are the titles of traffic, the likeliest first.
var trafficKeys = []string{"demand", "traffic", "bandwidth", "bw", "demandvalue", "value", "volume", "rate", "bitrate", "flow", "load", "size", "amount", "capacity"}

func isTraffic(title input.Title) bool {
	return title.Rate != "" || slices.Contains(trafficKeys[:4], title.Key)
}

var (
	countTitle = regexp.MustCompile(`^(count|quantity|qty|multiplicity|multiplier|units|(number|num|no|nb|nr|n)?( of)? ?` +
		`(circuit|demand|service|lsp|flow|connection|channel|wavelength|wave|port|link)s|(number|no|nb) of \w+|` +
		`(circuit|demand|service|lsp|flow|connection|channel|port) (count|qty|quantity)|(quantity|qty) .*)$`)
	forwardTitle = regexp.MustCompile(`\b(a ?(to|2)? ?[bz]|forward|fwd|up(stream|link|load)?|tx|out(bound|going)?|east(bound)?|from to|` +
		`(src|source) (to )?(dst|target|dest\w*))\b`)
	// reverseTitle needs no partner to be understood. A partnerTitle, such as "in", does.
	reverseTitle = regexp.MustCompile(`\b([bz] ?(to|2)? ?a|reverse|rev|back(wards?)?|bwd|return|to from|(dst|target|dest\w*) (to )?(src|source))\b`)
	partnerTitle = regexp.MustCompile(`\b(down(stream|link|load)?|rx|in(bound|coming)|west(bound)?)\b|\bin($| \w?bps$| \w?bit)`)
)

func (l *demandList) says(column int, pattern *regexp.Regexp) bool {
	return pattern.MatchString(strings.Join(l.Titles[column].Words, " "))
}

// holdsCounts leaves out a bare "No." or "Number", which numbers the rows as often as not.
func (l *demandList) holdsCounts(column int, title input.Title) bool {
	others := l.Free(func(other int, _ input.Title) bool { return other != column && l.likelihood(other) > 0 })
	hasTraffic := len(others)+len(l.Claimed(input.Traffic)) > 0
	return hasTraffic && l.says(column, countTitle) && countedGbps(title) == 0 && !title.HasWord("hops", "row", "route") && l.HasNumbers(column)
}

// countedGbps returns the size of the circuits that a title such as "number of 100G" counts, or 0.
func countedGbps(title input.Title) float64 {
	scale := unit.BitRate.OfTitle(title.Text)
	return scale.Factor * scale.Unit.Size / unit.Gigabit
}

// likelihood is above 0 for a column that could hold the traffic, and higher the more its title says so.
func (l *demandList) likelihood(column int) int {
	title := l.Titles[column]
	score, rank := 0, slices.Index(trafficKeys, title.Key)
	numeric := l.HasNumbers(column)
	switch {
	case rank >= 0 && (numeric || title.Rate != "" || len(l.Titles) == 3):
		score = 100 - rank
	case title.Key == commitRate:
		score = 60
	case rank >= 0:
		score = 2 // rather names for the demands, or else a column of faults
	case numeric && countedGbps(title) > 0 && !title.HasWord("cost", "price"):
		return 40
	case (!numeric && len(l.Body) > 0) || title.HasWord("id", "no", "number", "name", "class", "type"):
	case title.HasWord(trafficKeys...) || title.HasWord("speed", "throughput"):
		score = 50
	case slices.ContainsFunc(title.Words, sheet.IsYear) || title.Period() != "" || l.says(column, forwardTitle) || l.says(column, reverseTitle) || l.says(column, partnerTitle):
		score = 20
	case strings.HasSuffix(l.Sample(column), "bps") || strings.HasSuffix(l.Sample(column), "G"):
		score = 10
	case len(l.Titles) == 3 && !isLength(title):
		score = 3
	}
	if title.Rate != "" && (title.Key != "capacity" || !slices.ContainsFunc(l.Titles, keyed(trafficKeys[:3]))) {
		score += 1000
	}
	return score
}

// findTraffic takes the user's columns, else a column for each direction, else the likeliest.
func (l *demandList) findTraffic() error {
	l.forward, l.reverse = l.Claimed(input.Traffic), l.Claimed(input.Reverse)
	if len(l.forward) == 0 {
		l.forward = l.sampleColumns()
		l.wide = len(l.forward) > 0
	}
	if len(l.forward) > 0 {
		return nil
	}
	columns := l.ofPeriod(l.Free(func(column int, _ input.Title) bool { return l.likelihood(column) > 0 }))
	slices.SortStableFunc(columns, func(x, y int) int { return l.likelihood(y) - l.likelihood(x) })
	if len(columns) == 0 {
		return l.At(l.Header).Errorf("no column holds the traffic: title one gbps, mbps, demand, traffic or bandwidth, or give --column traffic=TITLE")
	}
	taken := columns[0]
	if len(l.reverse) == 0 {
		taken, l.reverse = l.pairDirections(columns)
	}
	l.forward = []int{taken}
	if len(l.reverse) == 0 {
		l.addOtherSizes(columns)
	}
	var rivals []string
	for _, column := range columns {
		if slices.Contains(l.forward, column) || slices.Contains(l.reverse, column) || !l.HasNumbers(column) {
			continue
		}
		if strings.EqualFold(l.Name(column), l.Name(taken)) {
			return l.At(l.Header).Errorf("columns %d and %d are both titled %s; keep one, or give --column traffic=#%[1]d", taken+1, column+1, input.Quote(l.Name(taken)))
		}
		rivals = append(rivals, input.Quote(l.Name(column)))
	}
	if len(l.reverse) > 0 {
		l.Addf("read column %s as the traffic one way, and %s as that back", input.Quote(l.Name(taken)), input.Quote(l.Name(l.reverse[0])))
	}
	if len(rivals) > 0 {
		l.Addf("took the traffic from column %s of %s, not %s (--column traffic=TITLE chooses; repeat it to add columns up)",
			input.Quote(l.Name(taken)), l.Label(), text.List(rivals, 6))
	}
	return nil
}

// addOtherSizes takes the columns that count circuits of other sizes too, as in "10G" beside "100G".
func (l *demandList) addOtherSizes(columns []int) {
	sizes, names := []float64{countedGbps(l.Titles[l.forward[0]])}, []string{input.Quote(l.Name(l.forward[0]))}
	for _, column := range columns {
		size := countedGbps(l.Titles[column])
		if sizes[0] > 0 && size > 0 && !slices.Contains(sizes, size) {
			l.forward, sizes, names = append(l.forward, column), append(sizes, size), append(names, input.Quote(l.Name(column)))
		}
	}
	if len(names) > 1 {
		l.Addf("added up the columns %s, which count circuits of different sizes", text.List(names, 6))
	}
}

// pairDirections returns the column of traffic, and that of the opposite direction if there is one.
func (l *demandList) pairDirections(columns []int) (forward int, reverse []int) {
	first := func(test func(column int) bool) int {
		i := slices.IndexFunc(columns, test)
		if i < 0 {
			return sheet.None
		}
		return columns[i]
	}
	isBack := func(column int) bool {
		return l.says(column, reverseTitle) || (l.says(column, forwardTitle) && strings.ContainsAny(l.Name(column), "<\u2190"))
	}
	there, back := first(func(column int) bool { return l.says(column, forwardTitle) && !isBack(column) }), first(isBack)
	switch {
	case there != sheet.None && back == sheet.None:
		back = first(func(column int) bool { return column != there && l.says(column, partnerTitle) })
	case there == sheet.None && back != sheet.None:
		there = first(func(column int) bool { return !isBack(column) })
	}
	if there == sheet.None || back == sheet.None {
		return columns[0], nil
	}
	return there, []int{back}
}
