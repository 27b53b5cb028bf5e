package proof

import (
	"context"
	"sync"
	"time"

	"github.com/otnplan/otnplan/exact/internal/joint"
	"github.com/otnplan/otnplan/exact/internal/topology"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Branches reports whether BranchAndPrice is likely to prove more than its root in a run of minutes.
func Branches(p *problem.Problem) bool {
	const mostNodes, mostRides = 20, 4_000
	return p.Nodes() <= mostNodes && p.Nodes()*len(p.Demands) <= mostRides
}

// BranchesSoon reports whether it is likely to get far in seconds.
func BranchesSoon(p *problem.Problem) bool {
	const mostRides = 200
	return Branches(p) && p.Nodes()*len(p.Demands) <= mostRides
}

// ListsBetter reports whether Joint, on a model of so many columns, is likely to end sooner than BranchAndPrice.
// The relaxation of the latter knows nothing of W and of risk groups, and little of shared protection lightpaths.
func ListsBetter(p *problem.Problem, columns int) bool {
	const few, fewWhereBlind = 2_000, 20_000
	blind := p.HasGroups() || p.Limits.WavelengthsPerLink > 0 || (p.Shared && p.Rules.ProtectWorking)
	return columns <= few || (blind && columns <= fewWhereBlind)
}

// BranchAndPrice seeks the same optimum as Joint, but generates routes as they price out.
// It branches on the logical topology, and lists routes only for a topology that no bound rules out.
// It needs the audit of a plan to beat.
func BranchAndPrice(ctx context.Context, p *problem.Problem, known *model.Audit, o Options) Result {
	r := &priceRun{Options: o}
	r.best = newIncumbent(p, known, r.improved)
	began := time.Now()
	const rootWorkPerNode = 1e7 // nanoseconds
	found := topology.Search(ctx, p, topology.Options{
		Workers: o.Workers, RootWork: rootWorkPerNode * float64(o.MaxNodes),
		Best: r.best.cost, Complete: r.complete, Progress: r.progress,
	})
	r.report(found)
	stage := model.Stage{
		Name: "joint, by branch-and-price", Rows: found.Rows, Columns: found.Columns, Nodes: found.Nodes,
		Objective: r.best.cost(), Bound: found.Bound, Seconds: time.Since(began).Seconds(),
	}
	result := r.best.result(found.Bound, []model.Stage{stage}, o.Gap)
	if r.refusal != nil && !result.Complete {
		result.Notes = []string{"the proof is incomplete, since one logical topology could not be searched: " + r.refusal.Error()}
	}
	return result
}

// priceRun is one call of BranchAndPrice.
type priceRun struct {
	Options
	best *incumbent

	reported time.Time // the search never reports twice at once

	// mu keeps the callbacks apart, and guards refusal.
	mu      sync.Mutex
	refusal error
}

func (r *priceRun) locked(f func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	f()
}

func (r *priceRun) improved(design *problem.Design, cost float64) {
	if r.Improved != nil {
		r.locked(func() { r.Improved(design, cost) })
	}
}

func (r *priceRun) complete(ctx context.Context, t problem.LogicalTopology) float64 {
	p := r.best.problem
	solver := r.Solver
	solver.Workers, solver.Progress = 1, nil
	if r.Pulse != nil {
		solver.Pulse = func() { r.locked(r.Pulse) }
	}
	relaxed := p.Rules.Pool || p.Limits.WavelengthsPerLink > 0
	bound, _, err := r.best.solveListed(ctx, solver, joint.Options{Topology: t, Relaxed: relaxed})
	if err != nil {
		r.locked(func() { r.refusal = err })
	}
	return bound
}

// progress reports the state now and then, and returns whether to go on.
func (r *priceRun) progress(state topology.Result) bool {
	const everyNodes, everyTime = 64, 100 * time.Millisecond
	due := time.Since(r.reported) > everyTime
	if r.MaxNodes > 0 { // the run must be repeatable
		due = state.Nodes%everyNodes == 1
	}
	if due {
		r.report(state)
	}
	return !r.best.provedBy(state.Bound, r.Gap) && (r.MaxNodes == 0 || state.Nodes < r.MaxNodes)
}

func (r *priceRun) report(state topology.Result) {
	r.reported = time.Now()
	if r.Progress != nil {
		r.locked(func() {
			r.Progress(model.Progress{Phase: "exact", Nodes: state.Nodes, Best: r.best.cost(), Bound: state.Bound})
		})
	}
}
