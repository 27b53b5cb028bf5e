package tables

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
)

// ReadDemands reads a list of demands, a square matrix, or matrices on one line each.
func (r Reader) ReadDemands(names *raw.Names) (traffic raw.Traffic, err error) {
	flats := map[*sheet.Table]*flat{}
	tables, err := r.pick(&demandJob, false, func(s *sheet.Sheet) *sheet.Table {
		f := r.findFlat(s, names)
		if f == nil {
			return r.demandTable(s, names)
		}
		flats[f.Table] = f
		return f.Table
	})
	if err != nil && len(r.Book.Sheets) == 1 {
		return traffic, cmp.Or(explainFlat(r.Book.Sheets[0], len(names.IDs)), err)
	}
	for _, t := range tables {
		d := &demandReader{Table: t, Context: r.Context}
		switch {
		case flats[t] != nil:
			err = d.readFlat(flats[t], names)
		case isMatrix(t):
			err = d.readMatrix(names)
		default:
			err = d.readList()
		}
		if err != nil {
			break
		}
		traffic.Join(d.traffic)
	}
	return traffic, err
}

// demandTable tells a matrix, whose header is mostly nodes even if they are called A and B, from a list.
func (r Reader) demandTable(s *sheet.Sheet, names *raw.Names) *sheet.Table {
	s.LabelSquare()
	list := s.Pairs(r.Context, names.Knows)
	header := s.FindHeader(func(i int) bool { return headsMatrix(s.Rows[i], s.Rows[i+1:], names) })
	if header == sheet.None {
		return list
	}
	if list != nil && !list.Guessed {
		titlesTraffic := slices.ContainsFunc(list.Titles[1:], func(title input.Title) bool { return isTraffic(title) && !names.Knows(title.Text) })
		if len(list.Above) < header || (len(list.Above) == header && titlesTraffic) {
			return list
		}
	}
	return s.Under(r.Context, header)
}

// headsMatrix reports whether a row is mostly nodes, and is no row of a list.
func headsMatrix(header sheet.Row, below []sheet.Row, names *raw.Names) bool {
	nodes, filled, numbers := 0, 0, 0
	for column := range header.Width() {
		cell := header.Peek(column)
		if cell != "" {
			filled++
		}
		if sheet.IsNumeric(cell) {
			numbers++
		}
		if names.Knows(cell) {
			nodes++
		} else if column > header.First() && sheet.IsNumeric(cell) {
			return false
		}
	}
	switch {
	case nodes < 2 || 2*nodes < filled:
		return false
	case len(below) == 0:
		return numbers < header.Width()
	case numbers == header.Width(): // a row of a list, unless it leaves out a corner
		return slices.ContainsFunc(below, func(r sheet.Row) bool { return r.Width() > header.Width() })
	}
	named := 0
	for column := range below[0].Width() {
		cell := below[0].Peek(column)
		if sheet.IsWordy(cell) && names.Knows(cell) {
			named++
		}
	}
	return named < 2
}

// demandReader reads the demands of one table.
type demandReader struct {
	*sheet.Table
	*input.Context
	traffic raw.Traffic
}

// measureBy takes the unit of a column for that of the table. Traffic that is rescaled to a total may be in any unit.
func (d *demandReader) measureBy(m *sheet.Measure, column int) {
	m.Lenient = d.Rescaled
	d.traffic.StateUnit(m.Scale(column).Unit.Name, &d.Notes)
}

// add adds the demand in a cell.
func (d *demandReader) add(e entry, amount sheet.Amount) error {
	return d.traffic.AddIn(d.At(e.row), e.source, e.target, amount.Value, amount.Unit)
}

func (d *demandReader) readMatrix(names *raw.Names) error {
	m, err := newMatrix(d.Table, names, unit.BitRate)
	if err != nil {
		return err
	}
	if len(m.columns) > 0 {
		d.measureBy(m.cells, m.columns[0])
	}
	var unknown []string
	diagonal, err := m.each(func(e entry) error {
		q, err := m.cells.Read(e.row, e.column)
		if input.IsUnknown(e.row.Peek(e.column)) {
			unknown = append(unknown, e.row.Peek(e.column))
		}
		if err != nil || q.Value == 0 {
			return err
		}
		return d.add(e, q)
	})
	raw.NoteDiagonal(&d.Notes, diagonal)
	if len(unknown) > 0 {
		d.Addf("took %s as no traffic in %s of the matrix", input.Quote(unknown[0]), text.Count(len(unknown), "cell"))
	}
	return err
}
