package tables

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
)

// demandList is a table with a demand in each row.
type demandList struct {
	*demandReader
	// forward are the columns of traffic from the first end to the second, and reverse those the other way.
	forward, reverse    []int
	count, units, class int
	numbers             *sheet.Numbers
}

func (d *demandReader) readList() error {
	d.Claim(input.From, input.To, input.Traffic, input.Reverse, input.Count, input.Unit)
	d.NoteGuess()
	l := &demandList{demandReader: d, class: sheet.None}
	if len(d.classes) > 0 {
		d.Claim(input.Class)
		l.class = d.FindKey(input.Class, classKeys...)
	}
	l.count = d.Find(input.Count, l.holdsCounts)
	l.units = d.Find(input.Unit, l.holdsUnits)
	if err := l.findTraffic(); err != nil {
		return err
	}
	first := d.Titles[slices.Concat(l.forward, l.reverse)[0]]
	if l.isGNPyService() {
		first.Rate = cmp.Or(first.Rate, "Gbps")
		d.traffic.TwoWay = true
	}
	if err := d.stateUnit(first); err != nil {
		return err
	}
	if l.count != sheet.None {
		d.notes.Addf("multiplied each demand by its %s", input.Quote(d.Name(l.count)))
	}
	l.numbers = d.Numbers(slices.Concat(l.forward, l.reverse, []int{l.count})...)
	for _, row := range d.Body {
		if err := l.readRow(row); err != nil {
			return err
		}
	}
	return nil
}

// isGNPyService recognises the Service sheet of a GNPy workbook: its requests are in Gbps, and take both directions.
func (l *demandList) isGNPyService() bool {
	return slices.ContainsFunc(l.Titles, keyed([]string{"pathbandwidth"})) && slices.ContainsFunc(l.Titles, keyed([]string{"routeid", "trxtype"}))
}

func (l *demandList) readRow(row sheet.Row) error {
	from, to, err := l.Pair(row)
	if err != nil {
		return err
	}
	count, err := l.readCount(row)
	if err != nil {
		return err
	}
	unit, err := l.Text(row, l.units)
	if err != nil {
		return err
	}
	l.traffic.Class, err = className(l.Table, row, l.class, l.classes)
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
		q, err := l.numbers.Quantity(row, column)
		switch cell := row.Peek(column); {
		case err != nil:
			return err
		case input.IsUnknown(cell):
			return l.Errorf(row, column, "is %s, which is no number; give the traffic, or 0 for none", input.Quote(cell))
		case cell == "":
			continue
		}
		filled = true
		q.Value, q.Unit = q.Value*count, cmp.Or(q.Unit, unit, l.Titles[column].Rate)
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
	q, err := l.numbers.Plain(row, l.count)
	if err == nil && (q.Blank || q.Value < 0 || q.Value != math.Trunc(q.Value)) {
		err = l.Errorf(row, l.count, "is %s, where a count such as 1 is expected", input.Quote(row.Peek(l.count)))
	}
	return q.Value, err
}
