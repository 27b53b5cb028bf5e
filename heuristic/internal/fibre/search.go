package fibre

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/sets"
	"github.com/otnplan/otnplan/internal/heap"
)

// search is A* over the fibres.
type search struct {
	plan            *plan.Plan
	reached, closed sets.Marks
	costs, lengths  []float64
	back            []graphs.Arc // per node: the step to the one before
	queue           heap.Min
	nodesLeft       int
}

// terms say what one path may take, and at which prices.
type terms struct {
	use       plan.Use
	failures  []int
	penalties []float64
	noise     Noise
	avoid     *obstacle.Obstacle
	// km is the most that it may measure, if it is limited. With byKm, nothing else counts.
	limited, byKm bool
	km            float64
}

func newSearch(pl *plan.Plan) search {
	n := pl.Problem.Nodes()
	return search{
		plan: pl, reached: sets.NewMarks(n), closed: sets.NewMarks(n),
		costs: make([]float64, n), lengths: make([]float64, n), back: make([]graphs.Arc, n),
	}
}

// NodesLeft returns how many nodes the searches have left so far.
func (s *search) NodesLeft() int { return s.nodesLeft }

func (s *search) stepPrice(step graphs.Arc, t *terms) float64 {
	price, penalty := s.plan.LinkPrice(step.Edge, t.use, t.failures)
	if t.penalties != nil {
		penalty += t.penalties[step.To] + t.penalties[s.plan.Problem.LinkElement(step.Edge)]
	}
	return price*t.noise.OnLink(step.Edge) + penalty
}

func (s *search) pathPrice(path graphs.Path, t terms) (total float64) {
	for i, e := range path.Edges {
		total += s.stepPrice(graphs.Arc{To: path.Nodes[i+1], Edge: e}, &t)
	}
	return total
}

// cheapest returns the cheapest path from a to b, in the memory of another.
// Each node keeps only the cheapest way to it, which may be too long to go on from. The shortest path then has to do.
func (s *search) cheapest(memory graphs.Path, a, b int, t terms) (graphs.Path, bool) {
	path, found := s.run(memory, a, b, &t)
	if found || !t.limited {
		return path, found
	}
	t.byKm = true
	return s.run(memory, a, b, &t)
}

func (s *search) run(memory graphs.Path, a, b int, t *terms) (graphs.Path, bool) {
	p := s.plan.Problem
	hops, least := p.Hops(b), s.plan.LeastLinkPrice(t.use)
	var ahead []float64
	if t.limited {
		ahead, s.lengths[a] = p.Distances(b), 0
	}
	s.reached.Clear()
	s.closed.Clear()
	s.costs[a], s.queue = 0, s.queue[:0]
	s.queue.Push(0, a)
	for len(s.queue) > 0 {
		_, u := s.queue.Pop()
		if u == b {
			return s.trace(memory, a, b), true
		}
		if !s.closed.Add(u) {
			continue
		}
		s.nodesLeft++
		for _, step := range p.Graph.Arcs(u) {
			v := step.To
			if s.closed.Has(v) || (t.avoid != nil && !t.avoid.AllowsStep(step)) {
				continue
			}
			cost, rest, km := s.costs[u]+s.stepPrice(step, t), least*float64(hops[v]), 0.0
			if t.limited {
				km = s.lengths[u] + p.Km[step.Edge]
				if km+ahead[v] > t.km {
					continue
				}
			}
			if t.byKm {
				cost, rest = km, ahead[v]
			}
			if s.reached.Add(v) || cost < s.costs[v] {
				s.costs[v], s.lengths[v], s.back[v] = cost, km, graphs.Arc{To: u, Edge: step.Edge}
				s.queue.Push(cost+rest, v)
			}
		}
	}
	return memory, false
}

func (s *search) trace(memory graphs.Path, a, b int) graphs.Path {
	path := graphs.Path{Nodes: append(memory.Nodes[:0], b), Edges: memory.Edges[:0]}
	for v := b; v != a; v = s.back[v].To {
		path.Nodes = append(path.Nodes, s.back[v].To)
		path.Edges = append(path.Edges, s.back[v].Edge)
	}
	slices.Reverse(path.Nodes)
	slices.Reverse(path.Edges)
	return path
}
