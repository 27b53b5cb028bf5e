package otnplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// smallModel is the most columns of a joint model that Auto tries to solve.
const smallModel = 5_000

// auto is the hybrid: on a small network search, proof and more search; on a larger one a bound and search.
func (s *session) auto(ctx context.Context) error {
	if s.countsChanges() {
		return s.boundAndSearch(ctx)
	}
	columns, err := s.jointColumns(ctx, smallModel)
	if err != nil {
		return s.boundAndSearch(ctx)
	}
	if err := s.search(ctx, s.incumbentTime(0.3, columns)); err != nil || s.settled(ctx) {
		return err
	}
	options := s.exactOptions()
	if s.Iterations > 0 {
		options.MaxNodes = 1000
	}
	if err := s.prove(ctx, s.share(0.75), options); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if s.settled(ctx) || s.Iterations > 0 {
		s.run.Stop = s.stopReason(ctx, model.StopIterations)
		return nil
	}
	return s.search(ctx, s.deadline)
}

// joint is the exact method: a short search for an incumbent, then branch-and-bound.
func (s *session) joint(ctx context.Context) error {
	columns, err := s.jointColumns(ctx, exact.MaxColumns)
	if errors.Is(err, exact.ErrTooLarge) && s.Engine == GonumEngine {
		return fmt.Errorf("%w, and far too large for the gonum engine", err)
	}
	if err == nil {
		if columns > smallModel {
			s.tightenBound(ctx)
		}
		if err := s.search(ctx, s.incumbentTime(0.15, columns)); err != nil || s.settled(ctx) {
			return err
		}
		err = s.prove(ctx, s.deadline, s.exactOptions())
		s.run.Stop = s.stopReason(ctx, model.StopFinished)
	}
	if errors.Is(err, exact.ErrTooLarge) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		s.run.Notes = append(s.run.Notes, "the joint model is too large for the time that it had, so the plan is the search's and the bound a relaxation's")
		return s.boundAndSearch(ctx)
	}
	return err
}

// staged runs one of the paper's approaches.
func (s *session) staged(ctx context.Context) error {
	if err := exact.Check(s.problem.Policy); err != nil {
		return err
	}
	limited, cancel := s.until(ctx, s.deadline)
	defer cancel()
	options := s.exactOptions()
	if s.Iterations > 0 {
		options.MaxNodes = 100 * s.Iterations
	}
	options.Suggest = s.suggest
	found, err := exact.Staged(limited, s.problem, s.Approach == Integrated, options)
	if err != nil {
		return err
	}
	switch s.absorb(found); {
	case found.Complete:
		s.run.Stop = model.StopFinished
	case s.Iterations > 0:
		s.run.Stop = s.stopReason(ctx, model.StopIterations)
	default:
		s.run.Stop = s.stopReason(ctx, model.StopTime) // a stage used up its share
	}
	s.tightenBound(ctx)
	return s.offer(found.Design)
}

// suggest lends the search to a stage, until the deadline of ctx.
func (s *session) suggest(ctx context.Context, p *problem.Problem, base *problem.Design) *problem.Design {
	deadline, _ := ctx.Deadline()
	return heuristic.Search(ctx, p, heuristic.Options{
		ExchangeOnly: true, Start: base, SpareOnly: base != nil, Deadline: deadline, Generations: s.Iterations, Seed: s.Seed, Workers: s.Workers,
	}).Design
}

func (s *session) boundAndSearch(ctx context.Context) error {
	s.tightenBound(ctx)
	return s.search(ctx, s.deadline)
}

// search runs the heuristic, and ends it early if its plan meets the bound.
func (s *session) search(ctx context.Context, deadline time.Time) error {
	before := s.run.Generations
	options := heuristic.Options{
		ExchangeOnly: s.Algorithm == Exchange, Deadline: deadline, Generations: s.Iterations, Seed: s.Seed + uint64(before)<<32, Workers: s.Workers,
		Enough: s.bound * (1 + s.Gap + precision),
		Progress: func(generation int, best float64) {
			s.report(model.Progress{Phase: "search", Generation: before + generation, Best: best})
		},
	}
	if s.Start != nil {
		options.Start = s.problem.Design(s.Start)
	}
	if s.countsChanges() {
		options.Changes = &heuristic.Changes{Max: *cmp.Or(s.MaxChanges, new(math.MaxInt)), Cost: s.ChangeCost}
	}
	found := heuristic.Search(ctx, s.problem, options)
	s.run.Stop, s.run.Generations, s.strain = found.Stop, before+found.Generations, found.Strain
	return s.offer(found.Design)
}

// tightenBound spends at most a tenth of the run on the Lagrangian bound.
func (s *session) tightenBound(ctx context.Context) {
	const workPerSecond, workPerIteration = 4e8, 2e6
	deadline, work := s.deadline, workPerIteration*float64(s.Iterations)
	if s.Iterations == 0 {
		allowed := min(s.deadline.Sub(s.began)/10, time.Until(s.deadline)) * 9 / 10
		deadline, work = time.Now().Add(allowed), workPerSecond*allowed.Seconds()
	}
	ctx, cancel := s.until(ctx, deadline)
	defer cancel()
	s.bound = max(s.bound, exact.LagrangianBound(ctx, s.problem, work, s.bound))
}

// jointColumns returns the size of the joint model, or the reason not to solve it.
func (s *session) jointColumns(ctx context.Context, limit int) (int, error) {
	if err := exact.Check(s.problem.Policy); err != nil {
		return 0, err
	}
	ctx, cancel := s.until(ctx, s.share(0.2))
	defer cancel()
	return exact.Columns(ctx, s.problem, limit, s.exactOptions())
}

// prove runs the joint branch-and-bound against the best plan so far.
func (s *session) prove(ctx context.Context, deadline time.Time, options exact.Options) error {
	ctx, cancel := s.until(ctx, deadline)
	defer cancel()
	var known *model.Audit
	if s.result != nil {
		known = s.result.Audit
	}
	found, err := exact.Joint(ctx, s.problem, known, options)
	if err != nil {
		return err
	}
	s.absorb(found)
	return s.offer(found.Design)
}

func (s *session) exactOptions() exact.Options {
	options := exact.Options{Gonum: s.Engine == GonumEngine, Workers: s.Workers, Gap: s.Gap, Progress: s.report}
	if s.Iterations > 0 {
		// Parallel branch-and-bound depends on timing, and so would its rows in the plan's trace.
		options.Workers, options.MaxNodes = 1, math.MaxInt
	}
	return options
}

func (s *session) absorb(found exact.Result) {
	s.bound, s.run.Notes = max(s.bound, found.Bound), append(s.run.Notes, found.Notes...)
	for _, stage := range found.Stages {
		stage.Seconds = s.seconds(time.Duration(stage.Seconds * float64(time.Second)))
		s.run.Stages, s.run.Nodes = append(s.run.Stages, stage), s.run.Nodes+stage.Nodes
	}
}

// share returns the moment at which that share of the remaining time is over.
// A run limited by iterations is not divided by the clock.
func (s *session) share(part float64) time.Time {
	if s.Iterations > 0 {
		return s.deadline
	}
	return time.Now().Add(time.Duration(part * float64(time.Until(s.deadline))))
}

// incumbentTime is the end of a search before a proof. A small network needs only a moment.
func (s *session) incumbentTime(part float64, columns int) time.Time {
	end, enough := s.share(part), time.Now().Add(50*time.Millisecond+time.Duration(columns)*300*time.Microsecond)
	if s.Iterations == 0 && enough.Before(end) {
		return enough
	}
	return end
}

// settled reports whether there is nothing more to do.
func (s *session) settled(ctx context.Context) bool {
	return ctx.Err() != nil || math.IsInf(s.bound, 1) || (s.result != nil && s.within(s.cost(), s.Gap))
}

func (s *session) stopReason(ctx context.Context, otherwise model.Stop) model.Stop {
	switch {
	case ctx.Err() != nil:
		return model.StopInterrupted
	case !s.deadline.IsZero() && !time.Now().Before(s.deadline):
		return model.StopTime
	}
	return otherwise
}
