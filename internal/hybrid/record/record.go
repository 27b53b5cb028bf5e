// Package record keeps what one run has achieved: its best verified plan, its bound, its trace and its checkpoints.
// A solver offers designs and raises the bound. The record knows no solver.
package record

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Result is a verified plan, with what the verifier found.
type Result struct {
	Plan  *model.Plan
	Audit *model.Audit
}

// Record is the state of one run. It is for one goroutine at a time.
type Record struct {
	Options
	Timer
	Problem *problem.Problem
	// Starts are the designs of Start and of Borrowed, in that order.
	Starts []*problem.Design
	// Violation says where the search's best attempt exceeds the limits, if it does.
	Violation string

	best  *Result
	km    float64 // of its lightpaths
	bound float64
	run   model.Run
	trace trace
	saved checkpoints
}

// Best returns the best plan so far, or nil.
func (r *Record) Best() *Result { return r.best }

// Cost is that of the best plan, or +Inf if there is none.
func (r *Record) Cost() float64 {
	if r.best == nil {
		return math.Inf(1)
	}
	return r.best.Plan.Cost.Total
}

// Offer verifies a design, if there is one, and keeps it if it is the cheapest so far, or as cheap and shorter.
func (r *Record) Offer(design *problem.Design) error {
	if design == nil {
		return nil
	}
	result, err := r.verified(design)
	if err != nil {
		return err
	}
	cost, km := result.Plan.Cost.Total, r.Problem.Kilometres(design)
	if cost < r.Cost() || (cost == r.Cost() && km < r.km) {
		r.best, r.km = result, km
	}
	return nil
}

func (r *Record) verified(design *problem.Design) (*Result, error) {
	named := *design
	if r.Start != nil {
		named.Retired = nil
		for _, l := range r.Start.Lightpaths {
			named.Retired = append(named.Retired, l.ID)
		}
	}
	plan, audit, err := r.Problem.Plan(&named)
	if err != nil {
		return nil, err
	}
	return &Result{Plan: plan, Audit: audit}, nil
}

// RaiseBound takes a proved lower bound. +Inf says that no plan exists.
func (r *Record) RaiseBound(bound float64) { r.bound = max(r.bound, r.Problem.RoundUp(bound)) }

// BoundInClosedForm raises the bound by Options.ClosedForm. That gets a moment even in a run that is over.
func (r *Record) BoundInClosedForm(ctx context.Context) {
	const moment = 30 * time.Millisecond
	if r.ClosedForm == nil {
		return
	}
	deadline := r.deadline
	if ctx.Err() != nil || r.Within(moment) {
		ctx, deadline = context.WithoutCancel(ctx), time.Now().Add(moment)
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	r.RaiseBound(r.ClosedForm(ctx, r.Problem))
}

// Enough returns the highest cost that the bound proves to be within Gap of the optimum.
func (r *Record) Enough() float64 {
	cost := r.bound * (1 + r.Gap)
	if r.countsPurchase() {
		cost = r.bound + max(0, r.bound-r.Problem.Sunk)*r.Gap/(1-r.Gap)
	}
	return cost + r.Problem.Tolerance(cost)
}

// BoundFor is the opposite of Enough: the least bound that would prove a cost to be within Gap.
func (r *Record) BoundFor(cost float64) float64 {
	if r.countsPurchase() {
		return cost - r.Gap*(cost-r.Problem.Sunk)
	}
	return cost / (1 + r.Gap)
}

// countsPurchase reports whether gaps are shares of the purchase.
func (r *Record) countsPurchase() bool { return len(r.Problem.Instance.Installed) > 0 }

// Settled reports whether there is nothing more to do.
func (r *Record) Settled(ctx context.Context) bool {
	return ctx.Err() != nil || math.IsInf(r.bound, 1) || r.Cost() <= r.Enough()
}

// certify writes into a plan its run, and what is proved about it.
func (r *Record) certify(result *Result, stop model.Stop) error {
	plan := result.Plan
	run, cost := r.run, plan.Cost.Total
	run.Stop, run.Seconds, run.Trace = stop, r.seconds(time.Since(r.began)), r.trace.samples()
	run.Notes, run.Stages = slices.Clone(run.Notes), slices.Clone(run.Stages)
	unrounded := result.Audit.Parts.Total() // Cost.Total has only 13 digits
	switch {
	case r.bound > cost*(1+1e-6):
		return fmt.Errorf("internal error: the bound %v is above a valid plan's cost %v", r.bound, cost)
	case r.Problem.Proves(r.bound, unrounded) && !r.Staged:
		plan.Status, plan.LowerBound, run.Stop = model.Optimal, cost, model.StopProved
	default:
		plan.LowerBound = min(cost, roundDown(r.bound))
		if r.Gap > 0 && cost <= r.Enough() && !r.Staged {
			run.Stop = model.StopGap
		}
	}
	gap, known := plan.GapPercent()
	if known {
		run.GapPercent = &gap
	}
	plan.Run = &run
	return nil
}

// roundDown cuts a bound to six decimals, unless that would leave little of it.
func roundDown(bound float64) float64 {
	const perUnit, lastBit = 1e6, 4e-16
	if bound < 1 {
		return bound
	}
	return math.Floor(bound*perUnit*(1+lastBit)) / perUnit
}
