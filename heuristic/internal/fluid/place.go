package fluid

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// within runs a part of a move under a ceiling of its own, if that is lower.
func (a *Annealer) within(ceiling float64, part func() bool) bool {
	outer := a.ceiling
	a.ceiling = min(outer, ceiling)
	done := part()
	a.ceiling = outer
	return done
}

// withBonus runs a part of a move under a higher ceiling, for what the rest is expected to gain.
func (a *Annealer) withBonus(bonus float64, part func() bool) bool {
	outer := a.ceiling
	a.ceiling += bonus
	done := part()
	a.ceiling = outer
	return done
}

// place gives an LSP the routes that it lacks. If it fails, the caller undoes the move.
func (a *Annealer) place(d *plan.LSP) bool {
	if d.Has(working) || !d.DirectNeedsNoSpare() {
		return a.placeRoutes(d)
	}
	direct, arcCost := a.cheapestDirect(d)
	if direct == nil {
		return a.placeRoutes(d)
	}
	a.Plan.DropRoute(d, spare)
	mark := a.Plan.Mark()
	if !a.within(a.Plan.Objective()+arcCost, func() bool { return a.placeRoutes(d) }) {
		a.Plan.Undo(mark)
		a.Plan.SetRoute(d, working, plan.Route{direct})
	}
	return true
}

func (a *Annealer) cheapestDirect(d *plan.LSP) (best *plan.Lightpath, least float64) {
	least = math.Inf(1)
	arcs := a.Plan.Arcs(working, d.A)
	for i := range arcs {
		arc := &arcs[i]
		l := arc.Lightpath
		if int(arc.To) != d.B || l.Banned() || !a.obstacle.Admits(d, plan.Route{l}) || !d.Allowance(working).Allows(l.Km, l.Detour) {
			continue
		}
		pricer := a.router.pricerFor(d, working)
		arcCost := pricer.on(arc) - pricer.transit
		if arcCost < least {
			best, least = l, arcCost
		}
	}
	return best, least
}

// placeRoutes lays the missing routes in turn. It leaves some in place if it fails.
func (a *Annealer) placeRoutes(d *plan.LSP) bool {
	switch {
	case d.Has(working):
		return a.protect(d)
	case d.Has(spare) || !d.Protected():
		return a.routeAround(d, working) && a.protect(d)
	}
	// The cheapest route may be a trap, or leave only a dear partner. Then it must keep a disjoint path free.
	mark := a.Plan.Mark()
	a.obstacle.SetFor(d, working)
	if a.placePair(d) {
		return true
	}
	a.Plan.Undo(mark)
	if a.budget() <= a.Plan.Nominal(working).Least {
		return false
	}
	found := d.Timed || a.Plan.ProblemFor(d).Pair(d.A, d.B).Found
	return found && a.obstacle.KeepFree(a.Plan, d, a.rng.IntN(2)) && a.placePair(d)
}

// placePair lays both routes in a random order, the first of them around the obstacle.
func (a *Annealer) placePair(d *plan.LSP) bool {
	first := plan.Roles[a.rng.IntN(2)]
	if a.Plan.SharesCapacity(spare) || d.Timed {
		first = working // its failures decide what the spare route costs, and it has the less choice
	}
	if !a.routeWithin(d, first, a.budget()-a.router.leastCost(d, first.Other())) {
		return false
	}
	return (first == working || a.routeAround(d, working)) && a.protect(d)
}

// protect gives an LSP with a working route the spare route that it needs, if any.
func (a *Annealer) protect(d *plan.LSP) bool {
	if !d.NeedsSpare() {
		a.Plan.DropRoute(d, spare)
		return true
	}
	return d.Has(spare) || a.routeAround(d, spare)
}

// routeAround gives an LSP a route that avoids its other one.
func (a *Annealer) routeAround(d *plan.LSP, r plan.Role) bool {
	a.obstacle.SetFor(d, r)
	return a.routeWithin(d, r, a.budget())
}

func (a *Annealer) routeWithin(d *plan.LSP, r plan.Role, limit float64) bool {
	route := a.router.find(d, r, a.obstacle, limit)
	mark := a.Plan.Mark()
	a.Plan.SetRoute(d, r, route)
	return route != nil && a.keepIfTimely(d, mark)
}

// pickRoute returns an LSP of the sample and one of its routes, or nil if that LSP has none.
func (a *Annealer) pickRoute() (*plan.LSP, plan.Role) {
	members := a.sample.members
	if len(members) == 0 {
		return nil, working
	}
	d := members[a.rng.IntN(len(members))]
	switch {
	case !d.Has(working):
		return nil, working
	case d.Has(spare) && a.rng.IntN(2) == 0:
		return d, spare
	}
	return d, working
}

// rerouteLSP is the move of the dearest of a few routes, alone or with its partner.
func (a *Annealer) rerouteLSP() bool {
	var dearest plan.Client
	most := math.Inf(-1)
	for range a.tuning.Samples {
		d, r := a.pickRoute()
		if d == nil {
			continue
		}
		a.looks++
		excess := a.share(d) * (a.relief(d.Route(r), 1) - a.router.knownDistance(d, r))
		if excess > most {
			dearest, most = plan.Client{LSP: d, Role: r}, excess
		}
	}
	if dearest.LSP == nil {
		return false
	}
	a.Plan.DropRoute(dearest.LSP, dearest.Role)
	if a.rng.IntN(2) == 0 {
		a.Plan.DropRoute(dearest.LSP, dearest.Role.Other())
	}
	return a.place(dearest.LSP)
}

// replace lays a route afresh. If its partner makes that dear, it tries moving both.
func (a *Annealer) replace(d *plan.LSP, r plan.Role) bool {
	dear := a.Plan.Objective() + a.tuning.Detour*a.share(d)*a.Plan.Nominal(r).Of(1, 2)
	a.Plan.DropRoute(d, r)
	if !d.Has(r.Other()) {
		return a.place(d)
	}
	mark := a.Plan.Mark()
	if a.within(dear, func() bool { return a.place(d) }) {
		return true
	}
	a.Plan.Undo(mark)
	a.Plan.DropRoute(d, r.Other())
	return a.place(d)
}
