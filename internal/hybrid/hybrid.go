// Package hybrid gives the search and the proof their turns in one run. The
// schedule is in schedule.go; package record keeps what they achieve.
package hybrid

import (
	"context"
	"errors"

	"github.com/otnplan/otnplan/exact/proof"
	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// Schedule names an order of turns.
type Schedule int

// The schedules.
const (
	Auto Schedule = iota
	SearchOnly
	Joint
	Sequential
	Integrated
)

// Options steer Solve.
type Options struct {
	record.Options
	Schedule Schedule
	// ExchangeOnly and Changes are as in search.Options.
	ExchangeOnly bool
	Changes      *search.Changes
	// Engine names the simplex, if the user chose one.
	Engine string
	Gonum  bool
}

// Solve is one run.
func Solve(ctx context.Context, instance *model.Instance, o Options) (*record.Result, error) {
	o.ClosedForm = proof.ClosedForm
	o.Staged = o.Schedule == Sequential || o.Schedule == Integrated
	return record.Run(ctx, instance, o.Options, func(ctx context.Context, r *record.Record) error {
		s := &schedule{
			Record:   r,
			searcher: &search.Searcher{Record: r, ExchangeOnly: o.ExchangeOnly, Changes: o.Changes},
			prover:   &proof.Prover{Record: r, Gonum: o.Gonum, Shorten: search.Shorten},
			engine:   o.Engine,
		}
		return s.run(ctx, o.Schedule)
	})
}

// Adopt makes a plan for an instance of Options.Start, whose routes must serve it as they are. It searches for nothing, and is not interrupted.
// known is a lower bound for that instance, or 0.
func Adopt(ctx context.Context, instance *model.Instance, o Options, known float64) (*record.Result, error) {
	found := o.Start.Run
	o.ClosedForm, o.Time, o.Gap = proof.ClosedForm, 0, 0
	return record.Run(context.WithoutCancel(ctx), instance, o.Options, func(ctx context.Context, r *record.Record) error {
		if r.Best() == nil {
			return errors.New("internal error: a plan does not serve the traffic that it was made for")
		}
		r.RaiseBound(known)
		r.BoundInClosedForm(ctx)
		r.Stopped(found.Stop)
		r.AddGenerations(found.Generations)
		return nil
	})
}

// schedule is the two solvers of a run, and their record.
type schedule struct {
	*record.Record
	searcher *search.Searcher
	prover   *proof.Prover
	engine   string
}

func (s *schedule) run(ctx context.Context, which Schedule) error {
	changes := s.searcher.Changes
	if s.engine != "" && (which == SearchOnly || changes != nil) {
		s.Notef("the %s engine was not used: this run solves no linear program", s.engine)
	}
	turns := s.auto
	switch {
	case which == SearchOnly || len(s.Problem.Demands) == 0 || (changes != nil && changes.Max == 0):
		return s.searcher.Run(ctx)
	case s.Staged:
		return s.staged(ctx, which == Integrated)
	case which == Joint:
		err := proof.Check(s.Problem)
		if err != nil {
			return err
		}
		turns = s.joint
	}
	began, err := s.searcher.Begin(ctx) // a plan comes before anything else
	if !began {
		return err
	}
	return turns(ctx)
}

const tooLarge = "the joint model is too large for the time that it had, so the plan is the search's and the bound a relaxation's"

// noteSkippedProof tells a user who chose an engine why it did not run.
func (s *schedule) noteSkippedProof(cause error) {
	if s.engine == "" {
		return
	}
	reason := cause.Error()
	if errors.Is(cause, proof.ErrTooLarge) || !errors.Is(cause, errors.ErrUnsupported) {
		reason = "the joint model is too large for method auto"
	}
	s.Notef("the %s engine was not used, and no exact proof was tried: %s", s.engine, reason)
}
