package heuristic

import "slices"

// rerouteLightpath lays a lightpath along other fibres and keeps its riders on
// it. It goes around their other legs.
func (s *searcher) rerouteLightpath() bool {
	k := s.pickLightpath(1)
	l := s.lightpaths[k]
	if s.routesAreFixed() || slices.ContainsFunc(l.riders, func(i int) bool { return s.lsps[i].frozen }) {
		return false
	}
	s.unblock()
	if s.p.Rules.DisjointFootprints {
		s.blockRiders(l)
	}
	s.failures = s.failures[:0]
	if l.role == spare {
		for _, i := range l.riders {
			s.failures = append(s.failures, s.lsps[i].down...)
		}
	}
	s.light(l, -1) // so that links are priced without it
	fresh := s.open(l.role, l.a, l.b, s.failures)
	s.light(l, +1)
	if fresh < 0 {
		return false
	}
	if n := s.lightpaths[fresh]; samePath(n.route.Edges, l.route.Edges) && samePath(n.backup.Edges, l.backup.Edges) {
		return false
	}
	s.riders = append(s.riders[:0], l.riders...)
	for _, i := range s.riders {
		s.chain = append(s.chain[:0], s.lsps[i].legs[l.role]...)
		s.chain[slices.Index(s.chain, k)] = fresh
		s.setLeg(i, l.role, s.chain)
	}
	s.ban(k)
	for _, i := range s.riders {
		if d := &s.lsps[i]; !s.disjoint(d) {
			s.unseat(i, l.role.Other())
		} else if s.p.Shared && !s.withinCapacity(d, spare) {
			s.unseat(i, spare)
		}
	}
	return true
}

// blockRiders blocks the other legs of all riders of a lightpath.
func (s *searcher) blockRiders(l *lightpath) {
	for _, i := range l.riders {
		d := &s.lsps[i]
		waived := s.p.Waived(d.a, d.b)
		for _, k := range d.legs[l.role.Other()] {
			for _, x := range s.lightpaths[k].touch {
				if x != d.a && x != d.b && !slices.Contains(waived, x) {
					s.blocked.add(x)
					s.anyBlocked = true
				}
			}
		}
	}
}

// samePath compares two simple paths between the same ends, in either direction.
func samePath(x, y []int) bool {
	if len(x) != len(y) {
		return false
	}
	forward, backward := true, true
	for i, e := range x {
		forward, backward = forward && e == y[i], backward && e == y[len(y)-1-i]
	}
	return forward || backward
}
