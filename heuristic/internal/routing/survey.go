package routing

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/internal/problem"
)

// Surveyor measures distances around an obstacle. A long route's partner is a wall,
// and plain distances would mislead the search into every corner behind it.
type Surveyor struct {
	p        *problem.Problem
	hops     []int16
	frontier []int
}

// NewSurveyor returns one for a problem.
func NewSurveyor(p *problem.Problem) Surveyor { return Surveyor{p: p, hops: make([]int16, p.Nodes())} }

// Survey returns each node's distance in links to b, or nil if a is cut off. It stops a little beyond a, and estimates the rest.
func (s *Surveyor) Survey(a, b int, around *obstacle.Obstacle) []int16 {
	const unknown, beyond = math.MaxInt16, 2
	hops, limit := s.hops, int16(unknown)
	for v := range hops {
		hops[v] = unknown
	}
	hops[b] = 0
	s.frontier = append(s.frontier[:0], b)
	for i := 0; i < len(s.frontier) && hops[s.frontier[i]] < limit; i++ {
		u := s.frontier[i]
		if u == a {
			limit = hops[a] + beyond
		}
		for _, step := range s.p.Graph.Arcs(u) {
			if hops[step.To] == unknown && around.AllowsStep(step) {
				hops[step.To] = hops[u] + 1
				s.frontier = append(s.frontier, step.To)
			}
		}
	}
	if limit == unknown {
		return nil
	}
	for v, plain := range s.p.Hops(b) {
		if hops[v] == unknown {
			hops[v] = max(plain, limit+1)
		}
	}
	return hops
}
