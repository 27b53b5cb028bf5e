package tables

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/model"
)

func isTick(cell string) bool {
	return slices.Contains([]string{"x", "yes", "y", "true", "\u2713"}, strings.ToLower(cell))
}

func isNoLink(cell string) bool {
	return slices.Contains([]string{"inf", "infinity", "\u221e", "no", "n", "false"}, strings.ToLower(cell))
}

// isAdjacency reports whether the names in a row are mostly those that begin the rows below it, each once, with values after them.
func isAdjacency(header sheet.Row, below []sheet.Row) bool {
	if len(below) == 0 || len(below) > 2*model.MaxNodes {
		return false
	}
	label := below[0].First()
	cornered := !slices.ContainsFunc(below, func(r sheet.Row) bool { return r.Width() > header.Width() })
	if cornered && sheet.IsNumeric(header.Peek(label)) {
		return false // a list of numbered nodes
	}
	waiting := map[string]bool{}
	for column := label; column < header.Width(); column++ {
		if (column > label || !cornered) && !sheet.IsTotal(header.Peek(column)) {
			waiting[raw.LooseName(header.Peek(column))] = true
		}
	}
	names, values, words := len(waiting), 0, 0
	for _, r := range below {
		delete(waiting, raw.LooseName(r.Peek(label)))
	}
	matched := names - len(waiting)
	if matched < 2 || 3*matched < 2*names {
		return false
	}
	for _, r := range below[:min(len(below), 10)] {
		cell := r.Peek(label + 1 + (values+words)%matched)
		if sheet.IsWordy(cell) && !isTick(cell) && !isNoLink(cell) {
			words++
		} else {
			values++
		}
	}
	return values > 2*words && len(below) <= 2*names+1
}

// readAdjacency makes a link of each cell that is neither blank nor 0. The values are lengths, unless all are 1.
func readAdjacency(t *sheet.Table, d *raw.Network) error {
	if len(t.Body) == 0 {
		return t.At(t.Header).Errorf("the matrix has no rows; the file seems truncated")
	}
	corner := t.Titles[t.Body[0].First()]
	if isTraffic(corner) {
		return t.At(t.Header).Errorf("this matrix holds traffic (%s), not links; give it as --demands, with a network", input.Quote(corner.Text))
	}
	if err := mentionNodes(t, d); err != nil {
		return err
	}
	m, err := newMatrix(t, d.Names, unit.Length)
	if err != nil {
		return err
	}
	first := len(d.Links)
	_, err = m.each(func(e entry) error { return m.addLink(d, e) })
	links := d.Links[first:]
	if isLength(corner) || slices.ContainsFunc(links, func(link model.Link) bool { return link.Km != 1 && link.Km != 0 }) {
		d.Notes.Addf("read %s as an adjacency matrix: each value but 0 is the length of a link", t.Label())
		return err
	}
	for i := range links {
		links[i].Km = 0
	}
	d.Notes.Addf("read %s as an adjacency matrix without lengths", t.Label())
	return err
}

// mentionNodes adds the nodes of the header, and that of the first row, which the header leaves out
// if it leaves out the corner, or if the matrix is a triangle without a row for the last column.
func mentionNodes(t *sheet.Table, d *raw.Network) error {
	top := t.Body[0]
	label := top.First()
	hasRow := func(name string) bool {
		return slices.ContainsFunc(t.Body, func(r sheet.Row) bool { return r.Peek(label) == name })
	}
	var names []string
	if !hasRow(t.Header.Peek(t.Header.Width()-1)) || t.Header.Peek(label) == top.Peek(label) {
		names = append(names, top.Peek(label))
	}
	for column := label + 1; column < t.Header.Width(); column++ {
		name := t.Header.Peek(column)
		if name != "" && (hasRow(name) || (!sheet.IsTotal(name) && (t.HasNumbers(column) || isTick(t.Sample(column))))) {
			names = append(names, name)
		}
	}
	for _, name := range names {
		if err := d.Mention(t.At(t.Header), name); err != nil {
			return err
		}
	}
	return nil
}

func (m *matrix) addLink(d *raw.Network, e entry) error {
	switch cell := e.row.Peek(e.column); {
	case isNoLink(cell):
		return nil
	case isTick(cell):
		return d.AddLink(m.At(e.row), e.source, e.target, 0)
	}
	length, err := m.cells.Read(e.row, e.column)
	if err != nil || length.Value == 0 {
		return err
	}
	return d.AddLink(m.At(e.row), e.source, e.target, length.Base())
}
