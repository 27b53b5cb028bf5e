package construct

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/problem"
)

// Start is a design to begin from. All workers share one, so that they know its lightpaths as the same.
type Start struct {
	design *problem.Design
	// lightpaths is nil where one is of no use.
	lightpaths []*plan.Blueprint
}

// NewStart fits a design's lightpaths to the rules of an empty plan. If a route is still
// there but its backup is gone, not wanted or no longer disjoint, that is mended.
// Unless they are to keep their rates, these follow their loads.
func NewStart(empty *plan.Plan, design *problem.Design, keepRates bool) *Start {
	p, fibres, beside := empty.Problem, fibre.New(empty), obstacle.New(empty.Problem)
	start := &Start{design, make([]*plan.Blueprint, len(design.Lightpaths))}
	for k, l := range design.Lightpaths {
		if l.Installed != nil {
			start.lightpaths[k] = l.Installed.Forms[l.Role]
			continue
		}
		if len(l.Route.Edges) == 0 || (l.Role == plan.Spare && !p.Rules.Survivable()) {
			continue
		}
		beside.SetPath(l.Route)
		switch {
		case !p.Protected(l.Role):
			l.Backup = graphs.Path{}
		case len(l.Backup.Edges) == 0 || !beside.AllowsPath(l.Backup):
			backup, found := fibres.Backup(&fibre.Request{}, l.Route)
			if !found {
				continue
			}
			l.Backup = plan.ClonePath(backup)
		}
		l.Channels = [2][]problem.Channel{}
		if l.Rate != nil && (!keepRates || math.IsInf(p.PathPrice(l.Rate, l.Route)+p.PathPrice(l.Rate, l.Backup), 1)) {
			l.Rate = nil
		}
		start.lightpaths[k] = &l
	}
	return start
}

// Resume gives an empty plan all that is still valid of a start.
func (b *Builder) Resume(start *Start) {
	b.adopt(start)
	b.plan.Commit()
}

// Freeze gives the plan all of a fluid plan that fits. Where a lightpath is overloaded, the smallest LSPs go without a route.
func (b *Builder) Freeze(fluid *plan.Routing) {
	b.plan.Clear()
	order := slices.Clone(b.plan.LSPs)
	slices.SortStableFunc(order, func(d, e *plan.LSP) int { return cmp.Compare(e.Bandwidth, d.Bandwidth) })
	b.adoptRoutes(order, fluid.Routes, b.plan.BuildHard(fluid))
	b.plan.Commit()
}

// ResumeAtHome is Resume for a search that counts changes. The start's lightpaths stay on offer when unlit.
func (b *Builder) ResumeAtHome(ctx context.Context, start *Start) {
	b.adopt(start)
	for l := range b.plan.Lightpaths {
		l.Pin()
	}
	b.shedExcess(ctx)
	b.plan.Commit()
	for _, d := range b.plan.LSPs {
		if d.Whole() && len(d.Route(plan.Spare)) == len(start.design.Routes[d.Index][plan.Spare]) {
			d.SetHome()
		}
	}
}

func (b *Builder) adopt(start *Start) {
	own := make([]*plan.Lightpath, len(start.lightpaths))
	for k, blueprint := range start.lightpaths {
		if blueprint != nil {
			own[k] = b.plan.Build(blueprint)
		}
	}
	// LSPs that have grown come last, so that they are the ones that no longer fit.
	order := slices.Clone(b.plan.LSPs)
	slices.SortStableFunc(order, func(d, e *plan.LSP) int { return start.design.Growth(d.Index) - start.design.Growth(e.Index) })
	b.adoptRoutes(order, start.design.Routes, own)
}

func (b *Builder) adoptRoutes(order []*plan.LSP, routes [][2][]int, own []*plan.Lightpath) {
	var route plan.Route
	for _, d := range order {
		for _, r := range plan.Roles {
			route = plan.Translate(route[:0], routes[d.Index][r], own)
			b.groomer.Adopt(d, r, route)
		}
	}
}

// shedExcess empties lightpaths until the limits hold. The LSPs on them must move, so moving them is no choice.
func (b *Builder) shedExcess(ctx context.Context) {
	for b.plan.Excess() > 0 && ctx.Err() == nil {
		var lightest *plan.Lightpath
		for l := range b.plan.Lightpaths {
			if l.Lit() && (!l.Owned() || l.Due() > 0) && (lightest == nil || len(l.Clients()) < len(lightest.Clients())) && b.plan.Violates(l) {
				lightest = l
			}
		}
		if lightest == nil { // only installed lightpaths are at fault
			return
		}
		for lightest.Lit() {
			c := lightest.Clients()[0]
			b.plan.DropRoute(c.LSP, c.Role)
		}
	}
}
