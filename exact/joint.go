package exact

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// The most columns of a model that is solved, and of one that is exported; and
// the most paths between two nodes.
const (
	MaxColumns       = 150_000
	maxExportColumns = 3_000_000
	maxPaths         = 2_000
)

func jointScope(maxColumns int) scope {
	return scope{groom: [2]bool{true, true}, lay: true, protect: true, paths: maxPaths, exhaustive: true, maxColumns: maxColumns}
}

// Joint seeks the true optimum: working and protection together, over every
// path. known, if not nil, is the audit of a plan to beat.
func Joint(ctx context.Context, p *problem.Problem, known *model.Audit, o Options) (Result, error) {
	s := jointScope(MaxColumns)
	if known != nil {
		s.known = known.Cost.Total
	}
	// Where routes matter only to W, and W looks slack, the far smaller model without it usually settles the matter.
	w := p.Limits.WavelengthsPerLink
	s.ignoreW = w > 0 && !p.Rules.DisjointFootprints && known != nil &&
		!slices.ContainsFunc(known.Links, func(use model.LinkUse) bool { return use.Wavelengths == w })
	var result Result
	for {
		f, err := formulate(ctx, p, s)
		if err == nil {
			err = o.fits(f)
		}
		if err != nil && (ctx.Err() != nil || (len(result.Stages) > 0 && errors.Is(err, errors.ErrUnsupported))) {
			return result, nil
		} else if err != nil {
			return result, err
		}
		if s.known = result.search(ctx, f, o); result.Complete || !s.ignoreW || ctx.Err() != nil {
			return result, nil
		}
		s.ignoreW = false
	}
}

// search solves a joint model, keeps what it finds, and returns the cost of the best valid plan.
func (r *Result) search(ctx context.Context, f *formulation, o Options) float64 {
	best, report := f.known, o.Progress
	if report != nil {
		o.Progress = func(p model.Progress) { p.Best = best; report(p) }
	}
	found, stage := o.solve(ctx, "exact", f, mip.Options{Known: f.known, Accept: func(x []float64) (float64, bool) {
		design := f.extract(x).design()
		plan, _, err := f.Plan(design)
		if err != nil {
			return f.cost(x), f.ignoreW // in the relaxed model it still lowers the bound that can be proved
		}
		if best == 0 || plan.Cost.Total < best {
			best, r.Design = plan.Cost.Total, design
			if o.Improved != nil {
				o.Improved(design, best)
			}
		}
		return min(plan.Cost.Total, f.cost(x)), true
	}})
	stage.Name = "joint"
	if f.ignoreW {
		stage.Name = "joint without W"
	}
	r.Bound, r.Stages = max(r.Bound, found.Bound), append(r.Stages, stage)
	r.Complete = math.IsInf(r.Bound, 1) || (best > 0 && f.Proves(r.Bound*(1+o.Gap), best))
	return best
}

func (f *formulation) cost(x []float64) float64 {
	total := 0.0
	for j, c := range f.Cost {
		total += c * x[j]
	}
	return total
}

// Export writes the joint model in LP or MPS format. With paths above 0 it lists
// at most that many between two nodes; restricted tells whether that left any out.
func Export(ctx context.Context, w io.Writer, p *problem.Problem, mps bool, paths int) (restricted bool, err error) {
	s := jointScope(maxExportColumns)
	if paths > 0 {
		s.paths, s.exhaustive = paths, false
	}
	f, err := formulate(ctx, p, s)
	if err != nil {
		return false, err
	}
	if len(f.Cost) == 0 {
		return false, errors.New("there is no traffic, so there is no model")
	}
	comments := []string{
		fmt.Sprintf("otnplan joint model of %+.60q under scheme %s. The objective is the plan's total cost.", text.Printable(p.Instance.Name), p.Policy.Scheme),
		"Nodes, links and LSPs are numbered from 1 in the instance's order; w is working, s is spare.",
		"yw_A_B_N: lightpaths of bundle N from A to B. xw_K_A_N: LSP K leaves router A on bundle N.",
	}
	if f.restricted {
		comments = append(comments, "RESTRICTED to some paths: its optimum is a valid plan's cost, but no lower bound.")
	}
	if mps {
		return f.restricted, f.WriteMPS(w, comments)
	}
	return f.restricted, f.WriteLP(w, comments)
}
