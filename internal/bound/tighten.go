package bound

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/internal/bound/relax"
	"github.com/otnplan/otnplan/internal/problem"
)

// Effort limits Tighten, together with the deadline of its context.
type Effort struct {
	Workers int
	// Work, if set, is the most that it may do, in about nanoseconds of one core. It does not depend on the clock.
	Work float64
	// Stall is the least rise, as a fraction, for which doubling the work is worth while.
	Stall float64
	// Enough is a bound at which it may stop.
	Enough float64
	// Progress, if set, is told the bound so far after each round.
	Progress func(bound float64)
}

// Tighten returns a lower bound from the linear relaxation. With time it is stronger than Quick.
// It ends early when the bound stalls, and returns 0 at once if it has too little time to get anywhere.
func Tighten(ctx context.Context, p *problem.Problem, e Effort) float64 {
	c := climb{Effort: e, problem: p}
	if e.Work == 0 {
		c.Work = math.Inf(1)
	}
	c.run(ctx, relax.Detail{})
	// Under a pool, a spare lightpath goes round any footprint for nothing.
	if relax.HasFootprints(p) && p.Rules.DisjointFootprints && !p.Rules.Pool {
		c.run(ctx, relax.Detail{Footprints: true})
	}
	return c.best
}

// climb is one call of Tighten. Its Work is what is left.
type climb struct {
	Effort
	problem *problem.Problem
	best    float64
}

const stepsPerRound = 25

// run improves one relaxation until it stalls.
func (c *climb) run(ctx context.Context, detail relax.Detail) {
	// These count rounds. Where the limits allow no plan, the bound would rise for ever.
	const settling, cutEvery, most = 24, 3, 1500
	if c.best >= c.Enough || !c.affords(ctx) {
		return
	}
	r := relax.New(ctx, c.problem, detail)
	if r == nil {
		return
	}
	solver := relax.NewSolver(r, c.Workers)
	var history []float64
	for round := 1; round <= most && ctx.Err() == nil && c.Work > 0 && c.best < c.Enough; round++ {
		solver.Improve(ctx, stepsPerRound, round%cutEvery == 0)
		c.Work -= workPerEntry * float64(r.Size())
		c.best = max(c.best, r.Bound())
		if c.Progress != nil {
			c.Progress(c.best)
		}
		history = append(history, r.Bound())
		if round >= settling && r.Bound() <= history[round/2-1]*(1+c.Stall) {
			return
		}
	}
}

// workPerEntry is the time of a round, in nanoseconds for each unit of a relaxation's size.
const workPerEntry = 250

// affords reports whether there is time for the few rounds in which the relaxation passes Quick.
func (c *climb) affords(ctx context.Context) bool {
	const fewestRounds = 3
	left := c.Work
	deadline, limited := ctx.Deadline()
	if limited {
		left = min(left, float64(time.Until(deadline))*float64(max(1, c.Workers)))
	}
	return left >= fewestRounds*workPerRound(c.problem)
}

// workPerRound estimates an early round, before any relaxation is built.
func workPerRound(p *problem.Problem) float64 {
	const entriesPerCommodity, perNodeCubed = 80, 1.5
	n := float64(p.Nodes())
	commodities := min(float64(len(p.Demands)), max(n*n/2, relax.MostCommodities))
	return float64(relax.Layers(p)) * (workPerEntry*commodities*min(entriesPerCommodity, 2*n) + perNodeCubed*n*n*n)
}
