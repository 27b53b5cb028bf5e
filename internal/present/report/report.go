// Package report writes self-contained HTML pages: the reports on plans, on years and on an audit, and the study.
package report

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/text"
)

//go:embed page
var files embed.FS

type page struct {
	Title, Subtitle string
	Style           template.CSS
	Script, Data    template.JS
	Plans           []view.Summary
	Map             *auditMap
	Sections        []view.Section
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
		return writePlans(w, plans, labels, view.Comparison(plans, labels))
	}
	return writePlans(w, plans, labels)
}

// writePlans gives each plan a tab. The sections are about them all.
func writePlans(w io.Writer, plans []digest.Plan, labels []string, sections ...view.Section) error {
	p, data := page{Title: cmp.Or(plans[0].Instance.Name, "Network plan"), Sections: sections}, make([]view.Plan, len(plans))
	for i, plan := range plans {
		var err error
		if data[i], err = view.NewPlan(plan); err != nil {
			return err
		}
		p.Plans = append(p.Plans, view.NewSummary(plan, labels[i]))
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
