// Package report writes self-contained HTML pages: the reports on plans, on years and on an audit, and the study.
package report

import (
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"io"

	"github.com/otnplan/otnplan/internal/present/assets"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/text"
)

//go:embed page
var files embed.FS

type page struct {
	Title, Subtitle string
	// Summaries have a tab each, if there are several. Sections are about them all.
	Summaries []view.Summary
	Sections  []view.Section
	Footer    string
	// Explored is the data of the script, which draws the map and the tables.
	Explored explored
}

// explored holds plans or an audit.
type explored struct {
	Plans []exploredPlan `json:"plans,omitempty"`
	Audit *view.Audit    `json:"audit,omitempty"`
}

type exploredPlan struct {
	*view.Plan
	Replays view.ByFailure[view.Outcome] `json:"replays"`
}

func (p page) write(w io.Writer, name string) error {
	p.Title = text.Printable(p.Title)
	templates, err := template.New(name).Funcs(template.FuncMap{
		"style":    func() template.CSS { return template.CSS(assets.ReportStyle) }, //nolint:gosec // our own file
		"script":   func() template.JS { return template.JS(assets.ReportScript) },  //nolint:gosec // our own file
		"licences": func() string { return assets.Licences },
	}).ParseFS(files, "page/*.html")
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, name, p)
}

// Write writes the report on one or more verified plans.
func Write(w io.Writer, plans []digest.Plan) error {
	labels := planLabels(plans)
	var summaries []view.Summary
	for i, plan := range plans {
		summaries = append(summaries, view.NewSummary(plan, labels[i]))
	}
	if len(plans) > 1 {
		return writePlans(w, plans, summaries, view.Comparison(plans, labels))
	}
	return writePlans(w, plans, summaries)
}

// writePlans gives each plan a tab. The sections are about them all.
func writePlans(w io.Writer, plans []digest.Plan, summaries []view.Summary, sections ...view.Section) error {
	p := page{
		Title: cmp.Or(plans[0].Instance.Name, "Network plan"), Summaries: summaries, Sections: sections,
		Footer: "Every failure shown here was replayed by its verifier.",
	}
	for _, plan := range plans {
		replays, err := view.Replays(plan.Plan, plan.Audit)
		if err != nil {
			return err
		}
		p.Explored.Plans = append(p.Explored.Plans, exploredPlan{view.NewPlan(plan), replays})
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
