package tables

import (
	"cmp"
	"math"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// prices reads the columns of money of one table into one unit: the smallest that their titles state.
type prices struct {
	table   *sheet.Table
	measure *sheet.Measure
	// size is that of the unit, and largest the column whose title states the largest.
	size    float64
	largest int
	// derived is a column that needs no unit where all others have the same.
	derived int
	// currency is the first that was met.
	currency string
}

func newPrices(t *sheet.Table, notes *input.Notes, columns []int, derived int) *prices {
	columns = append(columns, derived)
	p := &prices{table: t, measure: t.Measure(unit.Money, columns...), size: math.Inf(1), largest: columns[0], derived: derived}
	for _, column := range columns {
		p.size = min(p.size, cmp.Or(p.sizeOf(column), math.Inf(1)))
		if p.sizeOf(column) > p.sizeOf(p.largest) {
			p.largest = column
		}
	}
	if math.IsInf(p.size, 1) {
		p.size = 1
	}
	if p.sizeOf(p.largest) > p.size {
		notes.Addf("multiplied the prices under %s by %v, so that all have one unit", input.Quote(t.Name(p.largest)), p.sizeOf(p.largest)/p.size)
	}
	return p
}

// sizeOf returns that of the unit in a column's title, or 0 if it states none.
func (p *prices) sizeOf(column int) float64 {
	scale := p.measure.Scale(column)
	if scale.Unit.Size == 0 {
		return scale.Factor
	}
	return scale.Unit.Size * scale.Times()
}

// read returns a price. Beside a column in thousands, one that states no unit could be in either, and is refused.
func (p *prices) read(row sheet.Row, column int) (sheet.Amount, error) {
	price, err := p.measure.Read(row, column)
	bare := price.Unit.Size == 0 && p.sizeOf(column) == 0
	p.currency = cmp.Or(p.currency, price.Unit.Currency)
	switch {
	case err != nil || price.Value == 0:
		return price, err
	case price.Unit.Currency != "" && price.Unit.Currency != p.currency:
		return price, p.table.Errorf(row, column, "is in %s, and another price in %s; give all in one currency", price.Unit.Currency, p.currency)
	case bare && p.sizeOf(p.largest) > 1 && (column != p.derived || p.sizeOf(p.largest) > p.size):
		return price, p.table.Errorf(row, column, "has no unit, beside %s; give each column of prices its unit", input.Quote(p.table.Name(p.largest)))
	case bare:
		return price, nil
	}
	return sheet.Amount{Value: tidy(price.Value * (cmp.Or(price.Unit.Size, 1) / p.size))}, nil
}

// tidy drops the noise that a conversion leaves in the last digits.
func tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64) // it has just been written
	return rounded
}
