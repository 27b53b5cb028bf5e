package report

import (
	"cmp"
	"io"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
)

// WriteAudit writes the report on an IGP audit.
func WriteAudit(w io.Writer, a digest.IGP) error {
	drawn, err := view.NewAudit(a)
	if err != nil {
		return err
	}
	return WriteDrawnAudit(w, a, drawn)
}

// WriteDrawnAudit is WriteAudit for a caller who has its map already. Drawing that replays every failure.
func WriteDrawnAudit(w io.Writer, a digest.IGP, drawn *view.Audit) error {
	p := page{
		Title: cmp.Or(a.Instance.Name, "Network") + ": audit", Summaries: []view.Summary{view.NewAuditSummary(a)}, Explored: explored{Audit: drawn},
		Footer: "Traffic follows the shortest paths by metric, and is split equally among them at each router.",
	}
	return p.write(w, "report.html")
}
