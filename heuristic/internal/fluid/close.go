package fluid

import "github.com/otnplan/otnplan/heuristic/internal/plan"

// pickLightpath returns one beside a route, since clients would lead to the full ones. It is lit and not owned, or nil.
func (a *Annealer) pickLightpath() *plan.Lightpath {
	const tries = 4
	for range tries {
		d, r := a.pickRoute()
		if d == nil {
			return nil
		}
		beside := a.Plan.Arcs(r, d.RouterAfter(r, a.rng.IntN(len(d.Route(r))+1)))
		l := beside[a.rng.IntN(len(beside))].Lightpath
		if l.Lit() && !l.Owned() {
			return l
		}
	}
	return nil
}

// closeLightpath is the move that takes out the emptiest of a few lightpaths.
func (a *Annealer) closeLightpath() bool {
	var emptiest *plan.Lightpath
	for range a.tuning.Samples {
		l := a.pickLightpath()
		if l != nil && (emptiest == nil || l.Fill() < emptiest.Fill()) {
			emptiest = l
		}
	}
	return emptiest != nil && a.rerouteClients(emptiest)
}

// rerouteClients moves all LSPs off a lightpath. It gives up once those so far show that the rest will cost too much.
func (a *Annealer) rerouteClients(l *plan.Lightpath) bool {
	a.Plan.Ban(l)
	a.evacuees = append(a.evacuees[:0], l.Clients()...)
	a.rng.Shuffle(len(a.evacuees), func(i, j int) { a.evacuees[i], a.evacuees[j] = a.evacuees[j], a.evacuees[i] })
	ceiling, start, carried := a.ceiling, a.Plan.Objective(), l.Load()
	refund := l.Due()
	if l.Lit() {
		refund += a.Plan.RentSavedBy(l)
	}
	defer func() { a.ceiling = ceiling }()
	for before, c := range a.evacuees {
		a.ceiling = ceiling
		if len(l.Clients()) > 1 {
			a.ceiling += refund // it comes when the last one leaves
		}
		if !a.replace(c.LSP, c.Role) {
			return false
		}
		expected := a.tuning.Pessimism * (a.Plan.Objective() - start) * float64(l.Load()) / float64(carried-l.Load())
		if before > 0 && l.Lit() && expected > a.budget() {
			return false
		}
	}
	return true
}

// moveEnd is the move that replaces a lightpath by one with an end nearby.
func (a *Annealer) moveEnd() bool {
	old := a.pickLightpath()
	if old == nil {
		return false
	}
	u, v := old.A, old.B
	if a.rng.IntN(2) == 0 {
		u, v = v, u
	}
	w := a.near(old, v)
	if w == u || w == v || !a.p.HasRouter(w) {
		return false
	}
	prospects := a.findProspects(old.Role, u, w)
	if a.saving(prospects) < a.tuning.MinEndSaving*a.leastPrice(old.Role, u, w) {
		return false
	}
	paths, found := a.layFor(old, u, w)
	if !found {
		return false
	}
	a.fill(a.offer(old.Role, paths), prospects)
	return !old.Lit() || a.rerouteClients(old)
}

// near draws a node near a lightpath's end v: a neighbour in either layer, or one that the lightpath passes.
func (a *Annealer) near(l *plan.Lightpath, v int) int {
	switch a.rng.IntN(3) {
	case 0:
		arcs := a.Plan.Arcs(l.Role, v)
		return int(arcs[a.rng.IntN(len(arcs))].To)
	case 1:
		steps := a.p.Graph.Arcs(v)
		return steps[a.rng.IntN(len(steps))].To
	}
	return l.Route.Nodes[a.rng.IntN(len(l.Route.Nodes))]
}

// rerouteLightpath is the move that lays a lightpath along other fibres.
func (a *Annealer) rerouteLightpath() bool {
	old := a.pickLightpath()
	return old != nil && a.relay(old)
}

// relay does that for one lightpath. The routes that cannot stay on it find other ways.
func (a *Annealer) relay(old *plan.Lightpath) bool {
	if old.Owned() {
		return false
	}
	var paths plan.Paths
	found := false
	a.Plan.Without(old, func() { paths, found = a.layFor(old, old.A, old.B) })
	if !found || old.Same(&paths) {
		return false
	}
	fresh := a.offer(old.Role, paths)
	a.evacuees = append(a.evacuees[:0], old.Clients()...)
	for _, c := range a.evacuees {
		a.splice(c, fresh)
	}
	return a.rerouteClients(old)
}
