// Package table holds tables whose cells know whether they are text or numbers,
// and writes them so that text from users' files stays text.
package table

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/otnplan/otnplan/internal/text"
)

// Cell is a text or a number. The zero Cell is empty.
type Cell struct {
	text    string
	number  float64
	numeric bool
}

// Text returns a cell of text.
func Text[T ~string](s T) Cell { return Cell{text: string(s)} }

// Number returns a cell with a number.
func Number[T int | float64](x T) Cell { return Cell{number: float64(x), numeric: true} }

// If returns the cell, or an empty one if known is false.
func (c Cell) If(known bool) Cell {
	if !known {
		return Cell{}
	}
	return c
}

// IsNumber reports whether the cell holds a number.
func (c Cell) IsNumber() bool { return c.numeric }

// exact returns the number without the noise of summing.
func (c Cell) exact() float64 { return math.Round(c.number*1e9) / 1e9 }

// String writes the cell for people: numbers rounded, control codes escaped.
func (c Cell) String() string {
	if c.numeric {
		return text.Number(math.Round(c.number*1e6)/1e6 + 0) // adding 0 turns -0 into 0
	}
	return text.Printable(c.text)
}

// Table is a header and rows of the same length.
type Table struct {
	Name   string
	Header []string
	Rows   [][]Cell
}

// New returns a table without rows.
func New(name string, header ...string) *Table { return &Table{Name: name, Header: header} }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// AddColumn appends a column, with a cell for each row.
func (t *Table) AddColumn(title string, cell func(row int) Cell) {
	t.Header = append(t.Header, title)
	for i := range t.Rows {
		t.Rows[i] = append(t.Rows[i], cell(i))
	}
}

// Numeric reports whether a column holds numbers.
func (t *Table) Numeric(column int) bool {
	for _, row := range t.Rows {
		if row[column].numeric {
			return true
		}
	}
	return false
}

func (t *Table) lines(format func(Cell) string) [][]string {
	lines := [][]string{slices.Clone(t.Header)}
	for _, row := range t.Rows {
		line := make([]string, len(row))
		for i, c := range row {
			line[i] = format(c)
		}
		lines = append(lines, line)
	}
	return lines
}

// Text lays the table out for a terminal.
func (t *Table) Text() string {
	lines, widths := t.lines(Cell.String), make([]int, len(t.Header))
	for _, line := range lines {
		for i, s := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(s))
		}
	}
	for i := range widths {
		right := t.Numeric(i)
		for _, line := range lines {
			if padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(line[i])); right {
				line[i] = padding + line[i]
			} else {
				line[i] += padding
			}
		}
	}
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(strings.TrimRight(strings.Join(line, "  "), " ") + "\n")
	}
	return out.String()
}

// WriteCSV writes numbers in full. A text that a spreadsheet would run as a formula gets a leading apostrophe.
func (t *Table) WriteCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(t.lines(func(c Cell) string {
		if c.numeric {
			return strconv.FormatFloat(c.exact(), 'f', -1, 64)
		}
		return text.Cell(c.String())
	}))
}

// MarshalJSON gives the cells as people read them, and says which columns hold numbers.
func (t *Table) MarshalJSON() ([]byte, error) {
	numeric := make([]bool, len(t.Header))
	for column := range numeric {
		numeric[column] = t.Numeric(column)
	}
	return json.Marshal(struct {
		Header  []string   `json:"header"`
		Numeric []bool     `json:"numeric"`
		Rows    [][]string `json:"rows"`
	}{t.Header, numeric, t.lines(Cell.String)[1:]})
}
