package otnplan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// firstPlan builds a plan before anything else is done, and then the bound that
// takes no time. It returns nil if there was no time for a plan.
func (s *session) firstPlan(ctx context.Context) (*heuristic.Search, error) {
	search := s.construct(ctx)
	if search == nil {
		s.run.Stop = s.stopReason(ctx, model.StopTime)
		return nil, nil
	}
	s.quickBound(ctx)
	design, cost := search.Best()
	s.firstCost = cost
	s.improved(design, cost)
	if s.problem.Optical() {
		if err := s.secure(design); err != nil {
			return nil, err
		}
		cost = 0 // it counts once it is lit
	}
	s.report(model.Progress{Phase: "search", Best: cost})
	return search, nil
}

// construct sets up a search from the cheaper of the two starting plans, or from nothing.
func (s *session) construct(ctx context.Context) *heuristic.Search {
	deadline := s.deadline
	if s.result == nil && !deadline.IsZero() {
		deadline = deadline.Add(s.verifying) // a plan that is verified late is better than none
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	options := s.searchOptions()
	if len(s.starts) == 0 {
		return heuristic.Construct(ctx, s.problem, options)
	}
	var best *heuristic.Search
	for _, options.Start = range s.starts {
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

// keepStarts numbers the plans to begin from. One that is valid for this instance as it stands is the first result.
func (s *session) keepStarts() error {
	if s.Start != nil {
		if _, err := model.Verify(s.Start); err != nil {
			return fmt.Errorf("the starting plan: %w", err)
		}
		s.starts = append(s.starts, s.problem.Design(s.Start))
	}
	if s.borrowed != nil {
		design := s.problem.Design(s.borrowed)
		for k := range design.Lightpaths {
			design.Lightpaths[k].ID = ""
		}
		s.starts = append(s.starts, design)
	}
	for _, design := range s.starts {
		if design.Whole() {
			_ = s.offer(design) // it need not be valid for this instance
		}
	}
	return nil
}

// firstStart returns the first design to begin from, or nil.
func (s *session) firstStart() *problem.Design {
	if len(s.starts) == 0 {
		return nil
	}
	return s.starts[0]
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
	if s.problem.Optical() {
		return s.improveWithOptics(ctx, search, deadline)
	}
	return s.offer(s.search(ctx, search, deadline).Design)
}

// search is one call of Improve, with its record.
func (s *session) search(ctx context.Context, search *heuristic.Search, deadline time.Time) heuristic.Result {
	before := s.run.Generations
	found := search.Improve(ctx, heuristic.Limits{
		Deadline: deadline, Generations: s.Iterations, Enough: s.enough(s.Gap),
		Progress: func(generation int, best *problem.Design, cost float64) {
			s.improved(best, cost)
			s.report(model.Progress{Phase: "search", Generation: before + generation, Best: cost})
		},
	})
	s.run.Stop, s.run.Generations, s.strain = found.Stop, before+found.Generations, found.Strain
	return found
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
