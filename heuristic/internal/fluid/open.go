package fluid

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

func byFill(l, m *plan.Lightpath) int { return cmp.Compare(l.Fill(), m.Fill()) }

// openShortcut is the move that adds a lightpath beside some hops of a route. If that
// does not pay by itself, it closes the lightpath that has been left the emptiest.
func (a *Annealer) openShortcut() bool {
	d, r := a.pickRoute()
	if d == nil {
		return false
	}
	route := d.Route(r)
	first, last := a.rng.IntN(len(route)), a.rng.IntN(len(route))
	first, last = min(first, last), max(first, last)
	if first == last && route[first].Fill() <= 1 {
		return false // a parallel lightpath is of use only beside an overloaded one
	}
	u, v := d.RouterAfter(r, first), d.RouterAfter(r, last+1)
	prospects := a.findProspects(route[first].Role, u, v, route[first], route[last])
	if a.saving(prospects)+a.budget() < a.tuning.MinSaving*a.leastPrice(r, u, v) {
		return false
	}
	bypassed := slices.Clone(route[first : last+1])
	a.confines.Confine(d.Subnetwork)
	if !a.open(r, u, v, prospects, d.InPlaceOf(r, bypassed)) {
		return false
	}
	if a.budget() >= 0 {
		return true
	}
	emptiest := slices.MinFunc(bypassed, byFill)
	return emptiest.Lit() && emptiest.Due()+a.budget() > 0 && a.rerouteClients(emptiest)
}

// leastPrice estimates that of a lightpath between u and v.
func (a *Annealer) leastPrice(r plan.Role, u, v int) float64 {
	hops := int(a.p.Hops(u)[v])
	return a.Plan.Nominal(r).Cheapest(hops, hops)
}

// open adds a lightpath between u and v, along fibres that suit its best prospects, and fills it. It reports whether any route takes it.
func (a *Annealer) open(r plan.Role, u, v int, prospects []prospect, allowance plan.Allowance) bool {
	residual := a.Plan.Capacity()
	for _, s := range prospects {
		if residual > 0 || s.passes {
			a.penalise(s.LSP, s.Role, s.saving*a.share(s.LSP))
			residual -= s.Bandwidth
		}
	}
	paths, found := a.lay(r, u, v, allowance)
	if !found {
		return false
	}
	fresh := a.offer(r, paths)
	a.fill(fresh, prospects)
	return fresh.Lit()
}

// fill moves onto a new lightpath those of its prospects that gain.
func (a *Annealer) fill(fresh *plan.Lightpath, prospects []prospect) {
	misses := 0
	for _, s := range prospects {
		if !s.passes && (misses >= a.tuning.Misses || s.saving < a.Plan.Charge().Relief(fresh) || !a.suits(fresh, s.Client)) {
			continue
		}
		mark, before := a.Plan.Mark(), a.Plan.Objective()
		if !fresh.Lit() {
			before += fresh.Due() + a.Plan.RentFor(&fresh.Paths)
		}
		moved := false
		if s.passes {
			moved = a.splice(s.Client, fresh)
		} else {
			moved = a.attract(s.Client, fresh, before)
		}
		if moved && a.Plan.Objective() <= before {
			continue
		}
		a.Plan.Undo(mark)
		if !s.passes {
			misses++
		}
	}
}

// suits reports whether a route could move to a lightpath without its partner moving too.
func (a *Annealer) suits(l *plan.Lightpath, c plan.Client) bool {
	a.looks += 2
	a.obstacle.SetFor(c.LSP, c.Role)
	return c.Has(c.Role) && a.obstacle.Allows(l, l.A) && a.obstacle.Allows(l, l.B) && !slices.Contains(c.Route(c.Role), l)
}

// attract lays a route afresh, under a ceiling that replaces the move's, and reports whether it takes a lightpath.
func (a *Annealer) attract(c plan.Client, l *plan.Lightpath, ceiling float64) bool {
	outer := a.ceiling
	a.ceiling = ceiling
	a.Plan.DropRoute(c.LSP, c.Role)
	placed := a.place(c.LSP)
	a.ceiling = outer
	return placed && slices.Contains(c.Route(c.Role), l)
}
