package fluid

import (
	"cmp"
	"math"
	"slices"
)

// drawPriorities spreads numbers from 0 to 1 evenly over the flows of each router, so that a sample misses no region.
func (a *annealer) drawPriorities() {
	order := slices.Clone(a.flows)
	slices.SortStableFunc(order, func(f, g *flow) int { return cmp.Or(cmp.Compare(f.a, g.a), cmp.Compare(f.b, g.b)) })
	offset := a.rng.Float64()
	for i, f := range order {
		_, f.priority = math.Modf(offset + float64(i)*math.Phi)
	}
}

// resample is priority sampling (Duffield, Lund and Thorup, 2007): a flow smaller than the grain
// is taken with a chance in proportion to its size, and then weighs one grain. A finer sample
// contains every coarser one. It returns the flows that are to join, the largest first.
func (a *annealer) resample(grain float64) (newcomers []*flow) {
	for _, f := range a.flows {
		f.share = max(f.size, grain)
		if f.size >= f.priority*grain && !f.sampled {
			f.sampled = true
			newcomers = append(newcomers, f)
		}
	}
	slices.SortStableFunc(newcomers, func(f, g *flow) int { return cmp.Compare(g.size, f.size) })
	return newcomers
}
