package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
)

func isMatrix(t *sheet.Table) bool { return t.Ends[0] == sheet.None }

// matrix is a table with a row per source and a column per target.
type matrix struct {
	*sheet.Table
	names *raw.Names
	// label is the column that names the rows.
	label int
	// columns are those of the targets.
	columns, targets []int
	cells            *sheet.Measure
}

// entry is a cell of a matrix, between two nodes.
type entry struct {
	row            sheet.Row
	column         int
	source, target string
}

func newMatrix(t *sheet.Table, names *raw.Names, d unit.Dimension) (*matrix, error) {
	if len(t.Body) == 0 {
		return nil, t.At(t.Header).Errorf("the matrix has no rows; the file seems truncated")
	}
	m := &matrix{Table: t, names: names}
	m.findLabel()
	corner := t.Titles[m.label].Text
	if names.Knows(corner) && !slices.ContainsFunc(t.Titles[m.label+1:], func(title input.Title) bool { return title.Text == corner }) {
		t.ShiftTitles(m.label)
	}
	t.Claim()
	if err := m.findTargets(); err != nil {
		return nil, err
	}
	m.cells = t.MeasureMatrix(d, t.Titles[m.label].Text, m.columns...)
	return m, nil
}

// findLabel takes the first column whose title is no node and whose top cell is one, else the first that has a top cell.
func (m *matrix) findLabel() {
	top := m.Body[0]
	m.label = top.First()
	for column := range top.Width() {
		if m.names.Knows(top.Peek(column)) && (column == 0 || !m.names.Knows(m.Titles[column].Text)) {
			m.label = column
			return
		}
	}
}

func (m *matrix) findTargets() error {
	listed := map[int]bool{}
	for _, column := range m.Free(func(column int, _ input.Title) bool { return column != m.label }) {
		title := m.Titles[column].Text
		if !m.names.Knows(title) {
			numeric := m.HasNumbers(column)
			if title == "" && numeric && column > m.label {
				return m.At(m.Header).Errorf("column %d of the matrix has values but no node name", column+1)
			}
			if title == "" || !numeric || sheet.IsTotal(title) {
				continue
			}
		}
		target, err := m.names.Resolve(m.At(m.Header), title)
		if err != nil {
			return err
		}
		if listed[target] {
			return m.At(m.Header).Errorf("duplicate column for node %s", input.Quote(title))
		}
		listed[target] = true
		m.targets, m.columns = append(m.targets, target), append(m.columns, column)
	}
	return nil
}

// each visits the cells off the diagonal, and counts the values on it.
func (m *matrix) each(visit func(entry) error) (diagonal int, err error) {
	listed := map[int]bool{}
	for _, row := range m.Body {
		name, err := m.Text(row, m.label)
		if err != nil {
			return 0, err
		}
		source, err := m.names.Resolve(m.At(row), name)
		if err == nil && listed[source] {
			err = m.At(row).Errorf("duplicate row for node %s", input.Quote(name))
		}
		if row.Width() != m.label+1 || m.label < m.Header.Width() { // the labels may stand last, under no title
			err = cmp.Or(err, m.CheckWidth(row))
		}
		listed[source] = true
		for i := 0; i < len(m.columns) && err == nil; i++ {
			if m.targets[i] != source {
				err = visit(entry{row, m.columns[i], m.names.IDs[source], m.names.IDs[m.targets[i]]})
			} else if strings.ContainsAny(row.Peek(m.columns[i]), "123456789") {
				diagonal++
			}
		}
		if err != nil {
			return 0, err
		}
	}
	if len(m.Body) < len(m.columns)-1 {
		return 0, m.At(m.Body[len(m.Body)-1]).Errorf("the matrix has %s but only %s; the file seems truncated",
			text.Count(len(m.columns), "column"), text.Count(len(m.Body), "row"))
	}
	return diagonal, nil
}
