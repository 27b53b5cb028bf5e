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
	costs           []float64
	back            []graphs.Arc // per node: the step to the one before
	queue           heap.Min
}

// terms say what one path may take, and at which prices.
type terms struct {
	use      plan.Use
	failures []int
	tolls    []float64
	noise    Noise
	avoid    *obstacle.Obstacle
}

func newSearch(pl *plan.Plan) search {
	n := pl.Problem.Nodes()
	return search{plan: pl, reached: sets.NewMarks(n), closed: sets.NewMarks(n), costs: make([]float64, n), back: make([]graphs.Arc, n)}
}

func (s *search) stepPrice(step graphs.Arc, t *terms) float64 {
	price, penalty := s.plan.LinkPrice(step.Edge, t.use, t.failures)
	if t.tolls != nil {
		penalty += t.tolls[step.To] + t.tolls[s.plan.Problem.LinkElement(step.Edge)]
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
func (s *search) cheapest(memory graphs.Path, a, b int, t terms) (graphs.Path, bool) {
	p := s.plan.Problem
	hops, least := p.Hops(b), s.plan.LeastLinkPrice(t.use)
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
		for _, step := range p.Graph.Arcs(u) {
			v := step.To
			if s.closed.Has(v) || (t.avoid != nil && !t.avoid.AllowsStep(step)) {
				continue
			}
			cost := s.costs[u] + s.stepPrice(step, &t)
			if s.reached.Add(v) || cost < s.costs[v] {
				s.costs[v], s.back[v] = cost, graphs.Arc{To: u, Edge: step.Edge}
				s.queue.Push(cost+least*float64(hops[v]), v)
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
