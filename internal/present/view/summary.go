// Package view turns networks, plans and audits into what a page shows. The report and the workbench share it.
package view

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Section is a titled part of a page, with charts and perhaps a table.
type Section struct {
	Title   string        `json:"title"`
	Caption string        `json:"caption"`
	Charts  []chart.Chart `json:"charts,omitempty"`
	Table   *table.Table  `json:"table,omitempty"`
}

// Tile is one headline figure.
type Tile struct {
	Label   string `json:"label"`
	Value   string `json:"value"`
	Detail  string `json:"detail"`
	Warning bool   `json:"warning,omitempty"`
}

// Summary is what a page says of a plan or an audit, apart from the map.
type Summary struct {
	Label    string        `json:"label,omitempty"`
	Network  string        `json:"network"`
	Warning  string        `json:"warning,omitempty"`
	Tiles    []Tile        `json:"tiles"`
	Charts   []chart.Chart `json:"charts,omitempty"`
	Sections []Section     `json:"sections,omitempty"`
}

// gapTile is the position of the tile that says how far a plan may be from the optimum.
const gapTile = 1

// NewSummary sums up a plan.
func NewSummary(p digest.Plan, label string) Summary {
	in, exposed := p.Instance, len(p.ExposedLSPs())
	s := Summary{Label: label, Network: digest.Network(in), Charts: []chart.Chart{costChart([]digest.Plan{p}, nil), fillChart(p)}}
	progress, traced := progressChart(p.Run)
	if traced {
		s.Charts = append(s.Charts, progress)
	}
	survival := Tile{Label: "Single failures", Value: "All survived", Detail: fmt.Sprintf("%d replayed by the verifier", p.Audit.Replayed)}
	switch {
	case p.Audit.Replayed == 0:
		survival = Tile{survival.Label, "Unprotected", "this scheme gives no protection", true}
	case exposed+len(p.Unserved) > 0:
		survival.Value, survival.Warning = fmt.Sprintf("%d exposed", exposed+len(p.Unserved)), true
	case p.Unprotected() > 0:
		survival.Detail = fmt.Sprintf("by all but %s of an unprotected class", text.Count(p.Unprotected(), "LSP"))
	}
	if exposed+len(p.Unserved) > 0 {
		s.Warning = fmt.Sprintf("Not fully protected. Of %s, %d are lost on at least one single failure and %d have no path at all. Search the LSP table for \"exposed\" or \"unserved\".",
			text.Count(len(in.LSPs), "LSP"), exposed, len(p.Unserved))
	}
	quality := Tile{Label: "Above the optimum", Value: "Unknown", Detail: "the plan has no bound"}
	gap, known := p.GapPercent()
	if p.Status == model.Optimal {
		quality.Value, quality.Detail = "0%", "proved optimal"
	} else if known {
		quality.Value, quality.Detail = fmt.Sprintf("\u2264 %.2f%%", gap), "proved lower bound "+text.Number(p.LowerBound)
	}
	s.Tiles = []Tile{
		{Label: "Total cost", Value: text.Number(p.Cost.Total), Detail: "scheme " + digest.Policy(p.Policy)},
		quality, survival,
		{Label: "Lightpaths", Value: fmt.Sprint(p.Cost.Lightpaths), Detail: p.Roles()},
		{Label: "Wavelengths", Value: fmt.Sprint(p.Cost.Wavelengths), Detail: text.Number(p.Cost.TransitGbps) + " Gbps in transit at routers"},
	}
	if p.Audit.Band > 0 {
		s.Tiles[3].Detail = p.RateMix()
		s.Tiles[4] = Tile{Label: "Highest slot", Value: fmt.Sprint(p.Audit.Band - 1), Detail: fmt.Sprintf("of 0 to %d", in.Optics.Slots-1)}
		s.Tiles = append(s.Tiles, Tile{Label: "Regenerators", Value: fmt.Sprint(p.Regenerators()), Detail: text.Count(p.Cost.Channels, "channel")})
	}
	s.addSignal(p)
	s.addPurchase(p)
	s.addService(p)
	return s
}
