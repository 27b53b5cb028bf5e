// Package proof proves things: it solves small networks to optimality by
// branch-and-bound, and runs the paper's staged integer programs.
//
// It works on the numbered problem, and is no part of the released API. Programs call exact.Solve or otnplan.Solve.
package proof

import (
	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// ErrTooLarge means that a model has too many candidate paths or columns to be built. It matches errors.ErrUnsupported.
var ErrTooLarge = ilp.ErrTooLarge

// Solver holds the engine, the limits and the callbacks of a branch-and-bound.
type Solver = ilp.Solver

// Options steer an exact run. Its time limit is the deadline of its context.
type Options struct {
	Solver
	// Improved, if set, receives each better valid design of a joint search as it is found.
	Improved func(design *problem.Design, cost float64)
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

// Check returns an error that matches errors.ErrUnsupported if the joint model does not cover the problem.
func Check(p *problem.Problem) error {
	if p.Policy.BestEffort {
		return ilp.Refusal("the exact models do not cover best effort; method auto gives a plan with a bound")
	}
	return nil
}

// checkStaged is Check for the paper's approaches.
func checkStaged(p *problem.Problem) error {
	if p.Beyond() != "" {
		return ilp.Refusal("the paper's staged approaches do not cover " + p.Beyond() + "; use approach joint")
	}
	return Check(p)
}
