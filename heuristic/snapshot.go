package heuristic

import (
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// individual is a copy of a state. Its lightpaths keep their slots, so vacant
// ones appear with an empty route. It is never changed, so islands may share it.
type individual struct {
	problem.Design
	tags   []tag
	price  float64 // the plan's cost
	cost   float64 // with the price of changes
	excess int
}

// better orders individuals: valid ones first, then by cost.
func (x *individual) better(y *individual) bool {
	return y == nil || x.excess < y.excess || (x.excess == y.excess && x.cost < y.cost-1e-9)
}

// standing returns an individual that has the state's figures but no design.
func (s *searcher) standing() individual {
	return individual{price: s.cost(), cost: s.cost() + s.changeCost*float64(s.moved), excess: s.excess}
}

func (s *searcher) snapshot() *individual {
	size := 0
	for _, l := range s.lightpaths {
		size += 2*(len(l.route.Edges)+len(l.backup.Edges)+1) + len(l.riders)
	}
	store := make([]int, 0, size)
	keep := func(list []int) []int {
		store = append(store, list...)
		return store[len(store)-len(list) : len(store) : len(store)]
	}
	keepPath := func(p graphs.Path) graphs.Path { return graphs.Path{Nodes: keep(p.Nodes), Edges: keep(p.Edges)} }
	x := s.standing()
	x.Lightpaths, x.Routes = make([]problem.Lightpath, len(s.lightpaths)), make([][2][]int, len(s.lsps))
	x.tags = make([]tag, len(s.lightpaths))
	for k, l := range s.lightpaths {
		if l.live {
			x.tags[k] = l.tag
			x.Lightpaths[k] = problem.Lightpath{Role: l.role, Route: keepPath(l.route), Backup: keepPath(l.backup), ID: l.id}
		}
	}
	for i := range s.lsps {
		x.Routes[i] = [2][]int{keep(s.lsps[i].legs[working]), keep(s.lsps[i].legs[spare])}
	}
	return &x
}
