package fluid

import "github.com/otnplan/otnplan/heuristic/internal/plan"

// pickLightpath returns one beside a route, since clients would lead to the full ones. It may return nil.
func (a *Annealer) pickLightpath() *plan.Lightpath {
	d, r := a.pickRoute()
	if d == nil {
		return nil
	}
	beside := a.Plan.Arcs(r, d.RouterAfter(r, a.rng.IntN(len(d.Route(r))+1)))
	return beside[a.rng.IntN(len(beside))].Lightpath
}

// closeLightpath is the move that takes out the emptier of two lightpaths.
func (a *Annealer) closeLightpath() bool {
	l, rival := a.pickLightpath(), a.pickLightpath()
	if l == nil || rival == nil {
		return false
	}
	if rival.Fill() < l.Fill() {
		l = rival
	}
	return a.rerouteClients(l)
}

// rerouteClients moves all LSPs off a lightpath. It gives up once those so far show that the rest will cost too much.
func (a *Annealer) rerouteClients(l *plan.Lightpath) bool {
	const fewest = 3 // clients to judge by
	a.Plan.Ban(l)
	a.evacuees = append(a.evacuees[:0], l.Clients()...)
	a.rng.Shuffle(len(a.evacuees), func(i, j int) { a.evacuees[i], a.evacuees[j] = a.evacuees[j], a.evacuees[i] })
	ceiling, start, carried := a.ceiling, a.Plan.Objective(), l.Load()
	defer func() { a.ceiling = ceiling }()
	for done, c := range a.evacuees {
		a.ceiling = ceiling
		if len(l.Clients()) > 1 {
			a.ceiling += l.Price // it is refunded when the last one leaves
		}
		if !a.replace(c.LSP, c.Role) {
			return false
		}
		expected := (a.Plan.Objective() - start) * float64(l.Load()) / float64(carried-l.Load())
		if done >= fewest && l.Lit() && expected > a.budget() {
			return false
		}
	}
	return true
}

// moveEnd is the move that replaces a lightpath by one with a neighbouring end.
func (a *Annealer) moveEnd() bool {
	old := a.pickLightpath()
	if old == nil {
		return false
	}
	u, v := old.A, old.B
	if a.rng.IntN(2) == 0 {
		u, v = v, u
	}
	beyond := a.Plan.Arcs(old.Role, v)
	w := int(beyond[a.rng.IntN(len(beyond))].To)
	if a.rng.IntN(2) == 0 {
		steps := a.p.Graph.Arcs(v)
		w = steps[a.rng.IntN(len(steps))].To
	}
	if w == u || !a.p.HasRouter(w) {
		return false
	}
	paths, found := a.layFor(old, u, w)
	if !found {
		return false
	}
	a.offer(old.Role, paths)
	return a.rerouteClients(old)
}

// rerouteLightpath is the move that lays a lightpath along other fibres.
func (a *Annealer) rerouteLightpath() bool {
	old := a.pickLightpath()
	shortestIsBest := !a.p.Rules.DisjointFootprints && !a.p.Shared && !a.p.Limited() && !a.p.Optical() && !a.p.Timed && !a.p.Confines
	if old == nil || shortestIsBest {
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
