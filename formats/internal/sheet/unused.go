package sheet

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
)

// Used reports whether a table of the sheet has been read.
func (s *Sheet) Used() bool { return s.table != nil }

// Report notes the sheets, columns and lines with content that were not read, and what was read although it is hidden.
func (b *Book) Report(notes *input.Notes) {
	var parts, sheets []string
	for _, s := range b.Sheets {
		switch {
		case s.Used():
			parts = append(parts, s.table.unused()...)
			s.reportHidden(notes)
		case len(s.Rows) > 0 && s.Hidden:
			sheets = append(sheets, input.Quote(s.Name)+" (hidden)")
		case len(s.Rows) > 0:
			sheets = append(sheets, input.Quote(s.Name))
		}
	}
	if len(sheets) > 0 {
		parts = slices.Insert(parts, 0, listed(b.noun, sheets))
	}
	notes.Unused(b.File, parts)
}

func (s *Sheet) reportHidden(notes *input.Notes) {
	if s.Hidden {
		notes.Addf("read %s, although it is hidden", s.Label())
	}
	if s.hiddenRows > 0 {
		notes.Addf("read %s whole, with its %s", s.Label(), text.Count(s.hiddenRows, "hidden row"))
	}
}

func listed(noun string, names []string) string {
	if len(names) > 1 {
		noun += "s"
	}
	return noun + " " + text.List(names, 12)
}

func (t *Table) unused() (parts []string) {
	var columns, lines []string
	for column, used := range t.used {
		if !used && slices.ContainsFunc(t.Body, func(r Row) bool { return r.Peek(column) != "" }) {
			columns = append(columns, input.Quote(t.Name(column)))
		}
	}
	passed := slices.DeleteFunc(slices.Concat(t.Above, t.passed), func(r Row) bool { return slices.Contains(t.captions, r.Line) })
	slices.SortFunc(passed, func(x, y Row) int { return x.Line - y.Line })
	for i, r := range passed {
		if i < 2 {
			lines = append(lines, fmt.Sprintf("%d (%s)", r.Line, input.Quote(r.Peek(r.First()))))
		} else {
			lines = append(lines, strconv.Itoa(r.Line))
		}
	}
	owner := ""
	if t.Sheet.Name != "" {
		owner = " of " + input.Quote(t.Sheet.Name)
	}
	if len(columns) > 0 {
		parts = append(parts, listed("column", columns)+owner)
	}
	if len(lines) > 0 {
		parts = append(parts, listed("line", lines)+owner)
	}
	return parts
}
