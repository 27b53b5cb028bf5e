package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/internal/staged"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Prover runs the proofs of one run, and enters their bounds and plans in its record.
type Prover struct {
	Record *record.Record
	// Gonum chooses gonum's simplex.
	Gonum bool
	// Shorten, if set, takes kilometres off a design at no cost. The models know no lengths.
	Shorten func(context.Context, *problem.Problem, *problem.Design) *problem.Design
}

// Columns returns the size of the joint model, or the reason not to solve it: it
// is not covered, it has more than limit columns, or they were not counted by the deadline.
func (pr *Prover) Columns(ctx context.Context, deadline time.Time, limit int) (int, error) {
	p := pr.Record.Problem
	err := Check(p)
	if err != nil {
		return 0, err
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	return Columns(ctx, p, limit, pr.options())
}

// Size is Columns for a run that can do without lists of routes. A model that cannot be built has math.MaxInt columns.
func (pr *Prover) Size(ctx context.Context, deadline time.Time) (int, error) {
	columns, err := pr.Columns(ctx, deadline, MaxColumns)
	switch {
	case errors.Is(err, ErrTooLarge) && pr.Gonum:
		return 0, fmt.Errorf("%w, and far too large for the gonum engine", err)
	case errors.Is(err, ErrTooLarge) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled):
		return math.MaxInt, nil
	}
	return columns, err
}

// CanProve reports whether Prove is likely to get anywhere on a model of so many columns.
// Only a model that lists its routes can find a first plan, or prove that there is none.
func (pr *Prover) CanProve(columns int, hasPlan bool) bool {
	p := pr.Record.Problem
	return Branches(p) || ListsBetter(p, columns) || (!hasPlan && columns <= MaxColumns)
}

// Prove runs the joint branch-and-bound against the best plan so far. A maxNodes of 0 is no limit.
func (pr *Prover) Prove(ctx context.Context, deadline time.Time, columns, maxNodes int) error {
	r, options := pr.Record, pr.options()
	options.MaxNodes = maxNodes
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	var known *model.Audit
	if r.Best() != nil {
		known = r.Best().Audit
	}
	r.Save()
	var found Result
	var err error
	if known == nil || pr.Gonum || ListsBetter(r.Problem, columns) {
		found, err = Joint(ctx, r.Problem, known, options)
	} else {
		found = BranchAndPrice(ctx, r.Problem, known, options)
	}
	if err != nil {
		return err
	}
	r.RaiseBound(found.Bound)
	pr.enter(found.Stages, found.Notes)
	switch {
	case found.Design == nil:
		return nil
	case r.Problem.Optical(): // its slots are assigned again, to keep those of the starting plan
		return cmp.Or(r.Offer(r.WithSpectrum(found.Design)), r.Offer(found.Design))
	case pr.Shorten != nil: // a model is small, so this takes a moment
		return r.Offer(pr.Shorten(context.WithoutCancel(ctx), r.Problem, found.Design))
	}
	return r.Offer(found.Design)
}

// Suggest is a primal heuristic for a stage. It returns a good design or nil, and keeps the working routes of base, if there is one.
type Suggest = func(ctx context.Context, p *problem.Problem, base *problem.Design) *problem.Design

// Staged plans as the paper does, one integer program after another: the sequential approach, or the integrated one.
func (pr *Prover) Staged(ctx context.Context, integrated bool, suggest Suggest) error {
	const nodesPerIteration, recoveriesPerIteration, firstRecoveries = 100, 5, 20
	r := pr.Record
	err := checkStaged(r.Problem)
	if err != nil {
		return err
	}
	r.BoundInClosedForm(ctx)
	limited, cancel := clock.Until(ctx, r.Deadline())
	defer cancel()
	options, cutShort := staged.Options{Solver: pr.options().Solver, Suggest: suggest}, model.StopTime
	if r.Repeatable() {
		iterations := min(r.Iterations, math.MaxInt32/nodesPerIteration)
		options.MaxNodes = nodesPerIteration * iterations
		options.MaxRecoveries = firstRecoveries + recoveriesPerIteration*iterations
		cutShort = model.StopIterations
	}
	found, err := staged.Run(limited, r.Problem, integrated, options)
	if err != nil {
		return err
	}
	pr.enter(found.Stages, found.Notes)
	r.Stopped(r.StopReason(ctx, cutShort))
	if found.Complete {
		r.Stopped(model.StopFinished)
	}
	err = r.Offer(found.Design)
	if err == nil {
		r.Improved(found.Design, r.Cost())
		r.Save()
	}
	return err
}

func (pr *Prover) options() Options {
	r := pr.Record
	solver := Solver{Gonum: pr.Gonum, Workers: r.Workers, Gap: r.Gap, Progress: r.Report, Pulse: r.SaveIfDue}
	if r.Repeatable() {
		solver.Workers = 1 // parallel branch-and-bound depends on timing
	}
	return Options{Solver: solver, Improved: r.Improved}
}

func (pr *Prover) enter(stages []model.Stage, notes []string) {
	for _, stage := range stages {
		pr.Record.AddStage(stage)
	}
	for _, note := range notes {
		pr.Record.Notef("%s", note)
	}
}
