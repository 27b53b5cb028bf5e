package tables

import (
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/model"
)

// rents reads the column of a link list that says what each costs to use.
type rents struct {
	table   *sheet.Table
	measure *sheet.Measure
	column  int
}

func newRents(t *sheet.Table) rents {
	column := t.Find(input.Rent, func(column int, title input.Title) bool {
		named := title.HasWord("rent", "rental") || title.Key == "lease" || (title.HasWord("lease", "iru") && title.HasWord("cost", "price", "fee"))
		return named && !title.HasWord("km", "mile", "date", "term", "end", "start", "expiry", "id") && t.HasNumbers(column)
	})
	return rents{t, t.Measure(unit.Money, column), column}
}

// read gives a link the rent in its row, if there is one.
func (r rents) read(row sheet.Row, link *model.Link) error {
	rent, err := r.measure.Read(row, r.column)
	link.Rent = tidy(rent.Base())
	if err == nil && !(link.Rent >= 0 && link.Rent <= model.MaxPrice) {
		err = r.table.Errorf(row, r.column, "is %v; a rent must be from 0 to %g", link.Rent, model.MaxPrice)
	}
	return err
}
