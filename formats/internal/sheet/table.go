package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// None is the column that a table does not have. Its cells are empty.
const None = -1

// Table is a sheet with its header found. Reading a cell marks its column and the sheet as used.
type Table struct {
	*Sheet
	// Header is the zero Row if there is none.
	Header Row
	Titles []input.Title
	// Above are the rows before the header, and Body those of data.
	Above, Body []Row
	// Ends are the columns of the two nodes, in a table of pairs.
	Ends [2]int
	// Guessed is set if no titles name the ends.
	Guessed bool
	// Job is the role for which the sheet is read.
	Job input.Role

	ctx   *input.Context
	roles []input.Role
	// offered are the roles that its reader lets the user choose.
	offered []input.Role
	// chosen marks the columns that have their role from the user.
	used, chosen []bool
	// passed are the comments among the rows, and the text and totals at their foot.
	passed []Row
	// captions are the lines above the header that gave a unit or a factor.
	captions []int
}

// headerRows is how far down a header may stand.
const headerRows = 30

func (r Row) titles() []input.Title {
	titles := make([]input.Title, len(r.cells))
	for i, cell := range r.cells[:min(len(r.cells), maxColumns)] {
		if cell != "" {
			titles[i] = input.NewTitle(cell)
		}
	}
	return titles
}

// FindHeader returns the index in Rows of the first of the top rows that passes a test, or None.
func (s *Sheet) FindHeader(test func(index int) bool) int {
	for i := range min(len(s.Rows), headerRows) {
		if test(i) {
			return i
		}
	}
	return None
}

// Titled returns the table under the first row with a title that passes a test or is chosen for one of the roles, or nil.
// A row of one cell may be a caption, and counts only if no other does.
func (s *Sheet) Titled(ctx *input.Context, test func(input.Title) bool, roles ...input.Role) *Table {
	isHeader := func(i int) bool {
		for column, t := range s.Rows[i].titles() {
			chosen := func(role input.Role) bool { return ctx.Columns.Chosen(role, t.Text, t.Key, "#"+strconv.Itoa(column+1)) }
			if test(t) || slices.ContainsFunc(roles, chosen) {
				return true
			}
		}
		return false
	}
	index := s.FindHeader(func(i int) bool { return s.Rows[i].Width() > 1 && isHeader(i) })
	if index == None {
		index = s.FindHeader(isHeader)
	}
	if index == None {
		return nil
	}
	return s.Under(ctx, index)
}

// Under returns the table whose header is the row at an index.
func (s *Sheet) Under(ctx *input.Context, index int) *Table {
	return s.newTable(ctx, s.Rows[index], s.Rows[:index], s.Rows[index+1:])
}

// From returns the table without a header that begins with the row at an index.
func (s *Sheet) From(ctx *input.Context, index int) *Table {
	return s.newTable(ctx, Row{}, s.Rows[:index], s.Rows[index:])
}

func (s *Sheet) newTable(ctx *input.Context, header Row, above, below []Row) *Table {
	t := &Table{Sheet: s, Header: header, Above: above, Ends: [2]int{None, None}, ctx: ctx}
	named := header
	if len(below) > 0 && holdsUnits(header, below) {
		named, below = withUnits(header, below[0]), below[1:]
	}
	t.setBody(below)
	width := named.Width()
	for _, r := range t.Body {
		width = max(width, r.Width())
	}
	t.Titles = append(named.titles(), make([]input.Title, width-named.Width())...)
	t.roles, t.used, t.chosen = make([]input.Role, width), make([]bool, width), make([]bool, width)
	return t
}

// holdsUnits reports whether the first row under a header has only short words, each above numbers.
func holdsUnits(header Row, below []Row) bool {
	r := below[0]
	if header.Width() == 0 || r.Width() > header.Width() {
		return false
	}
	for column, cell := range r.cells {
		isWord := len(cell) <= 12 && (!strings.ContainsAny(cell, "0123456789") || strings.IndexAny(cell, "([x\u00d7") == 0)
		if cell != "" && (!isWord || !mostly(below[1:min(len(below), sampleRows)], column, IsNumeric)) {
			return false
		}
	}
	return r.First() > header.First() || strings.ContainsAny(r.Peek(r.First())[:1], "([")
}

func withUnits(header, units Row) Row {
	header.cells = slices.Clone(header.cells)
	for i, unit := range units.cells {
		if unit != "" {
			header.cells[i] += " (" + strings.Trim(unit, "()[]") + ")"
		}
	}
	return header
}

func (t *Table) setBody(rows []Row) {
	t.Body = make([]Row, 0, len(rows))
	for _, r := range rows {
		switch {
		case slices.Equal(r.cells, t.Header.cells): // repeated on each page
		case r.isComment():
			t.passed = append(t.passed, r)
		default:
			t.Body = append(t.Body, r)
		}
	}
	for len(t.Body) > 0 && t.endsInFooter() {
		last := len(t.Body) - 1
		t.Body, t.passed = t.Body[:last], append(t.passed, t.Body[last])
	}
}

// endsInFooter reports whether the last row is a total, or one cell of text that stands apart or is a sentence.
func (t *Table) endsInFooter() bool {
	n := len(t.Body)
	last := t.Body[n-1]
	text := last.Peek(last.First())
	apart := n > 1 && last.Line > t.Body[n-2].Line+1
	return IsTotal(text) || (last.First() == last.Width()-1 && (apart || strings.Count(text, " ") >= 3))
}

// KeepLoneWords takes back the rows of one word that stand apart at the foot, for a table in which a name alone is a whole row.
func (t *Table) KeepLoneWords() {
	t.passed = slices.DeleteFunc(t.passed, func(r Row) bool {
		isName := r.Width() == 1 && !strings.ContainsAny(r.Peek(0), " #") && !IsTotal(r.Peek(0))
		if isName {
			t.Body = append(t.Body, r)
		}
		return isName
	})
}

// ShiftTitles moves the titles from a column on one to the right, for a matrix whose header leaves out the corner.
func (t *Table) ShiftTitles(column int) {
	t.Titles = slices.Insert(t.Titles, column, input.Title{})
	t.roles, t.used, t.chosen = append(t.roles, ""), append(t.used, false), append(t.chosen, false)
	t.Header.cells = slices.Insert(slices.Clone(t.Header.cells), column, "")
}

// Name returns a column's title, or its number if it has none.
func (t *Table) Name(column int) string {
	if t.Titles[column].Text == "" {
		return "#" + strconv.Itoa(column+1)
	}
	return t.Titles[column].Text
}

// Claim gives the columns that the user has chosen for some roles to those roles. It comes before Find.
func (t *Table) Claim(roles ...input.Role) {
	t.offered = append(t.offered, roles...)
	for column, title := range t.Titles {
		t.ctx.Columns.Offer(t.Name(column))
		names := []string{title.Text, title.Key, "#" + strconv.Itoa(column+1)}
		for _, role := range append(roles, input.Ignore) {
			if t.ctx.Columns.Chosen(role, names...) && (t.roles[column] == "" || t.roles[column] == role) {
				t.roles[column], t.chosen[column] = role, true
				t.ctx.Columns.Meet(role, names...)
			}
		}
	}
}

// Assign gives some columns a role.
func (t *Table) Assign(role input.Role, columns ...int) {
	for _, column := range columns {
		t.roles[column] = role
	}
}

// Role returns that of a column, if it has one.
func (t *Table) Role(column int) input.Role { return t.roles[column] }

// Claimed returns the columns that have a role.
func (t *Table) Claimed(role input.Role) (columns []int) {
	for column := range t.roles {
		if t.roles[column] == role {
			columns = append(columns, column)
		}
	}
	return columns
}

// Free returns the columns without a role that pass a test.
func (t *Table) Free(test func(column int, title input.Title) bool) (columns []int) {
	for column, title := range t.Titles {
		if t.roles[column] == "" && test(column, title) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Find returns the column for a role: the user's choice, else the first free one that passes a test, else None.
func (t *Table) Find(role input.Role, test func(column int, title input.Title) bool) int {
	columns := append(t.Claimed(role), t.Free(test)...)
	if len(columns) == 0 {
		return None
	}
	t.roles[columns[0]] = role
	return columns[0]
}

// FindKey is Find for the first of some keys that titles a column.
func (t *Table) FindKey(role input.Role, keys ...string) int {
	for _, key := range keys {
		column := t.Find(role, func(_ int, title input.Title) bool { return title.Key == key })
		if column != None {
			return column
		}
	}
	return None
}

// Sample returns the first cell of a column that is not blank.
func (t *Table) Sample(column int) string {
	for _, r := range t.Body {
		if !input.IsBlank(r.Peek(column)) {
			return r.Peek(column)
		}
	}
	return ""
}

// HasNumbers reports whether a column has a number near its top, so that one faulty cell does not hide it.
func (t *Table) HasNumbers(column int) bool {
	return slices.ContainsFunc(t.Body[:min(len(t.Body), sampleRows)], func(r Row) bool { return IsNumeric(r.Peek(column)) })
}

// Use marks the sheet and some columns as used.
func (t *Table) Use(columns ...int) {
	t.table = t
	for _, column := range columns {
		if column != None && column < len(t.used) {
			t.used[column] = true
		}
	}
}

// Errorf returns a fault in a cell.
func (t *Table) Errorf(r Row, column int, format string, args ...any) error {
	return t.At(r).FieldErrorf(t.Name(column), format, args...)
}
