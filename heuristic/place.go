package heuristic

import (
	"cmp"
	"math"
	"slices"
)

// unseat takes a leg out and queues its LSP to be placed again.
func (s *searcher) unseat(i int, r role) {
	d := &s.lsps[i]
	if d.frozen || len(d.legs[r]) == 0 {
		return
	}
	s.setLeg(i, r, nil)
	if r == working && !s.keepSpare {
		s.dropLeg(i, spare)
	}
	s.enqueue(i)
}

func (s *searcher) enqueue(i int) {
	if d := &s.lsps[i]; !d.queued {
		d.queued = true
		s.pending = append(s.pending, pendingLSP{lsp: i})
	}
}

// orderPending puts large LSPs first, more or less.
func (s *searcher) orderPending() {
	if len(s.pending) < 2 {
		return
	}
	for j := range s.pending {
		d := &s.lsps[s.pending[j].lsp]
		s.pending[j].key = float64(d.bandwidth) * (1 + s.rng.Float64())
	}
	slices.SortFunc(s.pending, func(x, y pendingLSP) int { return cmp.Compare(y.key, x.key) })
}

// placePending places the queued LSPs, and stops as soon as the move is lost.
func (s *searcher) placePending() bool {
	ok := true
	for s.next = 0; s.next < len(s.pending); s.next++ {
		item := s.pending[s.next]
		s.lsps[item.lsp].queued = false
		ok = ok && s.place(item.lsp) && s.budget() >= 0 && s.moved <= s.maxChanges
	}
	s.pending = s.pending[:0]
	return ok
}

// place gives an LSP the legs that it lacks.
func (s *searcher) place(i int) bool {
	d := &s.lsps[i]
	if d.home != nil && s.chance(0.8) && s.goHome(i) {
		return true
	}
	if len(d.legs[working]) > 0 {
		return s.protect(i, math.Inf(1))
	}
	if s.p.Rules.ProtectsLSP(1) || !s.p.Rules.Survivable() {
		return s.placeAnyHops(i)
	}
	return s.placeDirectOrProtected(i)
}

// placeAnyHops serves the schemes under which the number of hops makes no difference to protection.
func (s *searcher) placeAnyHops(i int) bool {
	d := &s.lsps[i]
	mark, fresh := len(s.journal), len(d.legs[spare]) == 0
	// The cheapest working leg is often not half of the cheapest pair.
	if s.blockLeg(d, spare); fresh && s.p.Rules.Survivable() && s.wild && s.chance(0.5) {
		s.keepPathFree(d, s.rng.IntN(2))
	}
	if _, ok := s.routeLeg(i, working, math.Inf(1)); !ok {
		return false
	}
	if ok := s.protect(i, math.Inf(1)); ok || !fresh || s.budget() < s.nominal[spare].fixed {
		return ok
	}
	s.undo(mark)
	s.keepPathFree(d, 1)
	if _, ok := s.routeLeg(i, working, math.Inf(1)); !ok {
		return false
	}
	return s.protect(i, math.Inf(1))
}

// keepPathFree blocks the shorter (0) or the longer (1) path of an LSP's disjoint pair, so that its working leg cannot be a trap.
func (s *searcher) keepPathFree(d *lsp, side int) {
	s.unblock()
	s.elements = s.p.Touches(s.elements[:0], s.p.Pair(d.a, d.b).Paths[side])
	s.block(s.elements)
	s.exempt(&s.blocked, d.a, d.b)
}

// placeDirectOrProtected weighs one working hop, which needs no protection
// route, against several hops together with their protection.
func (s *searcher) placeDirectOrProtected(i int) bool {
	d := &s.lsps[i]
	q := s.newQuery(d, working)
	direct, directPrice := s.bestDirect(&q)
	mark := len(s.journal)
	forProtection := s.surcharge * (2*q.transit + q.usage*(2*s.nominal[spare].fixed+s.nominal[spare].span(q.hopsTo, q.pairTo, d.a)))
	s.blockLeg(d, spare)
	for attempt := 0; ; attempt++ {
		_, ok := s.routeLeg(i, working, directPrice-forProtection-1e-9)
		if ok && s.protect(i, math.Inf(1)) {
			return true
		}
		// A move can afford to fail; a construction would be left with a lightpath for each LSP.
		if s.undo(mark); !ok || attempt > 0 || !math.IsInf(s.ceiling, 1) || len(d.legs[spare]) > 0 {
			break
		}
		s.keepPathFree(d, 1)
	}
	if math.IsInf(directPrice, 1) {
		return false
	}
	s.dropLeg(i, spare)
	if s.unblock(); direct < 0 {
		if direct = s.open(working, d.a, d.b, nil); direct < 0 {
			return false
		}
	}
	s.chain = append(s.chain[:0], direct)
	return s.ride(i, working)
}

// bestDirect returns the cheapest single working hop, -1 for a new one, and its price.
func (s *searcher) bestDirect(q *query) (best int, price float64) {
	d := q.d
	best, price = -1, math.Inf(1)
	if q.mayOpen {
		price = q.opening * (q.nominal.fixed + q.nominal.span(q.hopsTo, q.pairTo, d.a)) * (1 + s.noise/2)
		if s.limited {
			price += s.penalty * float64(s.excessAt(working, d.a)+s.excessAt(working, d.b)+s.excessBetween(working, d.a, d.b))
			price += s.crowding(d.a) + s.crowding(d.b)
		}
	}
	at, to := &s.routers[working][d.a], d.b
	if other := &s.routers[working][d.b]; len(other.arcs) < len(at.arcs) {
		at, to = other, d.a
	}
	arcs := at.arcs[:at.open]
	if q.eject > 0 {
		arcs = at.arcs
	}
	for j := range arcs {
		if int(arcs[j].to) == to {
			if p := s.arcPrice(q, &arcs[j]); p < price {
				best, price = int(arcs[j].lightpath), p
			}
		}
	}
	return best, price + q.transit
}

// crowding returns the penalty that a protected lightpath cannot avoid on the links at v.
func (s *searcher) crowding(v int) float64 {
	w, free := s.p.Limits.WavelengthsPerLink, 0
	for _, step := range s.p.Graph.Arcs(v) {
		if w == 0 || s.links[step.Edge].wavelengths < w {
			free++
		}
	}
	return s.penalty * float64(max(0, 2-free))
}

// protect gives an LSP with a working leg the protection that the scheme asks for.
func (s *searcher) protect(i int, bound float64) bool {
	d := &s.lsps[i]
	if !s.p.Rules.ProtectsLSP(len(d.legs[working])) {
		s.dropLeg(i, spare)
		return true
	}
	if len(d.legs[spare]) > 0 {
		if !s.p.Shared || s.withinCapacity(d, spare) {
			return true
		}
		s.dropLeg(i, spare)
	}
	s.blockLeg(d, working)
	_, ok := s.routeLeg(i, spare, bound)
	return ok
}

func (s *searcher) withinCapacity(d *lsp, r role) bool {
	for _, k := range d.legs[r] {
		if !s.holds(s.lightpaths[k], d, 0) {
			return false
		}
	}
	return true
}

// routeLeg finds and takes the cheapest leg below bound that avoids what is blocked.
func (s *searcher) routeLeg(i int, r role, bound float64) (float64, bool) {
	q := s.newQuery(&s.lsps[i], r)
	q.bound = bound
	price, ok := s.findRoute(&q)
	return price, ok && s.buildRoute(r) && s.ride(i, r)
}
