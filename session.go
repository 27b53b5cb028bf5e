package otnplan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// session is one call of Solve: its clock, its best plan and its record.
type session struct {
	Options
	problem  *problem.Problem
	began    time.Time
	deadline time.Time // zero if there is none

	result *Result
	bound  float64
	strain string // where the search's best attempt exceeds the limits
	run    model.Run
	trace  trace
}

func newSession(ctx context.Context, o Options) *session {
	s := &session{Options: o, began: time.Now(), run: model.Run{Method: string(o.Method) + "/" + string(o.Algorithm), Seed: o.Seed, Workers: o.Workers}}
	if o.Method == Exact {
		s.run.Method = string(o.Method) + "/" + string(o.Approach)
	}
	if o.Time > 0 {
		s.deadline = s.began.Add(o.Time)
	}
	if limit, ok := ctx.Deadline(); ok && (s.deadline.IsZero() || limit.Before(s.deadline)) {
		s.deadline = limit
	}
	return s
}

// until is context.WithDeadline, where the zero time means none.
func (s *session) until(ctx context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	if deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline)
}

// reserveTime brings the deadline forward by the time that verifying will take.
func (s *session) reserveTime() {
	const perLSP = 14 * time.Microsecond
	if !s.deadline.IsZero() {
		s.deadline = s.deadline.Add(-2*time.Millisecond - perLSP*time.Duration(len(s.problem.Demands)))
	}
}

// seconds is the time so far, as a plan records it.
func (s *session) seconds(elapsed time.Duration) float64 {
	if s.Iterations > 0 {
		return 0
	}
	return math.Round(elapsed.Seconds()*1e3) / 1e3
}

func (s *session) report(p model.Progress) {
	elapsed := time.Since(s.began)
	if !p.Staged() {
		if p.Bound = max(p.Bound, s.bound); s.result != nil && (p.Best == 0 || p.Best > s.cost()) {
			p.Best = s.cost()
		}
	}
	p.Best, p.Bound = math.Round(p.Best*1e6)/1e6, math.Floor(p.Bound*1e6+1e-3)/1e6
	p.Seconds = s.seconds(elapsed)
	s.trace.add(p)
	if p.Seconds = elapsed.Seconds(); s.Progress != nil {
		s.Progress(p)
	}
}

// offer verifies a solver's design, if there is one, and keeps it if it is the cheapest so far.
func (s *session) offer(design *problem.Design) error {
	if design == nil {
		return nil
	}
	if s.borrowedStart {
		for k := range design.Lightpaths {
			design.Lightpaths[k].ID = ""
		}
	} else if s.Start != nil {
		for _, l := range s.Start.Lightpaths {
			design.Retired = append(design.Retired, l.ID)
		}
	}
	plan, audit, err := s.problem.Plan(design)
	if err == nil && (s.result == nil || plan.Cost.Total < s.result.Plan.Cost.Total) {
		s.result = &Result{Plan: plan, Audit: audit}
	}
	return err
}

// cost is that of the best plan so far, which must exist.
func (s *session) cost() float64 { return s.result.Plan.Cost.Total }

// precision is the relative difference below which a cost and a bound are equal.
const precision = 1e-8

// within reports whether a cost is proved to be at most gap above the optimum.
func (s *session) within(cost, gap float64) bool { return cost <= s.bound*(1+gap+precision) }

// certify writes into the plan what is proved about it.
func (s *session) certify() error {
	plan := s.result.Plan
	switch {
	case s.bound > s.cost()*(1+1e-6):
		return fmt.Errorf("internal error: the bound %v is above a valid plan's cost %v", s.bound, s.cost())
	case s.within(s.cost(), 0) && s.Approach == Joint:
		plan.Status, plan.LowerBound, s.run.Stop = model.Optimal, s.cost(), model.StopProved
	default:
		plan.LowerBound = min(s.cost(), math.Floor(s.bound*1e6+1e-4)/1e6)
		if s.Gap > 0 && s.within(s.cost(), s.Gap) && s.Approach == Joint {
			s.run.Stop = model.StopGap
		}
	}
	if gap, known := plan.GapPercent(); known {
		s.run.GapPercent = &gap
	}
	return nil
}

func (s *session) finish(ctx context.Context) (*Result, error) {
	if math.IsInf(s.bound, 1) && s.result == nil {
		reason := "the exact solver has proved that no plan keeps the limits"
		if s.strain != "" {
			reason += "; the closest attempt needs " + s.strain
		}
		return nil, &model.ImpossibleError{Reasons: []string{reason}}
	}
	if s.result == nil {
		err := model.ErrNotFound
		if s.strain != "" {
			err = fmt.Errorf("%w; the closest attempt needs %s", err, s.strain)
		}
		if s.strain == "" && s.run.Generations == 0 && ctx.Err() == nil {
			err = fmt.Errorf("%w; a first plan for %d LSPs needs more time", err, len(s.problem.Demands))
		}
		if ctx.Err() != nil {
			err = fmt.Errorf("%w: %w", err, ctx.Err())
		}
		return nil, err
	}
	if s.run.Stop == model.StopInterrupted && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		s.run.Stop = model.StopTime
	}
	if err := s.certify(); err != nil {
		return nil, err
	}
	s.run.Seconds, s.run.Trace = s.seconds(time.Since(s.began)), s.trace.samples()
	s.result.Plan.Run = &s.run
	return s.result, nil
}

// trace keeps a bounded sample of a run's progress.
type trace struct {
	kept []model.Progress
	last model.Progress
}

func (t *trace) add(p model.Progress) {
	const limit = 80
	if p.Best != t.last.Best || p.Bound != t.last.Bound || p.Phase != t.last.Phase {
		t.kept = append(t.kept, p)
	}
	if t.last = p; len(t.kept) <= limit {
		return
	}
	// Drop the sample whose neighbours are closest, so that the rest spread out.
	position := func(p model.Progress) float64 {
		if p.Seconds > 0 {
			return p.Seconds
		}
		return float64(p.Generation + p.Nodes)
	}
	closest, width := 1, math.Inf(1)
	for i := 1; i < limit; i++ {
		if w := math.Abs(position(t.kept[i+1]) - position(t.kept[i-1])); w < width {
			closest, width = i, w
		}
	}
	t.kept = append(t.kept[:closest], t.kept[closest+1:]...)
}

func (t *trace) samples() []model.Progress {
	if len(t.kept) > 0 && t.kept[len(t.kept)-1] != t.last {
		return append(t.kept, t.last)
	}
	return t.kept
}
