package report

import (
	"io"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/text"
)

// WriteYears writes the report on a plan for several years, with a tab for each.
func WriteYears(w io.Writer, years digest.Years) error {
	var labels []string
	for _, year := range years.Rows {
		labels = append(labels, "Year "+text.Printable(year.Name))
	}
	return writePlans(w, years.Plans, labels, view.AllYears(years))
}
