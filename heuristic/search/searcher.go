package search

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Searcher runs the searches of one run, and enters what they find in its record.
type Searcher struct {
	Record *record.Record
	// ExchangeOnly, Changes and Tuning are as in Options.
	ExchangeOnly bool
	Changes      *Changes
	Tuning       *Tuning
	// Interlude, if set, is called once, after the first round of the next search. It is given the cost of the
	// best design, or 0. It may raise the bound, and return a partial design such as a rounded relaxation.
	Interlude func(cost float64) *problem.Design

	search    *Search // the next to improve; nil if there was no time to set one up
	firstCost float64
}

// Run is the whole of a run that only searches.
func (s *Searcher) Run(ctx context.Context) error {
	began, err := s.Begin(ctx)
	if !began {
		return err
	}
	return s.Improve(ctx, s.Record.Deadline())
}

// Begin builds a first plan, and then the bound that takes no time. It reports false if there was no time for a plan.
func (s *Searcher) Begin(ctx context.Context) (bool, error) {
	r := s.Record
	s.search = s.construct(ctx)
	if s.search == nil {
		r.Stopped(r.StopReason(ctx, model.StopTime))
		return false, nil
	}
	r.BoundInClosedForm(ctx)
	design, cost := s.search.Best()
	s.firstCost = cost
	r.Improved(design, cost)
	if r.Problem.Optical() {
		err := r.OfferWithSpectrum(design)
		if err != nil {
			return false, err
		}
		cost = 0 // it counts once it has its slots
	}
	r.Report(model.Progress{Phase: "search", Best: cost})
	return true, nil
}

// FirstCost is that of the first plan, or 0 if it exceeds the limits.
func (s *Searcher) FirstCost() float64 { return s.firstCost }

// Improve searches until the deadline, or until its plan meets the bound. It follows Begin.
func (s *Searcher) Improve(ctx context.Context, deadline time.Time) error {
	if s.Record.Problem.Optical() {
		return s.improveWithOptics(ctx, deadline)
	}
	return s.Record.Offer(s.improve(ctx, deadline).Design)
}

// Restart gives the rest of the run to a new search.
func (s *Searcher) Restart(ctx context.Context) error {
	s.search = s.construct(ctx)
	if s.search == nil {
		return nil
	}
	return s.Improve(ctx, s.Record.Deadline())
}

// Suggest searches another problem until the deadline of ctx. It keeps the working routes of base, if there is one.
func (s *Searcher) Suggest(ctx context.Context, p *problem.Problem, base *problem.Design) *problem.Design {
	r := s.Record
	search := Construct(ctx, p, Options{ExchangeOnly: true, Start: base, SpareOnly: base != nil, Seed: r.Seed, Workers: r.Workers})
	if search == nil {
		return nil
	}
	deadline, _ := ctx.Deadline()
	return search.Improve(ctx, Limits{Deadline: deadline, Generations: r.Iterations}).Design
}

// construct sets up a search from the cheapest of the starting plans, or from nothing.
func (s *Searcher) construct(ctx context.Context) *Search {
	r := s.Record
	deadline := r.Deadline()
	if r.Best() == nil && !deadline.IsZero() {
		deadline = deadline.Add(r.Reserved()) // a plan that is verified late is better than none
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	options := s.options()
	if len(r.Starts) == 0 {
		return Construct(ctx, r.Problem, options)
	}
	var best *Search
	for _, start := range r.Starts {
		options.Start = start
		search := Construct(ctx, r.Problem, options)
		if costOf(search) < costOf(best) || best == nil {
			best = search
		}
	}
	return best
}

// options give each search of a run a seed of its own.
func (s *Searcher) options() Options {
	r := s.Record
	return Options{ExchangeOnly: s.ExchangeOnly, Changes: s.Changes, Tuning: s.Tuning, Seed: r.Seed + uint64(r.Generations())<<32, Workers: r.Workers}
}

// costOf returns that of a search's best valid design, or +Inf.
func costOf(search *Search) float64 {
	if search == nil {
		return math.Inf(1)
	}
	design, cost := search.Best()
	if design == nil {
		return math.Inf(1)
	}
	return cost
}

func (s *Searcher) interlude(cost float64) (enough float64, hint *problem.Design) {
	if s.Interlude != nil {
		hint = s.Interlude(cost)
		s.Interlude = nil
	}
	return s.Record.Enough(), hint
}

// improve is one call of Search.Improve, on the record.
func (s *Searcher) improve(ctx context.Context, deadline time.Time) Result {
	r := s.Record
	found := s.search.Improve(ctx, Limits{
		Deadline: deadline, Generations: r.Iterations, Enough: r.Enough(), Interlude: s.interlude,
		Progress: func(generation int, best *problem.Design, cost float64) {
			r.Improved(best, cost)
			r.Report(model.Progress{Phase: "search", Generation: r.Generations() + generation, Best: cost})
		},
	})
	r.Stopped(found.Stop)
	r.AddGenerations(found.Generations)
	r.Violation = found.Violation
	return found
}
