package report

import (
	"cmp"
	"io"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
)

// WriteAudit writes the report on an IGP audit. It has no script: a failure is a target within the page.
func WriteAudit(w io.Writer, a digest.IGP) error {
	drawn, err := newAuditMap(a)
	if err != nil {
		return err
	}
	summary := view.NewAuditSummary(a)
	p := page{Title: cmp.Or(a.Instance.Name, "Network") + ": audit", Subtitle: digest.Network(a.Instance), Map: drawn, Plans: []view.Summary{summary}, Sections: summary.Sections}
	return p.write(w, "audit.html")
}
