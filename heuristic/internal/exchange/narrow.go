package exchange

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// A lightpath's rate follows its load and the prices alone, so a narrow rate that is dearer would never be taken.
// Once spectrum has run short, some moves therefore hold the lightpaths that they open to such a rate.

// narrowRates returns those that take fewer slots than some rate of no more capacity.
func narrowRates(p *problem.Problem) []*problem.Rate {
	return slices.DeleteFunc(slices.Clone(p.Rates), func(r *problem.Rate) bool {
		return !slices.ContainsFunc(p.Rates, func(wide *problem.Rate) bool { return wide.Slots > r.Slots && wide.Capacity <= r.Capacity })
	})
}

// drawRate returns the rate for the lightpaths that the next move opens, or nil to leave it to their loads.
func (a *Annealer) drawRate() *problem.Rate {
	a.wasOverbooked = a.wasOverbooked || a.plan.Overbooked()
	if !a.wasOverbooked || len(a.narrow) == 0 || !a.chance(a.plan.Tuning.Spectrum.Narrow) {
		return nil
	}
	return a.narrow[a.rng.IntN(len(a.narrow))]
}
