package view

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
)

// NewAuditSummary sums up an audit.
func NewAuditSummary(a digest.IGP) Summary {
	const named = 12
	busiest, fullest := a.Busiest(), a.Fullest()[0]
	s := Summary{Network: digest.Network(a.Instance), Tiles: []Tile{
		{"Highest utilisation", digest.Share(busiest.Utilisation), "on " + text.Printable(busiest.ID), busiest.Utilisation > a.MaxFill},
		{"At worst", digest.Share(fullest.WorstUtilisation), text.Printable(fmt.Sprintf("on %s, when %s fails", fullest.ID, digest.Cause(fullest))), a.Overloaded() > 0},
		{"Most traffic lost", text.Number(a.WorstLostGbps) + " Gbps", fmt.Sprintf("%d of %d failures lose some", len(a.Losing()), len(a.Failures)), a.WorstLostGbps > 0},
		{"Headroom with a failure", digest.Headroom(a.WorstHeadroom), digest.Headroom(a.Headroom) + " with nothing failed", a.Overloaded() > 0},
		{"Shared risks", fmt.Sprint(len(a.SharedRisks())), "take down several lightpaths", false},
	}}
	if !a.Passed {
		s.Warning = "With nothing failed or after one failure, " + a.Verdict() + "."
	}
	for _, section := range []Section{
		{Title: "Failures that lose traffic", Caption: "Traffic that ends at a failed node is exempt.", Table: digest.FailureTable(a.Losing(), named)},
		{
			Title: "Shared risks", Table: digest.FailureTable(a.SharedRisks(), named),
			Caption: "To the routers these lightpaths look diverse, but they share a fibre, a risk group or a site.",
		},
		{Title: "Lightpaths", Caption: "The busier direction of each, as a share of its capacity.", Table: digest.LoadTable(a.Fullest())},
	} {
		if len(section.Table.Rows) > 0 {
			s.Sections = append(s.Sections, section)
		}
	}
	return s
}
