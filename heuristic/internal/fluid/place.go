package fluid

import "math"

// budget is how much the current move may still spend.
func (a *annealer) budget() float64 { return a.ceiling - a.objective }

// place gives a flow the legs that it lacks. If it fails, the caller undoes the move.
func (a *annealer) place(f *flow) bool {
	if len(f.legs[working]) > 0 || a.p.Rules.ProtectsLSP(1) || !a.p.Rules.Survivable() {
		return a.placeLegs(f)
	}
	// One working hop needs no protection route.
	direct := a.cheapestDirect(f)
	if direct == nil {
		return a.placeLegs(f)
	}
	mark, ceiling := len(a.journal), a.ceiling
	a.setLeg(f, spare, nil)
	a.ceiling = min(ceiling, a.objective+a.fare(direct, f)-f.transit)
	indirect := a.placeLegs(f)
	a.ceiling = ceiling
	if !indirect {
		a.undo(mark)
		a.setLeg(f, spare, nil)
		a.setLeg(f, working, append(a.chain[:0], direct))
	}
	return true
}

func (a *annealer) cheapestDirect(f *flow) (best *lightpath) {
	least := math.Inf(1)
	for _, l := range a.ends[working][f.a] {
		if l.to == f.b && l.offer != banned && a.fare(l.lightpath, f) < least {
			best, least = l.lightpath, a.fare(l.lightpath, f)
		}
	}
	return best
}

// placeLegs routes the missing legs in turn. It leaves some in place if it fails.
func (a *annealer) placeLegs(f *flow) bool {
	switch {
	case !a.p.Rules.Survivable():
		return a.route(f, working)
	case len(f.legs[working]) > 0:
		return a.protect(f)
	case len(f.legs[spare]) > 0:
		return a.route(f, working) && a.protect(f)
	}
	// The cheapest leg may be a trap, or leave only a dear partner. Then it must keep a disjoint path free.
	mark := len(a.journal)
	if a.placePair(f, false) {
		return true
	}
	a.undo(mark)
	return a.budget() > a.tuning.secondTry*f.share*a.nominalPrice(working, 1, 2) && a.placePair(f, true)
}

// placePair routes both legs, in a random order.
func (a *annealer) placePair(f *flow, careful bool) bool {
	first := role(a.rng.IntN(2))
	a.routes.obstacle.set(f, first)
	if careful {
		pair := a.p.Pair(f.a, f.b)
		if !pair.Found {
			return false
		}
		a.routes.obstacle.keepFree(f, pair.Paths[a.rng.IntN(2)])
	}
	if !a.routeWithin(f, first, a.budget()-a.routes.leastFare(f, first.Other())) {
		return false
	}
	return (first == working || a.route(f, working)) && a.protect(f)
}

// protect gives a flow with a working leg what the scheme asks for.
func (a *annealer) protect(f *flow) bool {
	if !a.p.Rules.ProtectsLSP(len(f.legs[working])) {
		a.setLeg(f, spare, nil)
		return true
	}
	return len(f.legs[spare]) > 0 || a.route(f, spare)
}

// route gives a flow a leg that avoids its other one.
func (a *annealer) route(f *flow, r role) bool {
	a.routes.obstacle.set(f, r)
	return a.routeWithin(f, r, a.budget())
}

func (a *annealer) routeWithin(f *flow, r role, limit float64) bool {
	leg := a.routes.find(f, r, limit)
	for i, l := range leg {
		if l.offer == pattern {
			leg[i] = a.add(l)
			leg[i].offer = usual
		}
	}
	a.setLeg(f, r, leg)
	return leg != nil
}

// pickLeg returns a flow and one of its legs.
func (a *annealer) pickLeg() (*flow, role) {
	f := a.sample[a.rng.IntN(len(a.sample))]
	if len(f.legs[spare]) > 0 && a.rng.IntN(2) == 0 {
		return f, spare
	}
	return f, working
}

// rerouteFlow is the move of one leg, or of both.
func (a *annealer) rerouteFlow() bool {
	f, r := a.pickLeg()
	a.setLeg(f, r, nil)
	if a.rng.IntN(2) == 0 {
		a.setLeg(f, r.Other(), nil)
	}
	return a.place(f)
}

// replace routes a leg afresh. If its partner makes that dear, it tries moving both.
func (a *annealer) replace(f *flow, r role) bool {
	before := a.objective
	a.setLeg(f, r, nil)
	if len(f.legs[r.Other()]) == 0 {
		return a.place(f)
	}
	mark, ceiling := len(a.journal), a.ceiling
	a.ceiling = min(ceiling, before+f.share*a.nominalPrice(r, 1, 2))
	cheap := a.place(f)
	a.ceiling = ceiling
	if cheap {
		return true
	}
	a.undo(mark)
	a.setLeg(f, r.Other(), nil)
	return a.place(f)
}
