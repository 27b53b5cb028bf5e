package search

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/internal/problem"
)

// planBundles spends most of a run on bundles of the LSPs between the same nodes, if they are far fewer, and reports whether it did.
// So traffic in finer pieces is searched as if it were whole.
func (m improvement) planBundles(ctx context.Context) bool {
	t := m.team
	if m.options.restrained() {
		return false
	}
	bundles := t.Problem.Bundle(float64(t.Tuning.Bundle))
	if !m.gainsBy(bundles) {
		return false
	}
	options := m.options
	options.Seed, options.Start = t.Leader().Rand.Uint64(), nil
	coarse := Construct(ctx, bundles.Problem, options)
	if coarse == nil {
		return false
	}
	limits := m.limits
	if !limits.Deadline.IsZero() {
		// They take less than a fluid plan, since the LSPs apart have yet to be packed.
		limits.Deadline = time.Now().Add(m.coarseBudget().Times(float64(t.Tuning.Coarse)).Time)
	}
	if limits.Progress != nil {
		limits.Progress = m.relay(bundles)
	}
	coarse.Improve(ctx, limits)
	m.repair(ctx, []*problem.Design{bundles.Unbundle(coarse.team.Best.Design())})
	return true
}

// gainsBy reports whether bundles are much fewer, and do not cost a large network its fluid plans.
func (m improvement) gainsBy(bundles *problem.Bundles) bool {
	const largeNetwork = 40 // nodes
	apart := m.team.Problem
	losesFluid := apart.Nodes() >= largeNetwork && len(m.fluidBudgets()) > 0 && !suitsFluid(bundles.Problem)
	return 2*len(bundles.Problem.Demands) <= len(apart.Demands) && !losesFluid
}

// relay returns a Progress for a search of bundles, which tells the caller of the best plan of the LSPs apart.
func (m improvement) relay(bundles *problem.Bundles) func(int, *problem.Design, float64) {
	best, least := m.Best()
	if best == nil {
		least = math.Inf(1)
	}
	return func(_ int, design *problem.Design, cost float64) {
		if design != nil && cost < least {
			best, least = bundles.Unbundle(design), cost
		}
		if best == nil {
			m.limits.Progress(0, nil, 0)
		} else {
			m.limits.Progress(0, best, least)
		}
	}
}
