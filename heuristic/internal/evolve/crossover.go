package evolve

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
)

// bundle names the lightpaths of one role between two routers.
type bundle struct {
	role      plan.Role
	low, high int
}

func bundleOf(l *plan.Lightpath) bundle { return bundle{l.Role, min(l.A, l.B), max(l.A, l.B)} }

func bundleOfBlueprint(l *plan.Blueprint) bundle {
	a, b := l.Ends()
	return bundle{l.Role, min(a, b), max(a, b)}
}

func (b bundle) compare(other bundle) int {
	return cmp.Or(cmp.Compare(b.role, other.role), cmp.Compare(b.low, other.low), cmp.Compare(b.high, other.high))
}

// region is a set of nodes.
type region []bool

func (r region) holds(b bundle) bool { return r[b.low] || r[b.high] }

// drawRegion returns some of the nodes, around the end of a random LSP.
func drawRegion(w *team.Worker) region {
	p := w.Plan.Problem
	hops := p.Hops(p.Demands[w.Rand.IntN(len(p.Demands))].A)
	order := w.Rand.Perm(p.Nodes())
	// Without their sign, the nodes that cannot be reached come last.
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(uint16(hops[u]), uint16(hops[v])) })
	inside := make(region, p.Nodes())
	for _, v := range order[:1+w.Rand.IntN(max(1, int(float64(p.Nodes())*float64(w.Plan.Tuning.Evolution.Region))))] {
		inside[v] = true
	}
	return inside
}

// cross is the crossover by lightpaths: inside a region the child has the donor's, elsewhere the
// worker's. Each LSP then keeps a parent's routes where they survive and fit, and is routed afresh where not.
// It reports whether the child is whole.
func cross(w *team.Worker, donor *plan.Snapshot) bool {
	pl, inside := w.Plan, drawRegion(w)
	own := counterparts(pl, donor, inside)
	given := func(l *plan.Lightpath) bool { return inside.holds(bundleOf(l)) }
	taken := func(k int) bool { return inside.holds(bundleOfBlueprint(donor.Lightpaths[k])) }
	type freedRoute struct {
		lsp  *plan.LSP
		role plan.Role
		old  plan.Route
	}
	var freed []freedRoute
	for _, d := range pl.Movable() {
		for _, r := range plan.Roles {
			if slices.ContainsFunc(d.Route(r), given) || slices.ContainsFunc(donor.Routes[d.Index][r], taken) {
				freed = append(freed, freedRoute{d, r, slices.Clone(d.Route(r))})
				pl.DropRoute(d, r)
			}
		}
	}
	for _, f := range freed {
		w.Groomer.Adopt(f.lsp, f.role, plan.Translate(nil, donor.Routes[f.lsp.Index][f.role], own))
	}
	for _, f := range freed {
		if !f.lsp.Has(f.role) && !slices.ContainsFunc(f.old, (*plan.Lightpath).Banned) {
			w.Groomer.Adopt(f.lsp, f.role, f.old)
		}
	}
	return w.Mend()
}

// counterparts returns the plan's lightpath for each of a donor's, or nil. Inside a region it copies
// the donor's and bans its own others. Outside, any unmatched lightpath of the same bundle stands in.
func counterparts(pl *plan.Plan, donor *plan.Snapshot, inside region) []*plan.Lightpath {
	own, matched := make([]*plan.Lightpath, len(donor.Lightpaths)), map[*plan.Lightpath]bool{}
	for k, b := range donor.Lightpaths {
		own[k] = pl.Find(b)
		matched[own[k]] = true
	}
	standIns := map[bundle][]*plan.Lightpath{}
	for l := range pl.Lightpaths {
		b := bundleOf(l)
		switch {
		case matched[l] || l.Owned():
		case inside.holds(b):
			pl.Ban(l)
		default:
			standIns[b] = append(standIns[b], l)
		}
	}
	for k, blueprint := range donor.Lightpaths {
		b := bundleOfBlueprint(blueprint)
		switch {
		case own[k] != nil:
		case inside.holds(b):
			own[k] = pl.Build(blueprint)
		case len(standIns[b]) > 0:
			own[k], standIns[b] = standIns[b][0], standIns[b][1:]
		}
	}
	return own
}
