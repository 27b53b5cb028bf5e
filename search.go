package otnplan

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/bound"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// firstPlan builds a plan before anything else is done, and then the bound that
// takes no time. It returns nil if there was no time for a plan.
func (s *session) firstPlan(ctx context.Context) *heuristic.Search {
	search := s.construct(ctx)
	if search == nil {
		s.run.Stop = s.stopReason(ctx, model.StopTime)
		return nil
	}
	s.quickBound(ctx)
	design, cost := search.Best()
	s.firstCost = cost
	s.improved(design, cost)
	s.report(model.Progress{Phase: "search", Best: cost})
	return search
}

// construct sets up a search from the cheaper of the two starting plans, or from nothing.
func (s *session) construct(ctx context.Context) *heuristic.Search {
	ctx, cancel := clock.Until(ctx, s.deadline)
	defer cancel()
	options := s.searchOptions()
	var best *heuristic.Search
	for _, options.Start = range s.starts() {
		search := heuristic.Construct(ctx, s.problem, options)
		if firstCost(search) < firstCost(best) || best == nil {
			best = search
		}
	}
	return best
}

func (s *session) searchOptions() heuristic.Options {
	options := heuristic.Options{ExchangeOnly: s.Algorithm == Exchange, Seed: s.Seed + uint64(s.run.Generations)<<32, Workers: s.Workers}
	if s.countsChanges() {
		options.Changes = &heuristic.Changes{Max: *cmp.Or(s.MaxChanges, new(math.MaxInt)), Cost: s.ChangeCost}
	}
	return options
}

// starts returns the designs to begin from. A nil one stands for nothing.
func (s *session) starts() []*problem.Design {
	var designs []*problem.Design
	if s.Start != nil {
		designs = append(designs, s.problem.Design(s.Start))
	}
	if s.borrowed != nil {
		design := s.problem.Design(s.borrowed)
		for k := range design.Lightpaths {
			design.Lightpaths[k].ID = ""
		}
		designs = append(designs, design)
	}
	if len(designs) == 0 {
		return []*problem.Design{nil}
	}
	return designs
}

func firstCost(search *heuristic.Search) float64 {
	if search != nil {
		if design, cost := search.Best(); design != nil {
			return cost
		}
	}
	return math.Inf(1)
}

// improve runs a search until the deadline, and ends it early if its plan meets the bound.
func (s *session) improve(ctx context.Context, search *heuristic.Search, deadline time.Time) error {
	before := s.run.Generations
	found := search.Improve(ctx, heuristic.Limits{
		Deadline: deadline, Generations: s.Iterations, Enough: s.enough(s.Gap),
		Progress: func(generation int, best *problem.Design, cost float64) {
			s.improved(best, cost)
			s.report(model.Progress{Phase: "search", Generation: before + generation, Best: cost})
		},
	})
	s.run.Stop, s.run.Generations, s.strain = found.Stop, before+found.Generations, found.Strain
	return s.offer(found.Design)
}

// suggest lends the search to a stage, until the deadline of ctx.
func (s *session) suggest(ctx context.Context, p *problem.Problem, base *problem.Design) *problem.Design {
	search := heuristic.Construct(ctx, p, heuristic.Options{
		ExchangeOnly: true, Start: base, SpareOnly: base != nil, Seed: s.Seed, Workers: s.Workers,
	})
	if search == nil {
		return nil
	}
	deadline, _ := ctx.Deadline()
	return search.Improve(ctx, heuristic.Limits{Deadline: deadline, Generations: s.Iterations}).Design
}

// quickBound works out the closed-form bound. It gets a moment even in a run that is over, so that every plan has a bound.
func (s *session) quickBound(ctx context.Context) {
	const moment = 30 * time.Millisecond
	deadline := s.deadline
	if ctx.Err() != nil || (!deadline.IsZero() && time.Until(deadline) < moment) {
		ctx, deadline = context.WithoutCancel(ctx), time.Now().Add(moment)
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	s.raiseBound(bound.Quick(ctx, s.problem))
}

// boundEffort is what a run spends on its bound, unless that stalls sooner.
type boundEffort struct {
	share float64 // of the run
	stall float64
}

// The efforts of a run that is after a plan, and of one that is after a proof.
var (
	brief    = boundEffort{share: 0.09, stall: 2e-3}
	thorough = boundEffort{share: 0.6, stall: 1e-3}
)

// tightenBound raises the bound by the linear relaxation.
func (s *session) tightenBound(ctx context.Context, effort boundEffort) bound.Result {
	const workPerIteration = 5e7 // of a whole run, in nanoseconds
	e := bound.Effort{Workers: s.Workers, Stall: effort.stall, Enough: math.Inf(1)}
	e.Work = effort.share * workPerIteration * float64(s.Iterations)
	if s.firstCost > 0 {
		e.Enough = s.firstCost / (1 + s.Gap)
	}
	reported := time.Now()
	e.Progress = func(proved float64) {
		s.raiseBound(proved)
		if s.Iterations == 0 && time.Since(reported) > time.Second/4 {
			reported = time.Now()
			s.report(model.Progress{Phase: "bound", Best: s.firstCost})
		}
	}
	deadline := s.deadline
	if !deadline.IsZero() {
		allowed := time.Duration(effort.share * float64(deadline.Sub(s.began)))
		deadline = time.Now().Add(min(allowed, time.Until(deadline)*9/10))
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	result := bound.Tighten(ctx, s.problem, e)
	s.raiseBound(result.Bound)
	return result
}

// follow returns a search that starts from the rounded relaxation, or the given one if that would not help.
// A small plan is annealed from so hot a start that it forgets where it began.
func (s *session) follow(ctx context.Context, relaxed bound.Result, search *heuristic.Search) (*heuristic.Search, error) {
	const fewestLSPs = 500
	if len(s.problem.Demands) < fewestLSPs || s.Start != nil || ctx.Err() != nil {
		return search, nil
	}
	options := s.searchOptions()
	options.Start = relaxed.Rounded()
	if options.Start == nil {
		return search, nil
	}
	ctx, cancel := clock.Until(ctx, s.share(0.2))
	defer cancel()
	rounded := heuristic.Construct(ctx, s.problem, options)
	cost := firstCost(rounded)
	switch {
	case math.IsInf(cost, 1):
		return search, nil
	case cost <= firstCost(search):
		return rounded, nil
	}
	// Even a dearer start ends cheaper. The first plan is kept in case the run ends early.
	design, _ := search.Best()
	return rounded, s.offer(design)
}
