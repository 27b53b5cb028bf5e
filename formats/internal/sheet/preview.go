package sheet

import (
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Preview returns the table that was read from a sheet. For a sheet that was not read it guesses the header.
func (s *Sheet) Preview() *Table {
	if s.Used() {
		return s.table
	}
	header := s.FindHeader(func(i int) bool { return s.Rows[i].Width() > 1 })
	if header == None {
		return s.From(nil, 0)
	}
	return s.Under(nil, header)
}

// IsUsed reports whether a column was read.
func (t *Table) IsUsed(column int) bool { return t.used[column] }

// Offered returns the roles that the user may choose for its columns: any, until a reader has said which it knows.
func (t *Table) Offered() []input.Role {
	if len(t.offered) == 0 {
		return input.ColumnRoles
	}
	known := append(slices.Clone(t.offered), input.Ignore)
	if t.Ends[0] != None {
		known = append(known, input.From, input.To)
	}
	return slices.DeleteFunc(slices.Clone(input.ColumnRoles), func(role input.Role) bool { return !slices.Contains(known, role) })
}
