package report

import (
	"cmp"
	"fmt"
	"io"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
)

// WriteAudit writes the report on an IGP audit. It has no script: a failure is a target within the page.
func WriteAudit(w io.Writer, a digest.IGP) error {
	const named = 12
	drawn, err := newAuditMap(a)
	if err != nil {
		return err
	}
	p := page{Title: cmp.Or(a.Instance.Name, "Network") + ": audit", Subtitle: digest.Network(a.Instance), Map: drawn, Plans: []planView{auditTiles(a)}}
	for _, s := range []section{
		{Title: "Failures that lose traffic", Caption: "Traffic that ends at a failed node is exempt.", Table: digest.FailureTable(a.Losing(), named)},
		{
			Title: "Shared risks", Table: digest.FailureTable(a.SharedRisks(), named),
			Caption: "To the routers these lightpaths look diverse, but they share a fibre, a risk group or a site.",
		},
		{Title: "Lightpaths", Caption: "The busier direction of each, as a share of its capacity.", Table: digest.LoadTable(a.Fullest())},
	} {
		if len(s.Table.Rows) > 0 {
			p.Sections = append(p.Sections, s)
		}
	}
	return p.write(w, "audit.html")
}

func auditTiles(a digest.IGP) planView {
	busiest, fullest := a.Busiest(), a.Fullest()[0]
	view := planView{Tiles: []tile{
		{"Highest utilisation", digest.Share(busiest.Utilisation), "on " + text.Printable(busiest.ID), busiest.Utilisation > a.MaxFill},
		{"At worst", digest.Share(fullest.WorstUtilisation), text.Printable(fmt.Sprintf("on %s, when %s fails", fullest.ID, digest.Cause(fullest))), a.Overloaded() > 0},
		{"Most traffic lost", text.Number(a.WorstLostGbps) + " Gbps", fmt.Sprintf("%d of %d failures lose some", len(a.Losing()), len(a.Failures)), a.WorstLostGbps > 0},
		{"Headroom with a failure", digest.Headroom(a.WorstHeadroom), digest.Headroom(a.Headroom) + " with nothing failed", a.Overloaded() > 0},
		{"Shared risks", fmt.Sprint(len(a.SharedRisks())), "take down several lightpaths", false},
	}}
	if !a.Passed {
		view.Warning = "With nothing failed or after one failure, " + a.Verdict() + "."
	}
	return view
}
