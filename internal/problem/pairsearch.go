package problem

import (
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/heap"
)

// pairSearch looks for a route and a disjoint partner between two nodes, each within a length.
// That is NP-hard. It tries the quick answers, and then every route that is short enough.
type pairSearch struct {
	*Problem
	ctx  context.Context
	a, b int
	// complete is set while no search has been cut short, so that finding nothing is a proof.
	complete bool

	blocked []bool // per element
	km      []float64
	back    []graphs.Arc
	queue   heap.Min
}

func newPairSearch(ctx context.Context, p *Problem, a, b int) *pairSearch {
	// Under best effort, which tangled risk groups two paths share is a choice.
	return &pairSearch{
		Problem: p, ctx: ctx, a: a, b: b, complete: !p.Policy.BestEffort || !p.HasGroups(),
		blocked: make([]bool, p.Elements()), km: make([]float64, p.Nodes()), back: make([]graphs.Arc, p.Nodes()),
	}
}

// within returns a route of at most one length whose partner has at most another.
func (s *pairSearch) within(routeKm, partnerKm float64) (pair [2]graphs.Path, found bool) {
	s.eachRoute(&routeKm, func(route graphs.Path) bool {
		pair[0] = route
		pair[1], found = s.partner(route, partnerKm)
		return !found
	})
	return pair, found
}

// leastRoute returns the length of the shortest route that has a partner, or +Inf.
func (s *pairSearch) leastRoute() float64 {
	least := math.Inf(1)
	s.eachRoute(&least, func(route graphs.Path) bool {
		_, found := s.partner(route, math.Inf(1))
		if found {
			least = s.Length(route)
		}
		return least > s.Distances(s.a)[s.b]
	})
	return least
}

// leastWorst returns the least length within which both a route of at most some length and its partner can be.
func (s *pairSearch) leastWorst(routeKm float64) float64 {
	least := math.Inf(1)
	s.eachRoute(&routeKm, func(route graphs.Path) bool {
		partner, found := s.partner(route, least)
		if found {
			least = min(least, max(s.Length(route), s.Length(partner)))
			routeKm = min(routeKm, least)
		}
		return true
	})
	return least
}

// detourKm is a length that some failure forces on any protected route: that of the shortest way round a link of the shortest path.
func (s *pairSearch) detourKm() float64 {
	shortest := s.shortestPath(s.a, s.b)
	most := s.Length(shortest)
	for _, e := range shortest.Edges {
		clear(s.blocked)
		s.blocked[s.LinkElement(e)] = true
		round, found := s.search(math.Inf(1))
		if found {
			most = max(most, s.Length(round))
		}
	}
	return most
}

// steps cuts a path at its routers into protected lightpaths. It returns nil if one has no backup.
func (s *pairSearch) steps(path graphs.Path) (steps []Lightpath) {
	for start, end := 0, 1; end < len(path.Nodes); end++ {
		if !s.HasRouter(path.Nodes[end]) {
			continue
		}
		route := graphs.Path{Nodes: path.Nodes[start : end+1], Edges: path.Edges[start:end]}
		backup, found := newPairSearch(s.ctx, s.Problem, route.Nodes[0], path.Nodes[end]).partner(route, math.Inf(1))
		if !found {
			return nil
		}
		steps, start = append(steps, Lightpath{Route: route, Backup: backup}), end
	}
	return steps
}

// eachRoute visits routes within a length, which visit may lower, until that returns false. The likeliest come first.
func (s *pairSearch) eachRoute(limit *float64, visit func(graphs.Path) bool) {
	try := func(route graphs.Path) bool { return s.Length(route) > *limit || visit(route) }
	if !try(s.shortestPath(s.a, s.b)) {
		return
	}
	pair := s.Pair(s.a, s.b)
	if pair.Found && (!try(pair.Paths[0]) || !try(pair.Paths[1])) {
		return
	}
	const mostSteps, lookEvery = 100_000, 4096
	steps, toB := 0, s.Distances(s.b)
	var extend func(route graphs.Path, km float64) bool
	extend = func(route graphs.Path, km float64) bool {
		at := route.Nodes[len(route.Edges)]
		if at == s.b {
			return try(graphs.Path{Nodes: slices.Clone(route.Nodes), Edges: slices.Clone(route.Edges)})
		}
		steps++
		if steps > mostSteps || (steps%lookEvery == 0 && s.ctx.Err() != nil) {
			s.complete = false
			return false
		}
		for _, step := range s.Graph.Arcs(at) {
			further := km + s.Km[step.Edge]
			open := further+toB[step.To] <= *limit*(1+1e-12) && !slices.Contains(route.Nodes, step.To)
			if open && !extend(graphs.Path{Nodes: append(route.Nodes, step.To), Edges: append(route.Edges, step.Edge)}, further) {
				return false
			}
		}
		return true
	}
	extend(graphs.Path{Nodes: []int{s.a}}, 0)
}

// partner returns the shortest path that is disjoint from a route, if it is within a length.
func (s *pairSearch) partner(route graphs.Path, limit float64) (graphs.Path, bool) {
	clear(s.blocked)
	for _, x := range s.Touches(nil, route) {
		s.blocked[x] = x != s.a && x != s.b
	}
	for _, x := range s.Waived(s.a, s.b) {
		s.blocked[x] = false
	}
	return s.search(limit)
}

// search is A* around what is blocked.
func (s *pairSearch) search(limit float64) (graphs.Path, bool) {
	toB := s.Distances(s.b)
	for v := range s.km {
		s.km[v] = math.Inf(1)
	}
	s.km[s.a], s.queue = 0, s.queue[:0]
	for s.queue.Push(toB[s.a], s.a); len(s.queue) > 0; {
		key, u := s.queue.Pop()
		if key > limit || u == s.b {
			break
		}
		for _, step := range s.Graph.Arcs(u) {
			km := s.km[u] + s.Km[step.Edge]
			if km < s.km[step.To] && s.allows(step) {
				s.km[step.To], s.back[step.To] = km, graphs.Arc{To: u, Edge: step.Edge}
				s.queue.Push(km+toB[step.To], step.To)
			}
		}
	}
	if s.km[s.b] > limit || math.IsInf(s.km[s.b], 1) {
		return graphs.Path{}, false
	}
	path := graphs.Path{Nodes: []int{s.b}}
	for v := s.b; v != s.a; v = s.back[v].To {
		path.Nodes, path.Edges = append(path.Nodes, s.back[v].To), append(path.Edges, s.back[v].Edge)
	}
	return graphs.Path{Nodes: reversed(path.Nodes), Edges: reversed(path.Edges)}, true
}

func (s *pairSearch) allows(step graphs.Arc) bool {
	inBlockedGroup := func(k int) bool { return s.blocked[s.GroupElement(k)] }
	return !s.blocked[step.To] && !s.blocked[s.LinkElement(step.Edge)] && !slices.ContainsFunc(s.GroupsOf[step.Edge], inBlockedGroup)
}
