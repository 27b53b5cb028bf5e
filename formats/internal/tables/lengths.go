package tables

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

func isLength(title input.Title) bool {
	perKm := strings.Contains(strings.ToLower(title.Text), "/k") || title.HasWord("per", "cost", "price", "loss", "db", "ms")
	isUnits := title.HasWord("unit", "units") && !title.HasWord("of", "km")
	keys := []string{"lengthkm", "distancekm", "distkm", "lengthinkm", "fibrelength", "fiberlength"}
	return !perKm && !isUnits && (title.HasWord("length", "distance", "dist", "len", "km", "kms", "miles", "kilometres", "kilometers") || slices.Contains(keys, title.Key))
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

// Lengths reads a column of lengths.
type Lengths struct {
	measure *sheet.Measure
	column  int
}

// NewLengths prepares to read a column, which may be None. A caption counts if it names a unit of length.
func NewLengths(t *sheet.Table, column int) Lengths {
	namesUnit := func(caption unit.Scale) bool { return caption.Unit.Size > 0 }
	return Lengths{t.Measure(unit.Length, column).WithCaptions(namesUnit), column}
}

// Km returns the length in a row, or 0 if it has none.
func (l Lengths) Km(row sheet.Row) (float64, error) {
	length, err := l.measure.Read(row, l.column)
	return length.Base(), err
}
