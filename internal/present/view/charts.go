package view

import (
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

// costChart stacks the parts for labelled plans, or sets one plan's side by side.
func costChart(plans []digest.Plan, labels []string) chart.Chart {
	parts := []chart.Series{{Name: "lightpaths"}, {Name: "wavelengths"}, {Name: "transit"}}
	if plans[0].Instance.Optics != nil {
		parts[1].Name = "optics"
	}
	if slices.ContainsFunc(plans, func(p digest.Plan) bool { return p.Cost.Rent > 0 }) {
		parts = append(parts, chart.Series{Name: "rent"})
	}
	for _, p := range plans {
		of := p.Audit.Parts
		for i, cost := range []float64{of.Lightpaths, of.Optical + of.Spectrum, of.Transit, of.Rent}[:len(parts)] {
			parts[i].Y = append(parts[i].Y, cost)
		}
	}
	if labels != nil {
		return chart.Chart{Title: "Cost by scheme", YLabel: "cost", Categories: labels, Series: parts, Stacked: true}
	}
	c := chart.Chart{Title: "Where the cost lies", YLabel: "cost", Series: []chart.Series{{Name: "cost"}}}
	for _, part := range parts {
		c.Categories = append(c.Categories, fmt.Sprintf("%s, %.0f%%", part.Name, 100*part.Y[0]/max(plans[0].Cost.Total, 1e-300)))
		c.Series[0].Y = append(c.Series[0].Y, part.Y[0])
	}
	return c
}

func fillChart(p digest.Plan) chart.Chart {
	const bins = 10
	c := chart.Chart{Title: "Lightpath fill", XLabel: "load, up to this % of capacity", YLabel: "lightpaths", Stacked: true,
		Series: []chart.Series{{Name: "working", Y: make([]float64, bins)}, {Name: "spare", Y: make([]float64, bins)}}}
	for bin := range bins {
		c.Categories = append(c.Categories, fmt.Sprint(100*(bin+1)/bins))
	}
	for k, l := range p.Lightpaths {
		bin := min(max(int(math.Ceil(bins*p.Audit.LoadGbps[k]/p.Audit.CapacityGbps(k)-1e-9))-1, 0), bins-1)
		if l.Role == model.Spare {
			c.Series[1].Y[bin]++
		} else {
			c.Series[0].Y[bin]++
		}
	}
	if p.Scheme == model.Mixed {
		c.Series = []chart.Series{{Name: "working and reserved", Y: c.Series[0].Y}}
	}
	return c
}

func progressChart(run *model.Run) (chart.Chart, bool) {
	c := chart.Chart{Title: "Search progress against the bound", XLabel: "seconds", YLabel: "cost", Steps: true}
	if run == nil {
		return c, false
	}
	best, bound, generation := chart.Series{Name: "best plan"}, chart.Series{Name: "lower bound"}, 0
	for _, p := range run.Trace {
		x := p.Seconds
		generation = max(generation, p.Generation)
		if run.Seconds == 0 {
			x, c.XLabel = float64(generation+p.Nodes), "generations and nodes"
		}
		if p.Best > 0 && !p.Staged() {
			best.X, best.Y = append(best.X, x), append(best.Y, p.Best)
		}
		if p.Bound > 0 && !p.Staged() {
			bound.X, bound.Y = append(bound.X, x), append(bound.Y, p.Bound)
		}
	}
	c.Series = []chart.Series{best, bound}
	return c, len(best.X) > 0
}
