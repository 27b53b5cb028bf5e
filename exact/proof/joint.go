package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/joint"
	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// MaxColumns is the most columns of a model that is solved.
const MaxColumns = 150_000

// Joint seeks the true optimum: working and protection together, over every path.
// It solves one model that lists all routes. known, if not nil, is the audit of a plan to beat.
func Joint(ctx context.Context, p *problem.Problem, known *model.Audit, o Options) (Result, error) {
	best := newIncumbent(p, known, o.Improved)
	report := o.Progress
	if report != nil {
		o.Progress = func(state model.Progress) {
			state.Best = best.cost()
			report(state)
		}
	}
	// Where routes matter only to W, and W looks slack, the far smaller model without it usually settles the matter.
	relax := p.Limits.WavelengthsPerLink > 0 && !p.Rules.DisjointFootprints && known != nil && !fillsALink(known, p.Limits.WavelengthsPerLink)
	bound, stages, err := best.solveListed(ctx, o.Solver, joint.Options{Relaxed: relax})
	result := best.result(bound, stages, o.Gap)
	if len(stages) > 0 && errors.Is(err, errors.ErrUnsupported) {
		result.Notes = []string{"the proof is incomplete, since only the model without W could be searched: " + err.Error()}
		return result, nil
	}
	if p.Optical() && !result.Complete && ctx.Err() == nil && len(stages) > 0 && stages[len(stages)-1].Objective <= bound*(1+1e-9) {
		result.Notes = []string{"spectrum binds: the cheapest plan of the exact model, which leaves it out, found no slots, so it gives only a bound"}
	}
	return result, err
}

func fillsALink(audit *model.Audit, w int) bool {
	return slices.ContainsFunc(audit.Links, func(use model.LinkUse) bool { return use.Wavelengths == w })
}

// Columns estimates the size of the model of Joint by counting its choices. It returns
// an error as soon as the count passes maxColumns, or if it is too much for the engine.
func Columns(ctx context.Context, p *problem.Problem, maxColumns int, o Options) (int, error) {
	columns, err := joint.Columns(ctx, p, joint.Options{MaxColumns: maxColumns, Relaxed: !p.Rules.DisjointFootprints})
	if err == nil && o.Gonum && columns > lp.GonumLimit {
		return 0, ilp.Refusal(fmt.Sprintf("the model has over %d columns, too large for the gonum engine (at most %d rows and columns together); use the sparse engine",
			columns, lp.GonumLimit))
	}
	return columns, err
}
