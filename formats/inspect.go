package formats

import (
	"errors"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/model"
)

// Inspection shows how some files were read, so that a person can check it or mend it.
type Inspection struct {
	// Instance and Notes are those of ReadInstance, and Periods those of the function. All are nil after an error.
	Instance       *model.Instance
	Notes, Periods []string
	// Tables are the sheets and CSV files that were opened. Of a long series, only some are there.
	Tables []Table
	// Excerpt holds the lines around a fault that lies in no table. Each has one cell.
	Excerpt []Row
}

// Table is the top of a sheet or of a CSV file, and the rows around a fault in it.
type Table struct {
	File string `json:"file"`
	// Sheet is empty for a CSV file.
	Sheet string `json:"sheet"`
	// Role is what it was read for, or empty.
	Role string `json:"role"`
	// Roles and ColumnRoles are those that a Layout may give to it and to its columns.
	Roles       []string `json:"roles"`
	ColumnRoles []string `json:"column_roles"`
	Columns     []Column `json:"columns"`
	Rows        []Row    `json:"rows"`
	// AllRows and AllColumns count those that it has.
	AllRows    int `json:"all_rows"`
	AllColumns int `json:"all_columns"`
}

// Column is one of a Table.
type Column struct {
	// Name is its title or its number, as a Choice names it.
	Name string `json:"name"`
	// Role may be empty although it is Used, as in a matrix.
	Role string `json:"role"`
	Used bool   `json:"used"`
}

// Row is a line of a file.
type Row struct {
	Line  int      `json:"line"`
	Cells []string `json:"cells"`
	// Faulty is set if the error is about it.
	Faulty bool `json:"faulty,omitempty"`
}

// What an Inspection shows at most.
const (
	shownBooks, shownSheets, shownColumns, shownRunes = 12, 40, 60, 200
	topRows, rowsAround                               = 6, 2
)

// Inspect is ReadInstance for a program that shows the files. It returns an Inspection even with an error.
func Inspect(network *File, o Options) (*Inspection, error) {
	o.shelf = &shelf{}
	found := &Inspection{}
	r, err := readAllFiles(network, o)
	if err == nil {
		found.Instance, found.Notes, found.Periods = r.Instance, r.Notes, r.Periods.Offered
	}
	fault, placed := errors.AsType[*Error](err)
	if !placed {
		fault = &Error{}
	}
	for _, book := range o.shelf.books {
		for _, s := range book.Sheets[:min(len(book.Sheets), shownSheets)] {
			if len(s.Rows) > 0 {
				found.Tables = append(found.Tables, preview(book.File, s, fault))
			}
		}
	}
	inTable := slices.ContainsFunc(found.Tables, func(t Table) bool { return t.File == fault.File })
	if fault.Line > 0 && !inTable {
		found.Excerpt = excerpt(append(o.files(), network), fault)
	}
	return found, err
}

// shelf keeps the books of a reading: the first ones, and the latest, in which any fault lies. A nil one keeps nothing.
type shelf struct{ books []*sheet.Book }

func (s *shelf) keep(book *sheet.Book) {
	if s == nil {
		return
	}
	s.books = slices.DeleteFunc(s.books, func(kept *sheet.Book) bool { return kept.File == book.File })
	s.books = append(s.books[:min(len(s.books), shownBooks-1)], book)
}

func preview(file string, s *sheet.Sheet, fault *Error) Table {
	read := s.Preview()
	t := Table{
		File: file, Sheet: s.Name, Role: string(read.Job), Roles: roleNames(input.SheetRoles), ColumnRoles: roleNames(read.Offered()),
		Rows: []Row{}, AllRows: len(read.Body), AllColumns: len(read.Titles),
	}
	for column := range min(len(read.Titles), shownColumns) {
		t.Columns = append(t.Columns, Column{Name: read.Name(column), Role: string(read.Role(column)), Used: read.IsUsed(column)})
	}
	faulty := -1
	if fault.File == s.Label() {
		faulty = fault.Line
	}
	for i, r := range read.Body {
		if i >= topRows && !near(r.Line, faulty) {
			continue
		}
		row := Row{Line: r.Line, Faulty: r.Line == faulty}
		for column := range t.Columns {
			row.Cells = append(row.Cells, shortened(r.Peek(column)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func roleNames(roles []input.Role) (names []string) {
	for _, role := range roles {
		names = append(names, string(role))
	}
	return names
}

func near(line, faulty int) bool { return max(line-faulty, faulty-line) <= rowsAround }

func shortened(cell string) string {
	runes := 0
	for offset := range cell {
		if runes == shownRunes {
			return cell[:offset] + "…"
		}
		runes++
	}
	return cell
}

// excerpt returns the lines around a fault, if one of some files is the text that has it.
func excerpt(files []*File, fault *Error) (rows []Row) {
	k := slices.IndexFunc(files, func(f *File) bool { return f != nil && f.Name == fault.File })
	if k < 0 {
		return nil
	}
	content, err := input.Decode((*input.File)(files[k]), new(input.Notes))
	if err != nil {
		return nil
	}
	line := 0
	for text := range strings.Lines(content) {
		line++
		if near(line, fault.Line) {
			rows = append(rows, Row{Line: line, Cells: []string{shortened(strings.TrimRight(text, "\r\n"))}, Faulty: line == fault.Line})
		}
	}
	return rows
}
