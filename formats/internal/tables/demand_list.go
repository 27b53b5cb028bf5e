package tables

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// demandList is a table with a demand in each row.
type demandList struct {
	*demandReader
	times
	// wide is set if each column of traffic is a sample.
	wide bool
	// forward are the columns of traffic from the first end to the second, and reverse those the other way.
	forward, reverse []int
	count, class     int
	rules            *rules
	amounts, counts  *sheet.Measure
}

func (d *demandReader) readList() error {
	d.Claim(input.From, input.To, input.Traffic, input.Reverse, input.Count, input.Unit)
	err := tidyNetBox(d.Table, &d.Notes)
	if err != nil {
		return err
	}
	d.NoteGuess()
	l := &demandList{demandReader: d, class: sheet.None}
	if len(d.ClassIDs) > 0 {
		l.class = classColumn(d.Table, d.ClassIDs)
	}
	l.findRules()
	err = l.findTimes()
	if err != nil {
		return err
	}
	l.Use(l.samples...)
	l.count = d.Find(input.Count, l.holdsCounts)
	d.FindUnits(unit.BitRate)
	err = l.findTraffic()
	if err != nil {
		return err
	}
	l.Assign(input.Traffic, l.forward...)
	l.Assign(input.Reverse, l.reverse...)
	l.amounts = d.Measure(unit.BitRate, slices.Concat(l.forward, l.reverse)...).WithCaptions(func(unit.Scale) bool { return true })
	d.measureBy(l.amounts, l.forward[0])
	l.followItsTool()
	if l.count != sheet.None {
		d.Addf("multiplied each demand by its %s", input.Quote(d.Name(l.count)))
	}
	l.counts = d.Measure(unit.Count, l.count)
	for _, row := range d.Body {
		if err := l.readRow(row); err != nil {
			return err
		}
	}
	return nil
}

// findRules takes the columns of a demand's own limits. A list has many other columns, so their cells must fit too.
func (l *demandList) findRules() {
	l.Claim(slices.DeleteFunc(slices.Clone(input.ClassRules), l.Columns.MetByNumber)...)
	l.rules = newRules(l.Table, &l.Notes, func(column int, rule input.Role) bool {
		if rule != input.Protected && rule != input.Unprotected {
			return rule == input.Avoid || l.HasNumbers(column)
		}
		return l.Titles[column].Rate == "" && !slices.ContainsFunc(l.Body, func(row sheet.Row) bool {
			_, known := parseProtection(row.Peek(column))
			return !known
		})
	})
	for _, column := range l.rules.columns() {
		l.Addf("read column %s as each demand's own rule %q (--column ignore=TITLE leaves it out)", input.Quote(l.Name(column)), l.Role(column))
	}
}

// readClass returns the id of a demand's class, which is made for it if it has limits of its own.
func (l *demandList) readClass(row sheet.Row) (string, error) {
	base, baseErr := className(l.Table, row, l.class, l.ClassIDs)
	own, err := l.rules.read(row)
	own.Base = base
	return l.traffic.OwnClass(own), cmp.Or(baseErr, err)
}

// followItsTool gives the lists of GNPy and NetBox the units that those leave unsaid. Each of their rows takes both directions.
func (l *demandList) followItsTool() {
	usual := ""
	switch column := l.forward[0]; {
	case hasKeys(l.Table, "pathbandwidth") && hasKeys(l.Table, "routeid", "trxtype"):
		usual = "Gbps"
	case isNetBoxCircuits(l.Table) && l.Titles[column].Key == commitRate:
		usual = "kbps"
		leaveOut(l.Table, &l.Notes, "without a commit rate", func(row sheet.Row) bool { return input.IsBlank(row.Peek(column)) })
	default:
		return
	}
	l.traffic.StateUnit(cmp.Or(l.amounts.Scale(l.forward[0]).Unit.Name, usual), &l.Notes)
	l.traffic.TwoWay = true
}

func (l *demandList) readRow(row sheet.Row) error {
	from, to, pairErr := l.Pair(row)
	period, periodErr := l.label(row, l.periods)
	sample, sampleErr := l.label(row, l.samples)
	err := cmp.Or(pairErr, periodErr, sampleErr)
	if err != nil || period != l.period {
		return err
	}
	count, err := l.readCount(row)
	if err != nil {
		return err
	}
	l.traffic.Class, err = l.readClass(row)
	if err != nil {
		return err
	}
	columns := slices.Concat(l.forward, l.reverse)
	filled := false
	for i, column := range columns {
		e := entry{row, column, from, to}
		if i >= len(l.forward) {
			e.source, e.target = to, from
		}
		q, err := l.amounts.Read(row, column)
		switch cell := row.Peek(column); {
		case err != nil:
			return err
		case input.IsUnknown(cell):
			return l.Errorf(row, column, "is %s, which is no number; give the traffic, or 0 for none", input.Quote(cell))
		case cell == "":
			continue
		}
		filled, l.traffic.Sample = true, sample
		if l.wide {
			l.traffic.Sample += " " + l.Name(column)
		}
		q.Value *= count
		if err := l.add(e, q); err != nil {
			return err
		}
	}
	if !filled {
		return l.Errorf(row, columns[0], "is empty; write 0 for no traffic")
	}
	return nil
}

func (l *demandList) readCount(row sheet.Row) (float64, error) {
	if l.count == sheet.None {
		return 1, nil
	}
	q, err := l.counts.Read(row, l.count)
	if err == nil && (q.Blank || q.Value < 0 || q.Value != math.Trunc(q.Value)) {
		err = l.Errorf(row, l.count, "is %s, where a count such as 1 is expected", input.Quote(row.Peek(l.count)))
	}
	return q.Value, err
}
