package view

import (
	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
)

// AllYears sums up a plan for several.
func AllYears(years digest.Years) Section {
	spends := chart.Chart{Title: "Spend by year", XLabel: "year", YLabel: "cost", Series: []chart.Series{{Name: "spend"}}}
	for _, year := range years.Rows {
		spends.Categories = append(spends.Categories, text.Printable(year.Name))
		spends.Series[0].Y = append(spends.Series[0].Y, max(0, year.Spend))
	}
	caption := "There is " + years.Total() + ". For contrast, " + years.Contrast() + "."
	return Section{Title: "All years", Caption: caption, Charts: []chart.Chart{spends}, Table: years.Table()}
}
