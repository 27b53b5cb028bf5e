package fluid

// pickLightpath returns the emptiest of a few lightpaths.
func (a *annealer) pickLightpath(samples int) (best *lightpath) {
	for range samples {
		f, r := a.pickLeg()
		leg := f.legs[r]
		on := leg[a.rng.IntN(len(leg))]
		// A lightpath beside it, since riders would lead to the full ones.
		beside := a.ends[r][[2]int{on.a, on.b}[a.rng.IntN(2)]]
		l := beside[a.rng.IntN(len(beside))].lightpath
		if best == nil || l.fill < best.fill {
			best = l
		}
	}
	return best
}

// closeLightpath is the move that takes a lightpath out.
func (a *annealer) closeLightpath() bool { return a.evacuate(a.pickLightpath(2)) }

// evacuate reroutes all riders of a lightpath. It gives up once those so far show that the rest will cost too much.
func (a *annealer) evacuate(l *lightpath) bool {
	a.ban(l)
	a.evacuees = append(a.evacuees[:0], l.riders...)
	a.rng.Shuffle(len(a.evacuees), func(i, j int) { a.evacuees[i], a.evacuees[j] = a.evacuees[j], a.evacuees[i] })
	ceiling, start, fill := a.ceiling, a.objective, l.fill
	defer func() { a.ceiling = ceiling }()
	for done, f := range a.evacuees {
		a.ceiling = ceiling
		if len(l.riders) > 1 {
			a.ceiling += l.price // it is refunded when the last one leaves
		}
		if !a.replace(f, l.role) {
			return false
		}
		const fewest = 3
		moved := fill - l.fill
		expected := a.tuning.caution * (a.objective - start) * l.fill / moved
		if done >= fewest && len(l.riders) > 0 && expected > a.budget() {
			return false
		}
	}
	return true
}

// moveEnd is the move that replaces a lightpath by one with a neighbouring end.
func (a *annealer) moveEnd() bool {
	old := a.pickLightpath(1)
	u, v := old.a, old.b
	if a.rng.IntN(2) == 0 {
		u, v = v, u
	}
	beyond := a.ends[old.role][v]
	w := beyond[a.rng.IntN(len(beyond))].to
	if a.rng.IntN(2) == 0 {
		steps := a.p.Graph.Arcs(v)
		w = steps[a.rng.IntN(len(steps))].To
	}
	return w != u && a.substitute(old, u, w) != nil && a.evacuate(old)
}

// relay is the move that lays a lightpath along other fibres.
func (a *annealer) relay() bool {
	old := a.pickLightpath(1)
	if !a.p.Rules.DisjointFootprints {
		return false // it is on a shortest path, and no other has any use
	}
	a.light(old, -1) // so that links are priced without it
	fresh := a.substitute(old, old.a, old.b)
	a.light(old, +1)
	if fresh == nil || (samePath(fresh.route, old.route) && samePath(fresh.backup, old.backup)) {
		return false
	}
	a.evacuees = append(a.evacuees[:0], old.riders...)
	for _, f := range a.evacuees {
		a.splice(f, fresh)
	}
	return a.evacuate(old)
}

// substitute adds a lightpath between u and w that suits the riders of another.
func (a *annealer) substitute(old *lightpath, u, w int) *lightpath {
	a.fibres.forget()
	for _, f := range old.riders {
		a.fibres.avoid(f, old.role, f.share*old.price)
	}
	described := a.fibres.lay(old.role, u, w)
	if described == nil {
		return nil
	}
	return a.add(described)
}
