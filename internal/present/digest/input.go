package digest

import (
	"fmt"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// ReadPlan reads and verifies a plan. If it is invalid, the result has the plan but no audit.
func ReadPlan(file *formats.File) (p Plan, err error) {
	p.Plan, err = formats.ReadPlan(file)
	if err != nil {
		return p, err
	}
	p.Audit, err = model.Verify(p.Plan)
	if err != nil {
		return p, fmt.Errorf("%s: %w", file.Name, err)
	}
	p.Purchase = nil // another tool's plan need not state it
	if p.Audit.Installed != nil {
		p.Purchase = new(p.Audit.Purchase())
	}
	return p, nil
}

// ValidPlanIn returns nil unless a file is one. The routes of a plan that is installed are a good beginning for a run.
func ValidPlanIn(file *formats.File) *model.Plan {
	p, err := ReadPlan(file)
	if err != nil {
		return nil
	}
	return p.Plan
}

// Catalogue returns the built-in one of a name, or nil, and a note on it.
func Catalogue(name string) (optics *model.Optics, note string) {
	switch name {
	case "coherent":
		optics = model.Coherent()
	case "coherent-gsnr":
		optics = model.CoherentGSNR()
	}
	return optics, "the prices of the " + name + " catalogue are illustrative; --optics FILE takes your own"
}

// MissingMetrics has a note if some lightpaths would draw all traffic, because only others have a metric.
func MissingMetrics(installed []model.Installed) (notes []string) {
	var ids []string
	for _, l := range installed {
		if l.Metric == 0 {
			ids = append(ids, l.ID)
		}
	}
	if len(ids) == 0 || len(ids) == len(installed) {
		return nil
	}
	return []string{fmt.Sprintf("gave the metric 1 to %s without one, although others have theirs: %s", text.Count(len(ids), "lightpath"), text.List(ids, 4))}
}
