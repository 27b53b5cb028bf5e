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
	p *problem.Problem
	// ranks order the LSPs by their ends.
	ranks      []int
	priorities []float64
	taken      []bool
	members    []*plan.LSP
	// ending holds, per router, the members that end there.
	ending [][]*plan.LSP
}

func newSample(p *problem.Problem) sample {
	order := make([]int, len(p.Demands))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(p.Demands[i].A, p.Demands[j].A), cmp.Compare(p.Demands[i].B, p.Demands[j].B))
	})
	s := sample{p: p, ranks: make([]int, len(order)), priorities: make([]float64, len(order)), taken: make([]bool, len(order)), ending: make([][]*plan.LSP, p.Nodes())}
	for rank, i := range order {
		s.ranks[i] = rank
	}
	return s
}

// restart empties the sample. It spreads priorities from 0 to 1 evenly over the LSPs of each router, so that a sample misses no region.
func (s *sample) restart(phase float64) {
	clear(s.taken)
	s.members = s.members[:0]
	clear(s.ending)
	for i, rank := range s.ranks {
		_, s.priorities[i] = math.Modf(phase + float64(rank)*math.Phi)
	}
}

// least returns the least weight at a grain, which is a share of a lightpath.
// It is no more than every link can carry, so a weight confines no LSP.
func (s *sample) least(grain float64) load.Units {
	return min(load.Units(grain*float64(s.p.Typical)), s.p.Unconfined())
}

func (s *sample) holds(i int, least load.Units) bool {
	return float64(s.p.Demands[i].Bandwidth) >= s.priorities[i]*float64(least)
}

// refine reweighs a fluid plan for a grain. It returns the LSPs that join, the largest first.
func (s *sample) refine(pl *plan.Plan, grain float64, charge plan.Charge) (newcomers []*plan.LSP) {
	least, before := s.least(grain), len(s.members)
	for i, taken := range s.taken {
		if !taken && s.holds(i, least) {
			s.taken[i] = true
			d := pl.LSPs[i]
			s.members = append(s.members, d)
			s.ending[d.A], s.ending[d.B] = append(s.ending[d.A], d), append(s.ending[d.B], d)
		}
	}
	size := func(d *plan.LSP) load.Units { return s.p.Demands[d.Index].Bandwidth }
	pl.Reweigh(charge, s.members, func(d *plan.LSP) load.Units { return max(size(d), least) })
	newcomers = s.members[before:]
	slices.SortStableFunc(newcomers, func(d, e *plan.LSP) int { return cmp.Compare(size(e), size(d)) })
	return newcomers
}
