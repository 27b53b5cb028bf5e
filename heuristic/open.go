package heuristic

import (
	"math"

	"github.com/otnplan/otnplan/graphs"
)

// linkPrice returns the marginal price of one more path on link e, and the
// penalty if that exceeds W. A wavelength that the pool has free is not quite
// free: another path could have used it.
func (s *searcher) linkPrice(e int, u use, failures []int) (price, penalty float64) {
	f := &s.links[e]
	price = (s.p.Unit.Wavelength + 1e-3*s.p.Unit.Lightpath) * (1 + (0.02+s.noise)*s.jitter(-e))
	if u != workingRoute && s.byFailure && !s.takesWavelength(f, u, failures) {
		return price * s.t.Sharing, 0
	}
	if w := s.p.Limits.WavelengthsPerLink; w > 0 && f.wavelengths >= w {
		penalty = s.penalty
	}
	return price, penalty
}

// findPath is an A* search over the fibres from a to b that avoids a set of
// elements. It writes the path, from b to a, into out.
func (s *searcher) findPath(out *graphs.Path, a, b int, u use, failures []int, avoid *marks) bool {
	hops, least := s.p.Hops(b), s.p.Unit.Wavelength
	if (u == spareRoute && s.p.Rules.Pool) || (u == backupRoute && s.p.Shared) {
		least *= s.t.Sharing
	}
	s.startSearch(a)
	for len(s.queue) > 0 {
		_, v := s.queue.Pop()
		l := &s.labels[v]
		if v == b {
			out.Nodes, out.Edges = append(out.Nodes[:0], b), out.Edges[:0]
			for ; v != a; v = int(s.labels[v].from) {
				out.Nodes, out.Edges = append(out.Nodes, int(s.labels[v].from)), append(out.Edges, int(s.labels[v].via))
			}
			return true
		}
		if l.closed {
			continue
		}
		l.closed = true
		for _, step := range s.p.Graph.Arcs(v) {
			if next := &s.labels[step.To]; (next.round == s.round && next.closed) || (avoid != nil && !s.passable(avoid, step)) {
				continue
			}
			price, penalty := s.linkPrice(step.Edge, u, failures)
			s.reach(step.To, l.cost+price+penalty, least*float64(hops[step.To]), v, step.Edge, -1)
		}
	}
	return false
}

// opticalBlocks returns what the route of a new lightpath must avoid, or nil.
func (s *searcher) opticalBlocks() *marks {
	if s.anyBlocked && s.p.Rules.DisjointFootprints {
		return &s.blocked
	}
	return nil
}

// open creates a lightpath between a and b that avoids what is blocked, at the
// least marginal price. It returns -1 if it finds none.
func (s *searcher) open(r role, a, b int, failures []int) int {
	if s.routesAreFixed() {
		return s.openShortestPair(r, a, b, math.Inf(1))
	}
	if !s.findPath(&s.walk, a, b, use(r), failures, s.opticalBlocks()) {
		return -1
	}
	return s.openAlongWalk(r)
}

// routesAreFixed reports whether the shortest disjoint pair is always the best way to lay a lightpath.
func (s *searcher) routesAreFixed() bool {
	p := s.p
	return p.Rules.ProtectSpare && !p.Shared && !p.HasGroups() && p.Limits.WavelengthsPerLink == 0
}

// openAlongWalk creates a lightpath along s.walk. If that leaves it a poor
// backup or none (a trap), it takes the shortest disjoint pair instead.
func (s *searcher) openAlongWalk(r role) int {
	if !s.p.Protected(r) {
		return s.create(r, s.walk, graphs.Path{})
	}
	a, b := s.walk.Nodes[0], s.walk.Nodes[len(s.walk.Edges)]
	if s.routesAreFixed() {
		return s.openShortestPair(r, a, b, math.Inf(1))
	}
	if !s.findBackup() {
		return s.openShortestPair(r, a, b, math.Inf(1))
	}
	if len(s.walk.Edges)+len(s.backup.Edges) > int(s.p.PairHops(a)[b]) {
		if k := s.openShortestPair(r, a, b, s.pairPrice(r, s.walk, s.backup)); k >= 0 {
			return k
		}
	}
	return s.createUnblocked(r, s.walk, s.backup)
}

// avoidWalk leaves in s.avoid what a backup of s.walk may not touch, and returns the walk's ends.
func (s *searcher) avoidWalk() (a, b int) {
	a, b = s.walk.Nodes[0], s.walk.Nodes[len(s.walk.Edges)]
	s.avoid.clear()
	s.elements = s.p.Touches(s.elements[:0], s.walk)
	for _, x := range s.elements {
		s.avoid.add(x)
	}
	s.exempt(&s.avoid, a, b)
	return a, b
}

// findBackup finds in s.backup the cheapest protection lightpath for s.walk.
func (s *searcher) findBackup() bool {
	a, b := s.avoidWalk()
	return s.findPath(&s.backup, b, a, backupRoute, s.switching(s.walk), &s.avoid)
}

// switching returns the failures that would move a route to its backup and could matter to a link's count.
func (s *searcher) switching(route graphs.Path) []int {
	s.failures = append(s.failures[:0], route.Nodes[1:len(route.Edges)]...)
	if s.p.Shared {
		s.elements = s.p.Touches(s.elements[:0], route)
		s.failures = append(s.failures, s.elements[len(route.Nodes):]...)
	}
	return s.failures
}

func (s *searcher) pairPrice(r role, route, backup graphs.Path) float64 {
	total, failures := 0.0, s.switching(route)
	for _, e := range route.Edges {
		price, penalty := s.linkPrice(e, use(r), nil)
		total += price + penalty
	}
	for _, e := range backup.Edges {
		price, penalty := s.linkPrice(e, backupRoute, failures)
		total += price + penalty
	}
	return total
}

// openShortestPair creates a lightpath on the shortest disjoint pair, either way
// round, if that is allowed and cheaper than limit.
func (s *searcher) openShortestPair(r role, a, b int, limit float64) int {
	pair := s.p.Pair(a, b)
	if !pair.Found {
		return -1
	}
	for i, route := range pair.Paths {
		if blocks := s.opticalBlocks(); blocks != nil {
			if s.elements = s.p.Touches(s.elements[:0], route); blocks.hasAny(s.elements) {
				continue
			}
		}
		if backup := pair.Paths[1-i]; math.IsInf(limit, 1) || s.pairPrice(r, route, backup) < limit {
			return s.createUnblocked(r, route, backup)
		}
	}
	return -1
}

// createUnblocked is create for a lightpath whose two paths may have something blocked in common.
func (s *searcher) createUnblocked(r role, route, backup graphs.Path) int {
	k := s.create(r, route, backup)
	if s.blocked.hasAny(s.lightpaths[k].touch) {
		return -1
	}
	return k
}
