package otnplan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// session is one call of Solve: its clock, its best plan and its record.
type session struct {
	Options
	problem *problem.Problem
	// starts are the designs of Start and of the borrowed plan, in that order.
	starts   []*problem.Design
	began    time.Time
	deadline time.Time // zero if there is none
	// verifying is the time that one plan is expected to take to verify.
	verifying time.Duration

	// firstCost is that of the first plan, or 0 if it exceeds the limits.
	firstCost float64

	result *Result
	km     float64 // of its lightpaths
	bound  float64
	strain string // where the search's best attempt exceeds the limits
	run    model.Run
	trace  trace
	saved  checkpoints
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

// reserveTime brings the deadline forward by the time that verifying will take.
// Under best effort the verifier repeats the proofs about risk groups that the set-up has just made.
func (s *session) reserveTime(checking time.Duration) {
	const perLSP = 20 * time.Microsecond
	s.reserve(2*time.Millisecond + perLSP*time.Duration(len(s.problem.Demands)))
	if s.BestEffort && s.problem.HasGroups() {
		s.reserve(checking)
	}
}

func (s *session) reserve(more time.Duration) {
	s.verifying += more
	if !s.deadline.IsZero() {
		s.deadline = s.deadline.Add(-more)
	}
}

// share is partUntil for the run's deadline.
func (s *session) share(part float64) time.Time { return partUntil(s.deadline, part) }

// partUntil returns the moment at which a part of the time before a deadline is over, or zero if there is no deadline.
func partUntil(deadline time.Time, part float64) time.Time {
	if deadline.IsZero() {
		return deadline
	}
	return time.Now().Add(time.Duration(part * float64(time.Until(deadline))))
}

func (s *session) notef(format string, args ...any) {
	s.run.Notes = append(s.run.Notes, fmt.Sprintf(format, args...))
}

// noteIdleOptions tells of options and links that this run has no use for.
func (s *session) noteIdleOptions() {
	var tooLong []string
	for _, link := range s.problem.Instance.Links {
		if !s.problem.Instance.InReach(link) {
			tooLong = append(tooLong, link.Name())
		}
	}
	if len(tooLong) > 0 {
		s.notef("did not use %s beyond every reach: %s", text.Count(len(tooLong), "link"), text.List(tooLong, 4))
	}
	if s.Sharing == model.Shared && !s.problem.Shared {
		s.notef("sharing has no effect under scheme %s, which has no spare capacity", s.Scheme)
	}
	if s.Engine != FastestEngine && (s.Method == Heuristic || s.countsChanges()) {
		s.notef("the %s engine was not used: this run solves no linear program", s.Engine)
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
		p.Bound = max(p.Bound, s.bound)
		if s.result != nil && (p.Best == 0 || p.Best > s.cost()) {
			p.Best = s.cost()
		}
	}
	p.Best, p.Bound = math.Round(p.Best*1e6)/1e6, shorten(p.Bound)
	p.Seconds = s.seconds(elapsed)
	s.trace.add(p)
	p.Seconds = elapsed.Seconds()
	if s.Progress != nil {
		s.Progress(p)
	}
	s.checkpointIfDue()
}

// verified turns a solver's design into a verified plan.
func (s *session) verified(design *problem.Design) (*Result, error) {
	named := *design
	if s.Start != nil {
		named.Retired = nil
		for _, l := range s.Start.Lightpaths {
			named.Retired = append(named.Retired, l.ID)
		}
	}
	plan, audit, err := s.problem.Plan(&named)
	if err != nil {
		return nil, err
	}
	return &Result{Plan: plan, Audit: audit}, nil
}

// offer verifies a solver's design, if there is one, and keeps it if it is the cheapest so far, or as cheap and shorter.
func (s *session) offer(design *problem.Design) error {
	if design == nil {
		return nil
	}
	result, err := s.verified(design)
	if err != nil {
		return err
	}
	cost, km := result.Plan.Cost.Total, s.problem.Kilometres(design)
	if s.result == nil || cost < s.cost() || (cost == s.cost() && km < s.km) {
		s.result, s.km = result, km
	}
	return nil
}

// cost is that of the best plan so far, which must exist.
func (s *session) cost() float64 { return s.result.Plan.Cost.Total }

// enough returns the highest cost that the bound proves to be at most gap above the optimum.
func (s *session) enough(gap float64) float64 {
	cost := s.bound * (1 + gap)
	return cost + s.problem.Tolerance(cost)
}

func (s *session) raiseBound(bound float64) { s.bound = max(s.bound, s.problem.RoundUp(bound)) }

// certify writes into a plan its run, and what is proved about it.
func (s *session) certify(result *Result, stop model.Stop) error {
	plan := result.Plan
	run, cost := s.run, plan.Cost.Total
	run.Stop, run.Seconds, run.Trace = stop, s.seconds(time.Since(s.began)), s.trace.samples()
	run.Notes, run.Stages = slices.Clone(run.Notes), slices.Clone(run.Stages)
	exact := result.Audit.Parts.Total() // Cost.Total has only 13 digits
	switch {
	case s.bound > cost*(1+1e-6):
		return fmt.Errorf("internal error: the bound %v is above a valid plan's cost %v", s.bound, cost)
	case s.problem.Proves(s.bound, exact) && s.Approach == Joint:
		plan.Status, plan.LowerBound, run.Stop = model.Optimal, cost, model.StopProved
	default:
		plan.LowerBound = min(cost, shorten(s.bound))
		if s.Gap > 0 && cost <= s.enough(s.Gap) && s.Approach == Joint {
			run.Stop = model.StopGap
		}
	}
	if gap, known := plan.GapPercent(); known {
		run.GapPercent = &gap
	}
	plan.Run = &run
	return nil
}

// shorten rounds a bound down to six decimals, unless that would leave little of it.
func shorten(bound float64) float64 {
	const perUnit, lastBit = 1e6, 4e-16
	if bound < 1 {
		return bound
	}
	return math.Floor(bound*perUnit*(1+lastBit)) / perUnit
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
	if s.bound == 0 {
		s.quickBound(ctx)
	}
	if err := s.certify(s.result, s.run.Stop); err != nil {
		return nil, err
	}
	return s.result, nil
}
