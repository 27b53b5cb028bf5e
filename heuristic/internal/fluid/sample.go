package fluid

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// sample is priority sampling (Duffield, Lund and Thorup, 2007): an LSP smaller than the grain is taken with
// a chance in proportion to its size, and then weighs one grain. A finer sample contains every coarser one.
type sample struct {
	priorities []float64
	taken      []bool
	members    []*plan.LSP
}

// newSample spreads priorities from 0 to 1 evenly over the LSPs of each router, so that a sample misses no region.
func newSample(p *problem.Problem, phase float64) sample {
	order := make([]int, len(p.Demands))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(p.Demands[i].A, p.Demands[j].A), cmp.Compare(p.Demands[i].B, p.Demands[j].B))
	})
	s := sample{priorities: make([]float64, len(order)), taken: make([]bool, len(order))}
	for rank, i := range order {
		_, s.priorities[i] = math.Modf(phase + float64(rank)*math.Phi)
	}
	return s
}

// refine reweighs a fluid plan for a grain, as a share of a lightpath. It returns the LSPs that join, the largest first.
func (s *sample) refine(pl *plan.Plan, grain float64, charge plan.Charge) (newcomers []*plan.LSP) {
	size := func(d *plan.LSP) load.Units { return pl.Problem.Demands[d.Index].Bandwidth }
	least := grain * float64(pl.Capacity())
	pl.Reweigh(charge, func(d *plan.LSP) load.Units { return max(size(d), load.Units(least)) })
	for i, d := range pl.LSPs {
		if !s.taken[i] && float64(size(d)) >= s.priorities[i]*least {
			s.taken[i] = true
			newcomers = append(newcomers, d)
		}
	}
	slices.SortStableFunc(newcomers, func(d, e *plan.LSP) int { return cmp.Compare(size(e), size(d)) })
	s.members = append(s.members, newcomers...)
	return newcomers
}
