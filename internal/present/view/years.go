package view

import (
	"slices"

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

// NewYearSummary sums up the plan of one year among several. It leaves out the gap, since no year is planned for itself alone.
func NewYearSummary(p digest.Plan, year string) Summary {
	s := NewSummary(p, "Year "+text.Printable(year))
	s.Tiles = slices.Delete(s.Tiles, gapTile, gapTile+1)
	return s
}
