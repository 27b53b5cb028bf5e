// Package exact proves things: it solves small networks to optimality by
// branch-and-bound, and runs the paper's staged integer programs.
// Programs reach it through otnplan.Solve.
package exact

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Options steer an exact run. Its time limit is the deadline of its context.
type Options struct {
	// Gonum chooses gonum's simplex in place of the sparse dual simplex.
	Gonum   bool
	Workers int
	// Gap ends a search once its cost is at most this fraction above its bound.
	Gap float64
	// MaxNodes, if set, ends a search after that many nodes. With one worker and
	// no deadline a run is then repeatable.
	MaxNodes int
	// MaxRecoveries, if set, ends a staged run that has gone back to an earlier stage that often.
	MaxRecoveries int
	// Suggest, if set, is a primal heuristic for the stages of a staged run. It
	// returns a good design or nil, and keeps the working routes of base, if there is one.
	Suggest  func(ctx context.Context, p *problem.Problem, base *problem.Design) *problem.Design
	Progress func(model.Progress)
	// Improved, if set, receives each better valid design of a joint search as it is found.
	Improved func(design *problem.Design, cost float64)
	// Pulse, if set, is called a few times a second during a search. No two callbacks run at once.
	Pulse func()
}

// Result is the outcome of an exact run.
type Result struct {
	// Design is nil if none was found, or none cheaper than the known one.
	Design *problem.Design
	// Bound holds for every valid plan. +Inf proves that there is none.
	Bound float64
	// Complete is true if every search ran to its end.
	Complete bool
	Stages   []model.Stage
	Notes    []string
}

// Check returns an error that matches errors.ErrUnsupported if the exact models do not cover the policy.
func Check(policy model.Policy) error {
	switch {
	case policy.Sharing == model.Shared:
		return refusal("the exact models do not cover shared spare capacity; method auto gives a plan with a bound")
	case policy.BestEffort:
		return refusal("the exact models do not cover best effort; method auto gives a plan with a bound")
	}
	return nil
}

// fits returns an error if the chosen engine cannot take the model.
func (o Options) fits(f *formulation) error {
	if rows, columns := f.Size(); o.Gonum && rows+columns > lp.GonumLimit {
		return refusal(fmt.Sprintf("the model has %d rows and %d columns, too large for the gonum engine (at most %d together); use the sparse engine",
			rows, columns, lp.GonumLimit))
	}
	return nil
}

// solve runs the branch-and-bound on one model and describes the run.
func (o Options) solve(ctx context.Context, label string, f *formulation, search mip.Options) (mip.Result, model.Stage) {
	search.Engine, search.Workers, search.Gap, search.MaxNodes = lp.NewSparse, o.Workers, o.Gap, o.MaxNodes
	search.Tolerance, search.Pulse = f.Tolerance, o.Pulse
	if o.Gonum {
		search.Engine = lp.NewGonum
	}
	finite := func(x float64) float64 {
		if math.IsInf(x, 0) {
			return 0
		}
		return max(0, x)
	}
	if o.Progress != nil {
		search.Progress = func(r mip.Result) {
			o.Progress(model.Progress{Phase: label, Nodes: r.Nodes, Best: finite(r.Best), Bound: finite(r.Bound)})
		}
	}
	began := time.Now()
	result := mip.Solve(ctx, &f.Model, search)
	if search.Progress != nil {
		search.Progress(result)
	}
	stage := model.Stage{Name: label, Nodes: result.Nodes, Objective: finite(result.Best), Bound: finite(result.Bound), Seconds: time.Since(began).Seconds()}
	stage.Rows, stage.Columns = f.Size()
	return result, stage
}
