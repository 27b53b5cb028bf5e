// Package report writes self-contained HTML pages: the reports on plans, on years and on an audit, and the study.
package report

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

//go:embed page
var files embed.FS

// section is a titled part of a page, with charts and perhaps a table.
type section struct {
	Title, Caption string
	Charts         []chart.Chart
	Table          *table.Table
}

type tile struct {
	Label, Value, Detail string
	Warning              bool
}

type planView struct {
	Label, Network, Warning string
	Tiles                   []tile
	Charts                  []chart.Chart
	Sections                []section
}

type page struct {
	Title, Subtitle string
	Style           template.CSS
	Script, Data    template.JS
	Plans           []planView
	Map             *auditMap
	Sections        []section
}

func (p page) write(w io.Writer, name string) error {
	style, err := files.ReadFile("page/style.css")
	if err != nil {
		return err
	}
	p.Style, p.Title = template.CSS(style), text.Printable(p.Title) //nolint:gosec // our own file
	templates, err := template.ParseFS(files, "page/*.html")
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, name, p)
}

// Write writes the report on one or more verified plans.
func Write(w io.Writer, plans []digest.Plan) error {
	labels := planLabels(plans)
	if len(plans) > 1 {
		return writePlans(w, plans, labels, comparison(plans, labels))
	}
	return writePlans(w, plans, labels)
}

// writePlans gives each plan a tab. The sections are about them all.
func writePlans(w io.Writer, plans []digest.Plan, labels []string, sections ...section) error {
	p, data := page{Title: cmp.Or(plans[0].Instance.Name, "Network plan"), Sections: sections}, make([]planData, len(plans))
	for i, plan := range plans {
		var err error
		if data[i], err = newPlanData(plan); err != nil {
			return err
		}
		p.Plans = append(p.Plans, newPlanView(plan, labels[i]))
	}
	encoded, err := json.Marshal(data) // it escapes <, > and &, so no name can end the script
	if err != nil {
		return err
	}
	p.Data = template.JS(encoded) //nolint:gosec // see above
	for _, name := range []string{"dom.js", "map.js", "spectrum.js", "inspector.js", "tables.js", "main.js"} {
		script, err := files.ReadFile("page/" + name)
		if err != nil {
			return err
		}
		p.Script += template.JS(script) //nolint:gosec // our own file
	}
	return p.write(w, "report.html")
}

// planLabels names plans by policy, and numbers them if that is not enough.
func planLabels(plans []digest.Plan) []string {
	labels, seen := make([]string, len(plans)), map[string]bool{}
	for i, p := range plans {
		labels[i] = digest.Policy(p.Policy)
		seen[labels[i]] = true
	}
	for i := range labels {
		if len(seen) < len(plans) {
			labels[i] = fmt.Sprintf("%d: %s", i+1, labels[i])
		}
	}
	return labels
}

func newPlanView(p digest.Plan, label string) planView {
	in, exposed := p.Instance, len(p.ExposedLSPs())
	view := planView{Label: label, Network: digest.Network(in), Charts: []chart.Chart{costChart([]digest.Plan{p}, nil), fillChart(p)}}
	if progress, ok := progressChart(p.Run); ok {
		view.Charts = append(view.Charts, progress)
	}
	survival := tile{Label: "Single failures", Value: "All survived", Detail: fmt.Sprintf("%d replayed by the verifier", p.Audit.Replayed)}
	switch {
	case p.Audit.Replayed == 0:
		survival = tile{survival.Label, "Unprotected", "this scheme gives no protection", true}
	case exposed+len(p.Unserved) > 0:
		survival.Value, survival.Warning = fmt.Sprintf("%d exposed", exposed+len(p.Unserved)), true
	case p.Unprotected() > 0:
		survival.Detail = fmt.Sprintf("by all but %s of an unprotected class", text.Count(p.Unprotected(), "LSP"))
	}
	if exposed+len(p.Unserved) > 0 {
		view.Warning = fmt.Sprintf("Not fully protected. Of %s, %d are lost on at least one single failure and %d have no path at all. Search the LSP table for \"exposed\" or \"unserved\".",
			text.Count(len(in.LSPs), "LSP"), exposed, len(p.Unserved))
	}
	quality := tile{Label: "Above the optimum", Value: "Unknown", Detail: "the plan has no bound"}
	if gap, known := p.GapPercent(); p.Status == model.Optimal {
		quality.Value, quality.Detail = "0%", "proved optimal"
	} else if known {
		quality.Value, quality.Detail = fmt.Sprintf("\u2264 %.2f%%", gap), "proved lower bound "+text.Number(p.LowerBound)
	}
	view.Tiles = []tile{
		{Label: "Total cost", Value: text.Number(p.Cost.Total), Detail: "scheme " + digest.Policy(p.Policy)},
		quality, survival,
		{Label: "Lightpaths", Value: fmt.Sprint(p.Cost.Lightpaths), Detail: p.Roles()},
		{Label: "Wavelengths", Value: fmt.Sprint(p.Cost.Wavelengths), Detail: text.Number(p.Cost.TransitGbps) + " Gbps in transit at routers"},
	}
	if p.Audit.Band > 0 {
		view.Tiles[3].Detail = p.RateMix()
		view.Tiles[4] = tile{Label: "Highest slot", Value: fmt.Sprint(p.Audit.Band - 1), Detail: fmt.Sprintf("of 0 to %d", in.Optics.Slots-1)}
		view.Tiles = append(view.Tiles, tile{Label: "Regenerators", Value: fmt.Sprint(p.Regenerators()), Detail: text.Count(p.Cost.Channels, "channel")})
	}
	view.addSignal(p)
	view.addPurchase(p)
	view.addService(p)
	return view
}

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
		if generation = max(generation, p.Generation); run.Seconds == 0 {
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

func comparison(plans []digest.Plan, labels []string) section {
	t := digest.ComparisonColumns(digest.Compare(plans))
	copy(t.Header[1:], labels)
	short := make([]string, len(labels))
	for i, label := range labels {
		short[i], _, _ = strings.Cut(strings.Replace(label, "spare-unprotected", "spare-unprot.", 1), ", best")
	}
	return section{Title: "Comparison", Caption: "Savings are against the dearest plan.", Charts: []chart.Chart{costChart(plans, short)}, Table: t}
}
