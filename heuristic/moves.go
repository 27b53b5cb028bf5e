package heuristic

import (
	"math"
	"slices"
)

// A move ruins part of the plan; placePending then rebuilds it.

// pickLeg returns a movable LSP and one of its legs.
func (s *searcher) pickLeg() (int, role) {
	i := s.movable[s.rng.IntN(len(s.movable))]
	if len(s.lsps[i].legs[spare]) > 0 && (s.spareOnly || s.chance(0.5)) {
		return i, spare
	}
	return i, working
}

// pickLightpath returns the emptiest of a few lightpaths or, while limits are
// exceeded, rather one that exceeds them.
func (s *searcher) pickLightpath(samples int) int {
	if s.excess > 0 && s.chance(0.5) {
		for range 20 {
			if k := s.anyLightpath(); s.strain(s.lightpaths[k], 0) > 0 {
				return k
			}
		}
	}
	best := s.anyLightpath()
	for range samples - 1 {
		if k := s.anyLightpath(); s.lightpaths[k].load < s.lightpaths[best].load {
			best = k
		}
	}
	return best
}

func (s *searcher) anyLightpath() int {
	for range 4 {
		k := s.rng.IntN(len(s.lightpaths))
		if l := s.lightpaths[k]; len(l.riders) > 0 && !s.lsps[l.riders[0]].frozen && (l.role == spare || !s.spareOnly) {
			return k
		}
	}
	i, r := s.pickLeg()
	leg := s.lsps[i].legs[r]
	return leg[s.rng.IntN(len(leg))]
}

// neighbour returns a lightpath at u that heads towards v, or -1.
func (s *searcher) neighbour(r role, u, v int) int {
	arcs := s.routers[r][u].arcs
	best, bestHops, hops := -1, math.MaxInt, s.p.Hops(v)
	for range s.rng.IntN(len(arcs) + 1) {
		if a := &arcs[s.rng.IntN(len(arcs))]; !a.unlit && int(hops[a.to]) < bestHops {
			best, bestHops = int(a.lightpath), int(hops[a.to])
		}
	}
	return best
}

// evict unseats each rider of a lightpath with the given probability.
func (s *searcher) evict(k int, probability float64) {
	l := s.lightpaths[k]
	// Unseating moves the last rider into the gap, and that one has had its turn.
	for j := len(l.riders) - 1; j >= 0; j-- {
		if probability >= 1 || s.chance(probability) {
			s.unseat(l.riders[j], l.role)
		}
	}
}

// thinOut makes room on a lightpath that an LSP could use instead of its old leg.
func (s *searcher) thinOut(i int, r role) {
	u, v := s.lsps[i].a, s.lsps[i].b
	if s.chance(0.5) {
		u, v = v, u
	}
	if next := s.neighbour(r, u, v); next >= 0 {
		s.evict(next, s.t.Thinning)
	}
}

func (s *searcher) ban(k int) {
	s.lightpaths[k].offer = banned
	s.dark = append(s.dark, k)
}

// closeLightpath empties a lightpath and regrooms its LSPs.
func (s *searcher) closeLightpath() bool {
	k := s.pickLightpath(int(s.t.Samples))
	l := s.lightpaths[k]
	rider := l.riders[0]
	s.evict(k, 1)
	s.ban(k)
	s.thinOut(rider, l.role)
	return true
}

// openLightpath adds a shortcut to a leg of several hops, and regrooms the LSPs that could take it.
func (s *searcher) openLightpath() bool {
	for range 8 {
		i, r := s.pickLeg()
		d := &s.lsps[i]
		leg := d.legs[r]
		if len(leg) < 2 {
			continue
		}
		first := s.rng.IntN(len(leg) - 1)
		last := first + 1 + s.rng.IntN(len(leg)-first-1)
		u, v := s.routerOf(d, r, first), s.routerOf(d, r, last+1)
		one, other := leg[first], leg[last]
		if s.lightpaths[other].load < s.lightpaths[one].load {
			one, other = other, one
		}
		s.unseat(i, r)
		s.evict(one, 1)
		s.evict(other, s.rng.Float64())
		return s.offerLightpath(i, r, u, v)
	}
	return false
}

// offerLightpath creates a prepaid lightpath that suits LSP i if it can, and
// unseats the LSPs that it would spare a hop.
func (s *searcher) offerLightpath(i int, r role, u, v int) bool {
	d := &s.lsps[i]
	if s.blockLeg(d, r.Other()); s.blocked.has(u) || s.blocked.has(v) {
		s.unblock()
	}
	k := s.open(r, u, v, d.down)
	if k < 0 {
		return false
	}
	s.lightpaths[k].offer = prepaid
	if len(s.routers[r][v].arcs) < len(s.routers[r][u].arcs) {
		u, v = v, u
	}
	s.riders = s.riders[:0]
	arcs, room := s.routers[r][u].arcs, s.capacity
	for j, start := 0, s.rng.IntN(len(arcs)); j < len(arcs) && room > 0; j++ {
		if a := &arcs[(start+j)%len(arcs)]; int(a.to) != v {
			for _, rider := range s.lightpaths[a.lightpath].riders {
				if s.visits(&s.lsps[rider], r, v) {
					s.riders = append(s.riders, rider)
					room -= s.lsps[rider].bandwidth
				}
			}
		}
	}
	for _, rider := range s.riders {
		s.unseat(rider, r)
	}
	return true
}

// routerOf returns the router that a leg reaches after some hops.
func (s *searcher) routerOf(d *lsp, r role, hops int) int {
	at := d.a
	for _, k := range d.legs[r][:hops] {
		at = s.lightpaths[k].other(at)
	}
	return at
}

func (s *searcher) visits(d *lsp, r role, v int) bool {
	return slices.ContainsFunc(d.legs[r], func(k int) bool { return s.lightpaths[k].a == v || s.lightpaths[k].b == v })
}

// regroom takes out one leg, and perhaps a few around it.
func (s *searcher) regroom() bool {
	i, r := s.pickLeg()
	if j, rj := s.pickLeg(); len(s.lsps[j].legs[rj]) > len(s.lsps[i].legs[r]) {
		i, r = j, rj
	}
	s.unseat(i, r)
	s.thinOut(i, r)
	return true
}
