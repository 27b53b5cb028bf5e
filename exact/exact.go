// Package exact proves what a network must cost. It solves a small one to
// optimality by branch-and-bound, and bounds a larger one by the linear relaxation.
//
// It has no search of its own. Beyond five or six nodes, give it a plan to beat from package heuristic:
// otherwise it starts from lightpaths that no two LSPs share, and may not get far from there.
package exact

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/otnplan/otnplan/exact/proof"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// Options steer Solve. The zero value plans under BRS for 10 seconds on all cores.
type Options struct {
	model.Policy
	// Incumbent is a plan to beat, which must be valid for the instance and the policy. The result is never dearer.
	Incumbent *model.Plan
	// Time limits the run, as does a deadline on the context. Zero means 10 seconds.
	Time time.Duration
	// Gap ends the run once the plan is proved to be at most this fraction above the optimum.
	Gap float64
	// Workers is the number of goroutines that solve. Zero means one per core.
	Workers int
	// Progress, if set, is called as the run goes on, never twice at once. It should return quickly.
	Progress func(model.Progress)
}

// Result is a verified plan, and what is proved about all plans.
type Result struct {
	// Plan has the status model.Optimal if none is cheaper.
	Plan *model.Plan
	// Bound is a cost below which no valid plan exists. It is also Plan.LowerBound.
	Bound float64
}

// Solve returns the cheapest plan that it finds, or else the incumbent, with a lower bound.
//
// If ctx ends, Solve soon returns what it has, with no error. Without a plan the error is a
// *model.ImpossibleError if it is proved that none exists, and matches model.ErrNotFound if not.
// Best effort gives an error that matches errors.ErrUnsupported.
// A panic comes back as an error. Solve is safe for concurrent use, and does not change the instance.
func Solve(ctx context.Context, instance *model.Instance, o Options) (*Result, error) {
	run := record.Options{
		Method: "exact/joint", ClosedForm: proof.ClosedForm, Policy: o.Policy, Start: o.Incumbent,
		Time: o.Time, Gap: o.Gap, Workers: o.Workers, Progress: o.Progress,
	}
	result, err := record.Run(ctx, instance, run, prove)
	if errors.Is(err, model.ErrNotFound) && o.Incumbent == nil {
		err = fmt.Errorf("%w; heuristic.Solve may find a plan to beat", err)
	}
	if err != nil {
		return nil, err
	}
	return &Result{Plan: result.Plan, Bound: result.Plan.LowerBound}, nil
}

// prove is branch-and-bound where that can get anywhere, and the relaxation elsewhere.
func prove(ctx context.Context, r *record.Record) error {
	const sizing = 0.2 // the share of the run in which the model's columns are counted
	if r.Start != nil && r.Best() == nil {
		return fmt.Errorf("the plan to beat is not a valid plan of this instance under scheme %s", r.Scheme)
	}
	defer func() { r.Stopped(r.StopReason(ctx, model.StopFinished)) }()
	err := proof.Check(r.Problem)
	if err != nil {
		return err
	}
	_ = r.Offer(r.WithSpectrum(r.Problem.Ungroomed())) // it may exceed the limits
	r.BoundInClosedForm(ctx)
	if r.Settled(ctx) {
		return nil
	}
	prover := proof.Prover{Record: r}
	columns, err := prover.Size(ctx, r.Share(sizing))
	if err != nil {
		return err
	}
	if r.Best() == nil && columns > proof.MaxColumns {
		return fmt.Errorf("%w; the model that could find one is too large", model.ErrNotFound)
	}
	if prover.CanProve(columns, r.Best() != nil) {
		err = prover.Prove(ctx, r.Deadline(), columns, 0)
		if !errors.Is(err, proof.ErrTooLarge) || r.Best() == nil {
			return err
		}
	}
	r.Notef("the joint model is too large, so no cheaper plan was sought and the bound is a relaxation's")
	prover.Tighten(ctx, proof.Effort{Share: 1, Stall: 1e-3}, r.Cost())
	return nil
}
