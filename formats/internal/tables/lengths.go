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

// lengthRank is higher the more surely a title means the length of the whole fibre.
func lengthRank(title input.Title) int {
	plain := slices.Contains([]string{"km", "lengthkm", "length"}, title.Key)
	switch {
	case title.HasWord("air", "aerial", "airline", "straight", "crow", "direct", "geodesic", "geographic", "geo", "circle", "haversine", "euclidean", "sight"):
		return 0
	case title.HasWord("max", "min", "longest", "mean", "avg", "average", "slack", "spare"):
		return 1
	case title.HasWord("fibre", "fiber", "optical", "otdr", "fibrelength", "fiberlength") && (title.Key != "fibrekm" && title.Key != "fiberkm"):
		return 6
	case plain:
		return 5
	case title.HasWord("fibre", "fiber", "cable", "route", "measured", "actual"):
		return 4
	case slices.Contains([]string{"distancekm", "distkm", "distance", "dist"}, title.Key):
		return 3
	}
	return 2
}

// lengthColumn takes the likeliest, and names the others. Without a header, the one column beside the ends has the lengths.
func lengthColumn(t *sheet.Table, notes *input.Notes) int {
	columns := t.Free(func(column int, title input.Title) bool {
		plain := slices.Contains([]string{"km", "length", "distance", "dist"}, title.Key)
		return plain || isLength(title) || (t.Header.Width() == 0 && len(t.Titles) == 3 && t.HasNumbers(column))
	})
	rank := func(column int) int {
		if t.Sample(column) == "" {
			return -1
		}
		return lengthRank(t.Titles[column])
	}
	slices.SortStableFunc(columns, func(x, y int) int { return rank(y) - rank(x) })
	if len(columns) > 1 && len(t.Claimed(input.Km)) == 0 && rank(columns[1]) >= 0 {
		notes.Addf("took the lengths from column %s of %s, not %s (--column km=TITLE chooses)", input.Quote(t.Name(columns[0])), t.Label(), input.Quote(t.Name(columns[1])))
	}
	return t.Find(input.Km, func(column int, _ input.Title) bool { return len(columns) > 0 && column == columns[0] })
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
