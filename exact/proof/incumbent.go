package proof

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/joint"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
	"github.com/otnplan/otnplan/model"
)

// incumbent is the best valid plan of a joint search. It is safe for concurrent use.
type incumbent struct {
	problem  *problem.Problem
	improved func(*problem.Design, float64)

	mu     sync.Mutex
	total  float64         // 0 while there is no plan
	design *problem.Design // nil while the plan is the caller's
}

func newIncumbent(p *problem.Problem, known *model.Audit, improved func(*problem.Design, float64)) *incumbent {
	best := &incumbent{problem: p, improved: improved}
	if known != nil {
		best.total = known.Cost.Total
	}
	return best
}

func (best *incumbent) cost() float64 {
	best.mu.Lock()
	defer best.mu.Unlock()
	return best.total
}

func (best *incumbent) offer(design *problem.Design, cost float64) {
	best.mu.Lock()
	better := best.total == 0 || cost < best.total
	if better {
		best.total, best.design = cost, design
	}
	best.mu.Unlock()
	if better && best.improved != nil {
		best.improved(design, cost)
	}
}

// provedBy reports whether a bound leaves nothing to search for, or no more than a gap.
func (best *incumbent) provedBy(bound, gap float64) bool {
	return math.IsInf(bound, 1) || (best.cost() > 0 && best.problem.Proves(bound*(1+gap), best.cost()))
}

func (best *incumbent) result(bound float64, stages []model.Stage, gap float64) Result {
	return Result{Design: best.design, Bound: bound, Stages: stages, Complete: best.provedBy(bound, gap)}
}

// solveListed searches a model that lists its routes. If that is relaxed and settles nothing, the true one follows.
// The bound and the stages hold even with an error. The end of ctx is none.
func (best *incumbent) solveListed(ctx context.Context, solver Solver, o joint.Options) (bound float64, stages []model.Stage, err error) {
	o.MaxColumns = MaxColumns
	for {
		o.Known = best.cost()
		m, err := joint.Build(ctx, best.problem, o)
		if err == nil {
			err = solver.Fits(m)
		}
		if ctx.Err() != nil && (err == nil || errors.Is(err, ctx.Err())) {
			return bound, stages, nil
		}
		if err != nil {
			return bound, stages, err
		}
		found, stage := solver.Solve(ctx, "exact", m, mip.Options{Known: o.Known, Accept: best.acceptor(m, o.Relaxed)})
		stage.Name = "joint"
		if o.Relaxed {
			stage.Name = "joint without W"
		}
		bound, stages = max(bound, found.Bound), append(stages, stage)
		if !o.Relaxed || best.provedBy(bound, solver.Gap) {
			return bound, stages, nil
		}
		o.Relaxed = false
	}
}

// acceptor verifies a model's solutions. In a relaxed model, one that fails still lowers the bound that can be proved.
// With optics every model is relaxed, since it leaves out spectrum.
func (best *incumbent) acceptor(m *ilp.Model, relaxed bool) func(x []float64) (float64, bool) {
	const moves = 500
	p := best.problem
	return func(x []float64) (float64, bool) {
		design := m.Extract(ilp.NewPartial(p), x).Design()
		if p.Optical() {
			design = spectrum.Assign(context.Background(), p, design, spectrum.Options{Moves: moves}).Design
		}
		if design == nil {
			return m.Objective(x), true
		}
		plan, _, err := p.Plan(design)
		if err != nil {
			return m.Objective(x), relaxed
		}
		best.offer(design, plan.Cost.Total)
		return min(plan.Cost.Total, m.Objective(x)), true
	}
}
