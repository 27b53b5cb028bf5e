package tables

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
)

// flat is a table with a whole matrix on each line, and one line for each sample.
type flat struct {
	*sheet.Table
	// columns hold the traffic between the nodes of pairs.
	columns []int
	pairs   [][2]int
	// titled is set if a header names the pairs. Otherwise they follow the order of the nodes.
	titled bool
}

// findFlat returns nil unless the sheet's last lines are numbers for the pairs of a network's nodes, with perhaps a time before them.
func (r Reader) findFlat(s *sheet.Sheet, names *raw.Names) *flat {
	header := s.FindHeader(func(i int) bool {
		columns, _ := titledPairs(s, s.Rows[i], names)
		return len(columns) >= 2 && 2*len(columns) >= s.Rows[i].Width()
	})
	if header != sheet.None {
		f := &flat{Table: s.Under(r.Context, header), titled: true}
		f.columns, f.pairs = titledPairs(s, f.Header, names)
		return f
	}
	n := len(names.IDs)
	first := s.FindHeader(func(i int) bool { return holdsMatrix(s.Rows[i], n) && !countsUp(s.Rows[i]) })
	if first == sheet.None {
		return nil
	}
	if first > 0 {
		list := s.Pairs(r.Context, names.Knows)
		if list != nil && !list.Guessed {
			return nil // of numbered nodes, with many columns
		}
	}
	f, width := &flat{Table: s.From(r.Context, first)}, s.Rows[first].Width()
	for k := range n * n {
		if width >= n*n || k/n != k%n {
			f.pairs = append(f.pairs, [2]int{k / n, k % n})
		}
	}
	f.columns = span(width-len(f.pairs), width)
	return f
}

func span(from, to int) (list []int) {
	for i := from; i < to; i++ {
		list = append(list, i)
	}
	return list
}

// titledPairs returns the columns of a header such as "time,A-B,A-C,B-C" that name pairs.
func titledPairs(s *sheet.Sheet, header sheet.Row, names *raw.Names) (columns []int, pairs [][2]int) {
	const mostOthers = 8
	for column := 0; column < header.Width() && column-len(columns) < mostOthers+len(columns); column++ {
		title := header.Peek(column)
		if !sheet.IsWordy(title) || names.Knows(title) {
			continue
		}
		ends, err := SplitLink(s.At(header), title, names)
		if err == nil {
			columns, pairs = append(columns, column), append(pairs, ends)
		}
	}
	return columns, pairs
}

// checkOthers takes the columns beside the pairs for the time of each line. One with traffic under a title that is no pair may be misspelt.
func (f *flat) checkOthers(names *raw.Names) error {
	f.Assign(input.Traffic, f.columns...)
	f.Claim()
	for _, column := range f.Free(func(int, input.Title) bool { return true }) {
		switch {
		case !f.titled || timeRole(f.Table, column) == input.Time:
			f.Use(column)
		case f.HasNumbers(column) && slices.ContainsFunc(f.Titles[column].Words, names.Knows):
			_, err := SplitLink(f.At(f.Header), f.Name(column), names)
			return err
		}
	}
	return nil
}

// holdsMatrix reports whether a row has a number for every two of n nodes, with or without the diagonal, after at most one label.
func holdsMatrix(row sheet.Row, n int) bool {
	const fewestNodes = 3 // the rows of a smaller matrix look like those of a list
	for _, cells := range []int{n * n, n * (n - 1)} {
		labels := row.Width() - cells
		if n >= fewestNodes && (labels == 0 || labels == 1) && allNumbers(row, labels) {
			return true
		}
	}
	return false
}

func allNumbers(row sheet.Row, from int) bool {
	numbers := 0
	for column := from; column < row.Width(); column++ {
		if sheet.IsWordy(row.Peek(column)) {
			return false
		}
		if row.Peek(column) != "" {
			numbers++
		}
	}
	return 2*numbers > row.Width()
}

// countsUp reports whether a row numbers its columns from 0, as the header that pandas writes does. A matrix that does so is too unlikely.
func countsUp(row sheet.Row) bool {
	return !slices.ContainsFunc(span(row.First(), row.Width()), func(column int) bool { return row.Peek(column) != strconv.Itoa(column-row.First()) })
}

// explainFlat returns the fault of a sheet that has long lines of numbers, though not as many as the network's pairs, or else nil.
func explainFlat(s *sheet.Sheet, n int) error {
	const long = 8
	at := s.FindHeader(func(i int) bool { return s.Rows[i].Width() > long && allNumbers(s.Rows[i], 1) })
	if at == sheet.None {
		return nil
	}
	return s.At(s.Rows[at]).Errorf("the line has %d values; a matrix of %s on one line has %d, or %d without its diagonal, and a square one needs their names as a header",
		s.Rows[at].Width(), text.Count(n, "node"), n*n, n*(n-1))
}

func (d *demandReader) readFlat(f *flat, names *raw.Names) error {
	if len(f.Body) == 0 {
		return f.At(f.Header).Errorf("there is no traffic under the header; the file seems truncated")
	}
	cells := f.MeasureMatrix(unit.BitRate, "", f.columns...)
	d.measureBy(cells, f.columns[0])
	err := f.checkOthers(names)
	if err != nil {
		return err
	}
	if !f.titled {
		d.Addf("read each line of %s as a whole matrix, row after row, in the order of the network's nodes: %s", f.Label(), text.List(names.IDs, 4))
	}
	diagonal, width := 0, cmp.Or(f.Header.Width(), f.Body[0].Width())
	for _, row := range f.Body {
		if row.Width() > width || (row.Width() < width && !f.titled) {
			return f.At(row).Errorf("the line has %d values, where others have %d", row.Width(), width)
		}
		d.traffic.Sample = strconv.Itoa(row.Line)
		for i, column := range f.columns {
			amount, err := cells.Read(row, column)
			switch {
			case err != nil, amount.Value == 0:
			case f.pairs[i][0] == f.pairs[i][1]:
				diagonal++
			default:
				err = d.add(entry{row, column, names.IDs[f.pairs[i][0]], names.IDs[f.pairs[i][1]]}, amount)
			}
			if err != nil {
				return err
			}
		}
	}
	d.traffic.WholeSamples = len(f.Body)
	raw.NoteDiagonal(&d.Notes, diagonal)
	return nil
}
