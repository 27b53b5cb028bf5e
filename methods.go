package otnplan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/model"
)

// smallModel is the most columns of a joint model that Auto tries to solve.
const smallModel = 5_000

// heuristic is the search alone.
func (s *session) heuristic(ctx context.Context) error {
	search := s.firstPlan(ctx)
	if search == nil {
		return nil
	}
	return s.improve(ctx, search, s.deadline)
}

// auto is the hybrid: on a small network search, proof and more search; on a larger one a bound and search.
func (s *session) auto(ctx context.Context) error {
	search := s.firstPlan(ctx)
	if search == nil {
		return nil
	}
	if s.countsChanges() {
		return s.boundAndImprove(ctx, search, brief)
	}
	columns, err := s.jointColumns(ctx, smallModel)
	if err != nil {
		s.noteSkippedProof(err)
		return s.boundAndImprove(ctx, search, brief)
	}
	if err := s.improve(ctx, search, s.incumbentTime(0.3, columns)); err != nil || s.settled(ctx) {
		return err
	}
	searched := s.run.Stop == model.StopIterations
	options := s.exactOptions()
	if s.Iterations > 0 {
		options.MaxNodes = 1000
	}
	err = s.prove(ctx, s.share(0.75), columns, options)
	if errors.Is(err, errors.ErrUnsupported) {
		s.noteSkippedProof(err)
	} else if err != nil {
		return err
	}
	if s.settled(ctx) || searched || s.deadline.IsZero() {
		s.run.Stop = s.stopReason(ctx, model.StopIterations)
		return nil
	}
	return s.searchAgain(ctx)
}

// noteSkippedProof tells a user who chose an engine why it did not run.
func (s *session) noteSkippedProof(cause error) {
	if s.Engine == FastestEngine {
		return
	}
	reason := cause.Error()
	if errors.Is(cause, exact.ErrTooLarge) || !errors.Is(cause, errors.ErrUnsupported) {
		reason = "the joint model is too large for method auto"
	}
	s.notef("the %s engine was not used, and no exact proof was tried: %s", s.Engine, reason)
}

// searchAgain gives the rest of the time to a new search.
func (s *session) searchAgain(ctx context.Context) error {
	search := s.construct(ctx)
	if search == nil {
		return nil
	}
	return s.improve(ctx, search, s.deadline)
}

// joint is the exact method: a short search for an incumbent, then branch-and-bound.
// Where that would get nowhere, the relaxation has the run until it stalls.
func (s *session) joint(ctx context.Context) error {
	const tooLarge = "the joint model is too large for the time that it had, so the plan is the search's and the bound a relaxation's"
	if err := exact.Check(s.problem.Policy); err != nil {
		return err
	}
	search := s.firstPlan(ctx)
	if search == nil {
		return nil
	}
	columns, err := s.jointColumns(ctx, exact.MaxColumns)
	switch {
	case errors.Is(err, exact.ErrTooLarge) && s.Engine == GonumEngine:
		return fmt.Errorf("%w, and far too large for the gonum engine", err)
	case errors.Is(err, exact.ErrTooLarge) || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled):
		columns = math.MaxInt
	case err != nil:
		return err
	}
	// Only a model that lists its routes can find a plan where the search has none, or prove that there is none.
	needsModel := s.firstCost == 0 && columns <= exact.MaxColumns
	if !exact.Branches(s.problem) && !exact.ListsBetter(s.problem, columns) && !needsModel {
		s.notef(tooLarge)
		return s.boundAndImprove(ctx, search, thorough)
	}
	if columns > smallModel {
		s.tightenBound(ctx, brief)
	}
	if err := s.improve(ctx, search, s.incumbentTime(0.15, columns)); err != nil || s.settled(ctx) {
		return err
	}
	options, otherwise := s.exactOptions(), model.StopFinished
	if s.Iterations > 0 {
		const columnsPerIteration, fewest, most = 10_000_000, 20, 20_000 // a node's work grows with the model
		options.MaxNodes = min(s.Iterations, math.MaxInt32/most) * min(most, max(fewest, columnsPerIteration/max(1, columns)))
		otherwise = model.StopIterations
	}
	err = s.prove(ctx, s.deadline, columns, options)
	s.run.Stop = s.stopReason(ctx, otherwise)
	if errors.Is(err, exact.ErrTooLarge) && s.Engine != GonumEngine {
		s.notef(tooLarge)
		return s.searchAgain(ctx)
	}
	return err
}

// staged runs one of the paper's approaches.
func (s *session) staged(ctx context.Context) error {
	if err := exact.Check(s.problem.Policy); err != nil {
		return err
	}
	s.quickBound(ctx)
	limited, cancel := clock.Until(ctx, s.deadline)
	defer cancel()
	options := s.exactOptions()
	if s.Iterations > 0 {
		const nodesPerIteration, recoveriesPerIteration, firstRecoveries = 100, 5, 20
		iterations := min(s.Iterations, math.MaxInt32/nodesPerIteration)
		options.MaxNodes, options.MaxRecoveries = nodesPerIteration*iterations, firstRecoveries+recoveriesPerIteration*iterations
	}
	options.Suggest = s.suggest
	found, err := exact.Staged(limited, s.problem, s.Approach == Integrated, options)
	if err != nil {
		return err
	}
	s.absorb(found)
	switch {
	case found.Complete:
		s.run.Stop = model.StopFinished
	case s.Iterations > 0:
		s.run.Stop = s.stopReason(ctx, model.StopIterations)
	default:
		s.run.Stop = s.stopReason(ctx, model.StopTime) // a stage used up its share
	}
	if err := s.offer(found.Design); err != nil {
		return err
	}
	s.improved(found.Design, s.cost())
	s.checkpoint()
	s.tightenBound(ctx, brief)
	return nil
}

func (s *session) boundAndImprove(ctx context.Context, search *heuristic.Search, effort boundEffort) error {
	search, err := s.follow(ctx, s.tightenBound(ctx, effort), search)
	if err != nil {
		return err
	}
	return s.improve(ctx, search, s.deadline)
}

// jointColumns returns the size of the joint model, or the reason not to solve it.
func (s *session) jointColumns(ctx context.Context, limit int) (int, error) {
	if err := exact.Check(s.problem.Policy); err != nil {
		return 0, err
	}
	ctx, cancel := clock.Until(ctx, s.share(0.2))
	defer cancel()
	return exact.Columns(ctx, s.problem, limit, s.exactOptions())
}

// prove runs the joint branch-and-bound against the best plan so far.
func (s *session) prove(ctx context.Context, deadline time.Time, columns int, options exact.Options) error {
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	var known *model.Audit
	if s.result != nil {
		known = s.result.Audit
	}
	s.checkpoint()
	var found exact.Result
	var err error
	if known == nil || options.Gonum || exact.ListsBetter(s.problem, columns) {
		found, err = exact.Joint(ctx, s.problem, known, options)
	} else {
		found = exact.BranchAndPrice(ctx, s.problem, known, options)
	}
	if err != nil {
		return err
	}
	s.absorb(found)
	if found.Design == nil {
		return nil
	}
	// The solver knows no lengths. Its models are small, so this takes a moment.
	return s.offer(heuristic.Shorten(context.WithoutCancel(ctx), s.problem, found.Design))
}

func (s *session) exactOptions() exact.Options {
	options := exact.Options{
		Solver:   exact.Solver{Gonum: s.Engine == GonumEngine, Workers: s.Workers, Gap: s.Gap, Progress: s.report, Pulse: s.checkpointIfDue},
		Improved: s.improved,
	}
	if s.Iterations > 0 {
		// Parallel branch-and-bound depends on timing, and so would its rows in the plan's trace.
		options.Workers = 1
	}
	return options
}

func (s *session) absorb(found exact.Result) {
	s.raiseBound(found.Bound)
	s.run.Notes = append(s.run.Notes, found.Notes...)
	for _, stage := range found.Stages {
		stage.Seconds = s.seconds(time.Duration(stage.Seconds * float64(time.Second)))
		s.run.Stages, s.run.Nodes = append(s.run.Stages, stage), s.run.Nodes+stage.Nodes
	}
}

// incumbentTime is the end of a search before a proof. A small network needs only a moment.
func (s *session) incumbentTime(part float64, columns int) time.Time {
	lsps := len(s.problem.Demands)
	needed := min(time.Duration(min(columns, exact.MaxColumns))*300*time.Microsecond, time.Duration(lsps*lsps)*4*time.Millisecond)
	end, enough := s.share(part), time.Now().Add(50*time.Millisecond+needed)
	if s.Iterations == 0 && enough.Before(end) {
		return enough
	}
	return end
}

// settled reports whether there is nothing more to do.
func (s *session) settled(ctx context.Context) bool {
	return ctx.Err() != nil || math.IsInf(s.bound, 1) || (s.result != nil && s.cost() <= s.enough(s.Gap))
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
