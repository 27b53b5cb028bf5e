package bound

import (
	"context"
	"time"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
)

// split returns two problems that the bounds can take, in place of one where only some demands are protected.
// The first is the working layer of all demands. Under single with dedicated capacity the second is the spare layer,
// and their bounds add up. Otherwise it is both layers of the protected demands, and the higher bound holds.
func split(p *problem.Problem) (first, second *problem.Problem, add bool) {
	add = price.Symmetric(p)
	return p.Relaxed(func(problem.Demand) bool { return true }, true), p.Relaxed(func(d problem.Demand) bool { return !d.Unprotected }, add), add
}

func combine(first, second float64, add bool) float64 {
	if add {
		return (first + second) * (1 - 4e-16)
	}
	return max(first, second)
}

// tightenSplit is tighten for each part of a split in turn, with half the effort. It has no rounded design.
func tightenSplit(ctx context.Context, p *problem.Problem, e Effort) Result {
	first, second, add := split(p)
	bounds := [2]float64{closedForm(ctx, first), closedForm(ctx, second)}
	for i, part := range [2]*problem.Problem{first, second} {
		half := e
		half.Work, half.Progress = e.Work/2, nil
		deadline, limited := ctx.Deadline()
		if limited && i == 0 {
			deadline = time.Now().Add(time.Until(deadline) / 2)
		}
		ctx, cancel := clock.Until(ctx, deadline)
		bounds[i] = max(bounds[i], tighten(ctx, part, half).Bound)
		cancel()
	}
	return Result{Bound: combine(bounds[0], bounds[1], add)}
}
