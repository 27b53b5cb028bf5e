// Package sheet turns CSV files and workbooks into tables: it finds the header, reads
// cells by their type, and keeps account of the sheets, columns and lines that were used.
package sheet

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Book is a file of sheets. A CSV file has one, without a name.
type Book struct {
	File   string
	Sheets []*Sheet
	// noun is what its sheets are called.
	noun string
}

// Sheet is a grid of cells, without its empty rows.
type Sheet struct {
	Name   string
	Rows   []Row
	Hidden bool

	book *Book
	// delimiter is 0 in a workbook.
	delimiter rune
	// kinds holds the cells that are neither text nor a number.
	kinds map[cellAt]kind
	// hiddenRows counts those of Rows that a filter or the author has hidden.
	hiddenRows int
	// table is the one whose cells were read, if any.
	table *Table
}

// Row is a line of a sheet, without its trailing empty cells.
type Row struct {
	Line  int
	cells []string
}

// Peek returns a cell's text in order to recognise a table. Data is read through a Table.
func (r Row) Peek(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// Width returns the number of cells.
func (r Row) Width() int { return len(r.cells) }

func (r Row) String() string { return strings.Join(r.cells, ",") }

// First returns the column of the first cell that is not empty.
func (r Row) First() int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
}

func (r Row) isComment() bool { return strings.HasPrefix(r.cells[0], "# ") || r.cells[0] == "#" }

// NewSections returns a book for the sections of a text file.
func NewSections(file string) *Book { return &Book{File: file, noun: "section"} }

// Add appends an empty sheet.
func (b *Book) Add(name string) *Sheet {
	s := &Sheet{Name: name, book: b}
	b.Sheets = append(b.Sheets, s)
	return s
}

// Named returns the first sheet with a name, or nil.
func (b *Book) Named(name string) *Sheet {
	for _, s := range b.Sheets {
		if strings.EqualFold(s.Name, name) {
			return s
		}
	}
	return nil
}

// AddRow appends a copy of some cells, unless all are empty.
func (s *Sheet) AddRow(line int, cells []string) {
	for i := range cells {
		cells[i] = input.CleanName(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		s.Rows = append(s.Rows, Row{line, slices.Clone(cells)})
	}
}

// Label names the sheet and its file.
func (s *Sheet) Label() string {
	if s.Name == "" {
		return s.book.File
	}
	return s.book.File + ", " + s.book.noun + " " + input.Quote(s.Name)
}

// At returns the place of a row, or of the whole sheet for the zero Row.
func (s *Sheet) At(r Row) input.Place { return input.Place{File: s.Label(), Line: r.Line} }
