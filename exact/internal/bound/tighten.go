package bound

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/internal/problem"
)

// Effort limits Tighten, together with the deadline of its context.
type Effort struct {
	Workers int
	// Work, if set, is the most that it may do, in about nanoseconds of one core. It does not depend on the clock.
	Work float64
	// Stall is the least rise, as a fraction, for which doubling the work is worth while.
	Stall float64
	// Enough is a bound at which it may stop, or +Inf.
	Enough float64
	// Progress, if set, is told a bound after each round.
	Progress func(bound float64)
}

// Result is the outcome of Tighten.
type Result struct {
	Bound float64
	first *relax.Relaxation
}

// Rounded returns a partial design that follows the relaxation, or nil.
func (r Result) Rounded() *problem.Design {
	if r.first == nil {
		return nil
	}
	return r.first.Round()
}

// Tighten returns a lower bound from the linear relaxation. With time it is stronger than Quick.
// It ends early when the bound stalls, and returns 0 at once if it has too little time to get anywhere.
func Tighten(ctx context.Context, p *problem.Problem, e Effort) Result {
	details := []relax.Detail{{}}
	// Under a pool, a spare lightpath goes round any footprint for nothing.
	finer := relax.Detail{Footprints: relax.HasFootprints(p) && p.Rules.DisjointFootprints && !p.Rules.Pool, Rates: len(p.Rates) > 1}
	if finer != details[0] {
		details = append(details, finer)
	}
	var result Result
	for i, detail := range details {
		opens := i == 0 && e.affords(ctx, workToOpen(p)*float64(max(1, e.Workers))) // it has only one
		if result.Bound >= e.Enough || !(opens || e.affords(ctx, workToClimb(p))) {
			break
		}
		r := relax.New(ctx, p, detail)
		if r == nil {
			break
		}
		if opens {
			r.Open(ctx)
		}
		if e.affords(ctx, workToClimb(p)) {
			e.spend(Climb(ctx, r, e))
		}
		result = Result{max(result.Bound, r.Bound()), cmp.Or(result.first, r)}
	}
	return result
}

func (e *Effort) spend(work float64) {
	if e.Work > 0 {
		e.Work = max(1, e.Work-work)
	}
}

// Climb improves a relaxation until it stalls or a limit is reached, and returns the work done.
func Climb(ctx context.Context, r *relax.Relaxation, e Effort) (work float64) {
	const steps = 25
	// These count rounds. Where the limits allow no plan, the bound would rise for ever.
	const settling, patient, cutEvery, most = 24, 150, 3, 1500
	const cheap = 4e8 // so little work is worth spending on a plateau, which new cuts often end
	solver := relax.NewSolver(r, e.Workers)
	var history []float64
	for round := 1; round <= most && ctx.Err() == nil && r.Bound() < e.Enough; round++ {
		solver.Improve(ctx, steps, round%cutEvery == 0)
		work += workPerEntry * float64(r.Size())
		if e.Progress != nil {
			e.Progress(r.Bound())
		}
		history = append(history, r.Bound())
		settled := round >= patient || (round >= settling && work >= cheap)
		stalled := settled && r.Bound() <= history[round/2-1]*(1+e.Stall)
		if stalled || (e.Work > 0 && work >= e.Work) {
			break
		}
	}
	return work
}

// workPerEntry is the time of a round, in nanoseconds for each unit of a relaxation's size.
const workPerEntry = 250

// affords reports whether there is time for some work on one core.
func (e *Effort) affords(ctx context.Context, work float64) bool {
	const most = 3e10 // a larger relaxation would take gigabytes
	left := cmp.Or(e.Work, math.Inf(1))
	deadline, limited := ctx.Deadline()
	if limited {
		left = min(left, float64(time.Until(deadline))*float64(max(1, e.Workers)))
	}
	return work <= min(most, left)
}

// workToOpen estimates the first two sets of distances, before any relaxation is built.
func workToOpen(p *problem.Problem) float64 {
	const perNodeCubed = 3
	return float64(relax.Routes(p)) * perNodeCubed * math.Pow(float64(p.Nodes()), 3)
}

// workToClimb does the same for the few rounds in which the relaxation passes its opening.
func workToClimb(p *problem.Problem) float64 {
	const rounds, entriesPerCommodity = 4, 100
	n := float64(p.Nodes())
	commodities := min(float64(len(p.Demands)), max(n*n/2, relax.MostCommodities))
	return rounds * (float64(relax.Routes(p))*workPerEntry*commodities*min(entriesPerCommodity, 2*n) + workToOpen(p)/2)
}
