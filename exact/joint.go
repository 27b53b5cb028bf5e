package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/joint"
	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// MaxColumns is the most columns of a model that is solved.
const MaxColumns = 150_000

// Joint seeks the true optimum: working and protection together, over every
// path. known, if not nil, is the audit of a plan to beat.
func Joint(ctx context.Context, p *problem.Problem, known *model.Audit, o Options) (Result, error) {
	s := joint.Options{MaxColumns: MaxColumns}
	if known != nil {
		s.Known = known.Cost.Total
	}
	// Where routes matter only to W, and W looks slack, the far smaller model without it usually settles the matter.
	w := p.Limits.WavelengthsPerLink
	s.IgnoreW = w > 0 && !p.Rules.DisjointFootprints && known != nil &&
		!slices.ContainsFunc(known.Links, func(use model.LinkUse) bool { return use.Wavelengths == w })
	var result Result
	for {
		f, err := joint.Build(ctx, p, s)
		if err == nil {
			err = o.Fits(f)
		}
		if err != nil && (ctx.Err() != nil || (len(result.Stages) > 0 && errors.Is(err, errors.ErrUnsupported))) {
			return result, nil
		} else if err != nil {
			return result, err
		}
		s.Known = result.search(ctx, f, s.IgnoreW, o)
		if result.Complete || !s.IgnoreW || ctx.Err() != nil {
			return result, nil
		}
		s.IgnoreW = false
	}
}

// search solves a joint model, keeps what it finds, and returns the cost of the best valid plan.
func (r *Result) search(ctx context.Context, f *ilp.Model, relaxed bool, o Options) float64 {
	best, report := f.Known, o.Progress
	if report != nil {
		o.Progress = func(p model.Progress) { p.Best = best; report(p) }
	}
	found, stage := o.Solve(ctx, "exact", f, mip.Options{Known: f.Known, Accept: func(x []float64) (float64, bool) {
		design := f.Extract(ilp.NewDraft(f.PathFinder.Problem), x).Design()
		plan, _, err := f.Plan(design)
		if err != nil {
			return f.Objective(x), relaxed // in the relaxed model it still lowers the bound that can be proved
		}
		if best == 0 || plan.Cost.Total < best {
			best, r.Design = plan.Cost.Total, design
			if o.Improved != nil {
				o.Improved(design, best)
			}
		}
		return min(plan.Cost.Total, f.Objective(x)), true
	}})
	stage.Name = "joint"
	if relaxed {
		stage.Name = "joint without W"
	}
	r.Bound, r.Stages = max(r.Bound, found.Bound), append(r.Stages, stage)
	r.Complete = math.IsInf(r.Bound, 1) || (best > 0 && f.Proves(r.Bound*(1+o.Gap), best))
	return best
}

// Columns estimates the size of the joint model by counting its choices. It returns
// an error as soon as the count passes maxColumns, or if it is too much for the engine.
func Columns(ctx context.Context, p *problem.Problem, maxColumns int, o Options) (int, error) {
	columns, err := joint.Columns(ctx, p, joint.Options{MaxColumns: maxColumns, IgnoreW: !p.Rules.DisjointFootprints})
	if err == nil && o.Gonum && columns > lp.GonumLimit {
		return 0, ilp.Refusal(fmt.Sprintf("the model has over %d columns, too large for the gonum engine (at most %d rows and columns together); use the sparse engine",
			columns, lp.GonumLimit))
	}
	return columns, err
}
