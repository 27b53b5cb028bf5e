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
	search, err := s.firstPlan(ctx)
	if search == nil {
		return err
	}
	return s.improve(ctx, search, s.deadline)
}

// auto is the hybrid: on a small network search, proof and more search; on a larger one a bound and search.
func (s *session) auto(ctx context.Context) error {
	search, err := s.firstPlan(ctx)
	if search == nil {
		return err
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
	if err := exact.Check(s.problem); err != nil {
		return err
	}
	search, err := s.firstPlan(ctx)
	if search == nil {
		return err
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
	if err := exact.CheckStaged(s.problem); err != nil {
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

// settled reports whether there is nothing more to do.
func (s *session) settled(ctx context.Context) bool {
	return ctx.Err() != nil || math.IsInf(s.bound, 1) || (s.result != nil && s.cost() <= s.enough(s.Gap))
}

func (s *session) overdue() bool { return !s.deadline.IsZero() && !time.Now().Before(s.deadline) }

func (s *session) stopReason(ctx context.Context, otherwise model.Stop) model.Stop {
	switch {
	case ctx.Err() != nil:
		return model.StopInterrupted
	case s.overdue():
		return model.StopTime
	}
	return otherwise
}
