package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
)

// kmPer returns the size of a unit of length, or 0.
func kmPer(unit string) float64 {
	switch strings.ToLower(unit) {
	case "km", "kms", "kilometres", "kilometers":
		return 1
	case "m", "metres", "meters":
		return 1e-3
	case "mi", "mile", "miles":
		return 1.609344
	case "ft", "feet":
		return 0.3048e-3
	}
	return 0
}

// kmPerTitle returns the size of the unit of length that a title names, or 0.
func kmPerTitle(title input.Title) float64 {
	for _, word := range slices.Backward(title.Words) {
		size := kmPer(strings.TrimPrefix(strings.TrimPrefix(word, "length"), "distance"))
		if size > 0 {
			return size
		}
	}
	return 0
}

func isLength(title input.Title) bool {
	perKm := strings.Contains(strings.ToLower(title.Text), "/k") || title.HasWord("per", "cost", "price", "loss", "db", "unit", "units", "ms")
	keys := []string{"lengthkm", "distancekm", "distkm", "lengthinkm", "fibrelength", "fiberlength"}
	return !perKm && (title.HasWord("length", "distance", "dist", "len", "km", "kms", "miles", "kilometres", "kilometers") || slices.Contains(keys, title.Key))
}

// lengthColumn prefers a title that is no more than a length to one such as "Duct length".
// Without a header, the one column beside the ends has the lengths.
func lengthColumn(t *sheet.Table) int {
	column := t.FindKey(input.Km, "km", "lengthkm", "distancekm", "distkm", "length", "distance", "dist")
	if column != sheet.None {
		return column
	}
	return t.Find(input.Km, func(column int, title input.Title) bool {
		return isLength(title) || (t.Header.Width() == 0 && len(t.Titles) == 3 && t.HasNumbers(column))
	})
}

// Lengths reads a column of lengths. The unit in a cell counts first, then that in a column of units, then the title's.
type Lengths struct {
	table         *sheet.Table
	numbers       *sheet.Numbers
	column, units int
	kmPerValue    float64
}

// NewLengths prepares to read a column, which may be None.
func NewLengths(t *sheet.Table, column int, notes *input.Notes) Lengths {
	l := Lengths{table: t, numbers: t.Numbers(column), column: column, units: sheet.None}
	if column == sheet.None {
		return l
	}
	l.units = t.Find(input.Unit, func(column int, title input.Title) bool { return isUnits(title) && kmPer(t.Sample(column)) > 0 })
	l.kmPerValue = cmp.Or(kmPerTitle(t.Titles[column]), 1)
	if l.kmPerValue != 1 {
		notes.Addf("converted %s to km", input.Quote(t.Name(column)))
	}
	return l
}

func isUnits(title input.Title) bool { return title.HasWord("unit", "units", "uom") }

// Km returns the length in a row, or 0 if it has none.
func (l Lengths) Km(row sheet.Row) (float64, error) {
	unit, err := l.table.Text(row, l.units)
	if err != nil {
		return 0, err
	}
	q, err := l.numbers.Quantity(row, l.column)
	if err != nil || q.Blank {
		return 0, err
	}
	return inKm(l.table, row, l.column, q.Value, cmp.Or(q.Unit, unit), l.kmPerValue)
}

func inKm(t *sheet.Table, row sheet.Row, column int, value float64, unit string, otherwise float64) (float64, error) {
	switch {
	case unit == "":
		return value * otherwise, nil
	case kmPer(unit) == 0:
		return 0, t.Errorf(row, column, "%s is no unit of length; use km, m or mi", input.Quote(unit))
	}
	return value * kmPer(unit), nil
}
