package report

import (
	"io"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
)

// WriteYears writes the report on a plan for several years, with a tab for each.
func WriteYears(w io.Writer, years digest.Years) error {
	var summaries []view.Summary
	for y, year := range years.Rows {
		summaries = append(summaries, view.NewYearSummary(years.Plans[y], year.Name))
	}
	return writePlans(w, years.Plans, summaries, view.AllYears(years))
}
