package proof

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/internal/bound"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// ClosedForm returns a lower bound in a moment, at any size.
func ClosedForm(ctx context.Context, p *problem.Problem) float64 { return bound.Quick(ctx, p) }

// Effort is what a run spends on the linear relaxation.
type Effort struct {
	// Share is the most that it takes of the whole run.
	Share float64
	// Stall is the least rise, as a fraction, for which doubling the work is worth while.
	Stall float64
}

// Tighten raises the bound by the linear relaxation. It stops early if that proves a plan of cost known, which
// is 0 if there is none. The function that it returns rounds the relaxation to a partial design, or nil.
func (pr *Prover) Tighten(ctx context.Context, effort Effort, known float64) func() *problem.Design {
	const workPerIteration = 5e7 // of a whole run, in nanoseconds
	r := pr.Record
	e := bound.Effort{Workers: r.Workers, Stall: effort.Stall, Enough: math.Inf(1)}
	e.Work = effort.Share * workPerIteration * float64(r.Iterations)
	if known > 0 {
		e.Enough = r.BoundFor(known)
	}
	reported := time.Now()
	e.Progress = func(proved float64) {
		r.RaiseBound(proved)
		if !r.Repeatable() && time.Since(reported) > time.Second/4 {
			reported = time.Now()
			r.Report(model.Progress{Phase: "bound", Best: known})
		}
	}
	deadline := r.Deadline()
	if !deadline.IsZero() {
		allowed := time.Duration(effort.Share * float64(r.Length()))
		deadline = time.Now().Add(min(allowed, time.Until(deadline)*9/10)) // a round may end late
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	result := bound.Tighten(ctx, r.Problem, e)
	r.RaiseBound(result.Bound)
	return result.Rounded
}
