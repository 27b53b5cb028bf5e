package report

import (
	"io"

	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/text"
)

// WriteYears writes the report on a plan for several years, with a tab for each.
func WriteYears(w io.Writer, years digest.Years) error {
	spends := chart.Chart{Title: "Spend by year", XLabel: "year", YLabel: "cost", Series: []chart.Series{{Name: "spend"}}}
	var labels []string
	for _, year := range years.Rows {
		name := text.Printable(year.Name)
		labels, spends.Categories = append(labels, "Year "+name), append(spends.Categories, name)
		spends.Series[0].Y = append(spends.Series[0].Y, max(0, year.Spend))
	}
	caption := "There is " + years.Total() + ". For contrast, " + years.Contrast() + "."
	return writePlans(w, years.Plans, labels, view.Section{Title: "All years", Caption: caption, Charts: []chart.Chart{spends}, Table: years.Table()})
}
