package fluid

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/heap"
)

// fibreFinder chooses the paths of new lightpaths.
type fibreFinder struct {
	*network
	rng *rand.Rand
	// conflicts holds, per node and link, what would-be riders lose if the route touches it.
	conflicts []float64

	taken elementSet
	costs []float64
	via   []graphs.Arc // per node: the step back
	queue heap.Min
}

func newFibreFinder(n *network, rng *rand.Rand) *fibreFinder {
	return &fibreFinder{
		network: n, rng: rng, conflicts: make([]float64, n.p.Elements()), taken: newElementSet(n.p.Elements()),
		costs: make([]float64, n.p.Nodes()), via: make([]graphs.Arc, n.p.Nodes()),
	}
}

// oneLinkLightpaths describes a lightpath of each role over each link that can have one.
func (s *fibreFinder) oneLinkLightpaths() (list []*lightpath) {
	for e := range s.p.Links() {
		a, b := s.p.Graph.Ends(e)
		for _, r := range []role{working, spare} {
			l := s.complete(r, graphs.Path{Nodes: []int{a, b}, Edges: []int{e}})
			if l != nil {
				list = append(list, l)
			}
		}
	}
	return list
}

// forget clears the conflicts.
func (s *fibreFinder) forget() { clear(s.conflicts) }

// avoid prices a meeting with the partner of a flow's leg.
func (s *fibreFinder) avoid(f *flow, r role, loss float64) {
	if !s.p.Rules.DisjointFootprints {
		return
	}
	for _, l := range f.legs[r.Other()] {
		for _, v := range l.route.Nodes {
			if v != f.a && v != f.b {
				s.conflicts[v] += loss
			}
		}
		if len(l.route.Edges) == 1 { // a longer route's links are met only with its nodes
			s.conflicts[s.p.LinkElement(l.route.Edges[0])] += loss
		}
	}
}

// lay describes a lightpath between a and b, or returns nil.
func (s *fibreFinder) lay(r role, a, b int) *lightpath {
	if s.p.Rules.ProtectSpare {
		return s.onShortestPair(r, a, b) // the riders' other legs have no bearing
	}
	route, ok := s.cheapestPath(a, b, func(step graphs.Arc) float64 {
		use := s.links[step.Edge]
		use.routes[r]++
		return s.linkPrice(step.Edge, use) + s.conflicts[step.To] + s.conflicts[s.p.LinkElement(step.Edge)]
	})
	if !ok {
		return nil
	}
	return s.complete(r, route)
}

// complete gives a route its protection lightpath, if the role has them. After a trap it takes the shortest pair.
func (s *fibreFinder) complete(r role, route graphs.Path) *lightpath {
	if !s.p.Protected(r) {
		return s.describe(r, route, graphs.Path{})
	}
	a, b := route.Nodes[0], route.Nodes[len(route.Edges)]
	clear(s.taken)
	s.taken.add(s.p.Touches(nil, route))
	s.taken.remove(b)
	for _, x := range s.p.Waived(a, b) {
		s.taken.remove(x)
	}
	inTakenGroup := func(k int) bool { return s.taken.has(s.p.GroupElement(k)) }
	backup, ok := s.cheapestPath(a, b, func(step graphs.Arc) float64 {
		if s.taken.has(step.To) || s.taken.has(s.p.LinkElement(step.Edge)) || slices.ContainsFunc(s.p.GroupsOf[step.Edge], inTakenGroup) {
			return math.Inf(1)
		}
		use := s.links[step.Edge]
		use.backups++
		return s.linkPrice(step.Edge, use)
	})
	if !ok {
		return s.onShortestPair(r, a, b)
	}
	return s.describe(r, route, backup)
}

func (s *fibreFinder) onShortestPair(r role, a, b int) *lightpath {
	pair := s.p.Pair(a, b)
	if !pair.Found {
		return nil
	}
	return s.describe(r, pair.Paths[0], pair.Paths[1])
}

// linkPrice is what a link costs if its use rises to the given one, with a little noise to vary the paths.
func (s *fibreFinder) linkPrice(e int, use linkUse) float64 {
	price := s.p.Unit.Wavelength + 1e-3*s.p.Unit.Lightpath // never 0, so that paths stay short
	if s.wavelengths(use) == s.wavelengths(s.links[e]) {
		price *= s.tuning.pooled
	}
	return price * (1 + s.tuning.noise*s.rng.Float64())
}

// cheapestPath is an A* search over the fibres.
func (s *fibreFinder) cheapestPath(a, b int, price func(graphs.Arc) float64) (path graphs.Path, ok bool) {
	hops, least := s.p.Hops(b), s.p.Unit.Wavelength
	if s.p.Rules.Pool {
		least *= s.tuning.pooled
	}
	for v := range s.costs {
		s.costs[v] = math.Inf(1)
	}
	const closed = -1
	s.costs[a], s.queue = 0, s.queue[:0]
	s.queue.Push(0, a)
	for len(s.queue) > 0 && s.costs[b] != closed {
		_, u := s.queue.Pop()
		cost := s.costs[u]
		s.costs[u] = closed
		for _, step := range s.p.Graph.Arcs(u) {
			if cost == closed || s.costs[step.To] == closed {
				continue
			}
			next := cost + price(step)
			if next < s.costs[step.To] {
				s.costs[step.To], s.via[step.To] = next, graphs.Arc{To: u, Edge: step.Edge}
				s.queue.Push(next+least*float64(hops[step.To]), step.To)
			}
		}
	}
	if s.costs[b] != closed {
		return path, false
	}
	path.Nodes = append(path.Nodes, b)
	for v := b; v != a; v = s.via[v].To {
		path.Nodes, path.Edges = append(path.Nodes, s.via[v].To), append(path.Edges, s.via[v].Edge)
	}
	slices.Reverse(path.Nodes)
	slices.Reverse(path.Edges)
	return path, true
}

// samePath compares two simple paths between the same ends, in either direction.
func samePath(x, y graphs.Path) bool {
	return len(x.Edges) == len(y.Edges) && !slices.ContainsFunc(x.Edges, func(e int) bool { return !slices.Contains(y.Edges, e) })
}
