package otnplan

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/bound"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/model"
)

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
	if len(s.problem.Demands) < fewestLSPs || s.Start != nil || s.problem.Optical() || ctx.Err() != nil {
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
