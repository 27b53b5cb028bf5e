package hybrid

import (
	"context"
	"errors"

	"github.com/otnplan/otnplan/exact/proof"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Shares of the time that is left when a step begins.
const (
	sizing            = 0.2  // counting the columns of the joint model
	searchBeforeAuto  = 0.3  // at most: see searchTime
	searchBeforeExact = 0.15 // likewise
	proofInAuto       = 0.75
)

// What the relaxation gets in a run that is after a plan, and in one that is after a proof.
var (
	brief    = proof.Effort{Share: 0.09, Stall: 2e-3}
	thorough = proof.Effort{Share: 0.6, Stall: 1e-3}
)

// smallModel is the most columns of a joint model that auto tries to solve by listing its routes.
const smallModel = 5_000

// auto is search, proof and more search on a small network, and search with a bound between its rounds on a larger one.
func (s *schedule) auto(ctx context.Context) error {
	if s.searcher.Changes != nil { // no model covers them
		return s.boundAndSearch(ctx, brief)
	}
	columns, err := s.prover.Columns(ctx, s.Share(sizing), smallModel)
	if errors.Is(err, proof.ErrTooLarge) && proof.BranchesSoon(s.Problem) && !s.prover.Gonum {
		columns, err = proof.MaxColumns+1, nil
	}
	if err != nil {
		s.noteSkippedProof(err)
		return s.boundAndSearch(ctx, brief)
	}
	err = s.searcher.Improve(ctx, s.searchTime(searchBeforeAuto, columns))
	if err != nil || s.Settled(ctx) {
		return err
	}
	searchIsDone := s.LastStop() == model.StopIterations || s.Deadline().IsZero()
	err = s.prover.Prove(ctx, s.Share(proofInAuto), columns, s.nodesInAuto(columns))
	if errors.Is(err, errors.ErrUnsupported) {
		s.noteSkippedProof(err)
	} else if err != nil {
		return err
	}
	if s.Settled(ctx) || searchIsDone {
		s.Stopped(s.StopReason(ctx, model.StopIterations))
		return nil
	}
	return s.searcher.Restart(ctx)
}

// joint is a short search for an incumbent, then branch-and-bound. Where that would get nowhere, the relaxation has the run.
func (s *schedule) joint(ctx context.Context) error {
	columns, err := s.prover.Size(ctx, s.Share(sizing))
	if err != nil {
		return err
	}
	if !s.prover.CanProve(columns, s.searcher.FirstCost() > 0) {
		s.Notef(tooLarge)
		return s.boundAndSearch(ctx, thorough)
	}
	if columns > smallModel {
		s.prover.Tighten(ctx, brief, s.searcher.FirstCost())
	}
	err = s.searcher.Improve(ctx, s.searchTime(searchBeforeExact, columns))
	if err != nil || s.Settled(ctx) {
		return err
	}
	maxNodes, ending := s.nodesInJoint(columns)
	err = s.prover.Prove(ctx, s.Deadline(), columns, maxNodes)
	s.Stopped(s.StopReason(ctx, ending))
	if errors.Is(err, proof.ErrTooLarge) && !s.prover.Gonum {
		s.Notef(tooLarge)
		return s.searcher.Restart(ctx)
	}
	return err
}

// staged is one of the paper's approaches, and a bound for its plan.
func (s *schedule) staged(ctx context.Context, integrated bool) error {
	err := s.prover.Staged(ctx, integrated, s.searcher.Suggest)
	if err == nil {
		s.prover.Tighten(ctx, brief, 0)
	}
	return err
}

// boundAndSearch gives the run to the search, and lets the relaxation in once the search has had its first round.
func (s *schedule) boundAndSearch(ctx context.Context, effort proof.Effort) error {
	s.searcher.Interlude = func(cost float64) *problem.Design { return s.prover.Tighten(ctx, effort, cost)() }
	return s.searcher.Improve(ctx, s.Deadline())
}
