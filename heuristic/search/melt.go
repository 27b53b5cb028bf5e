package search

import (
	"cmp"

	"github.com/otnplan/otnplan/heuristic/internal/cooperate"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
)

// melt is the coarse part of a round that ends at a point. It leaves each worker a valid plan, the same if they work
// together. It reports false if that has not been fluid.
func (s *rounds) melt(end float64, together bool) bool {
	rough, from := s.rough, cmp.Or(s.rough, s.Best)
	s.rough = nil
	overhead := s.Span(s.Tuning.Rounds.Overhead)
	until := end - max(overhead, (end-s.Progress())*(1-s.coarseShare()))
	if !s.mayMoveAll() || !s.Before(until-overhead) {
		s.Synchronise(from)
		return false
	}
	frozen := s.freeze(cooperate.Melt(s.grace, s.Run, from, until, together))
	if frozen == nil {
		s.Synchronise(s.Best)
		return false
	}
	s.Offer(frozen)
	s.fresh = frozen.Cost * (1 - float64(s.Tuning.Rounds.LaterGain))
	switch {
	case s.options.Changes != nil && s.Best != frozen && !s.mayMoveAll():
		s.Synchronise(s.Best)
		return false
	case together && rough != nil && rough.Beats(frozen): // there was too little time for melting to pay
		s.Synchronise(rough)
		return false
	case together:
		s.Synchronise(frozen)
	}
	return true
}

// coarseShare is the part of a round for the fluid plan. The smaller the LSPs, the less there is to do after it. Where limits bind, more is left to meet them.
func (s *rounds) coarseShare() float64 {
	t := &s.Tuning.Rounds
	share := min(float64(t.MostCoarse), 1/(1+s.Size/t.Coarse))
	if s.Best.Excess > 0 {
		return share * share
	}
	return share
}

// mayMoveAll reports whether a plan in which every LSP has moved is allowed, and could be the best.
func (s *rounds) mayMoveAll() bool {
	o, lsps := &s.options, len(s.Problem.Demands)
	if o.Changes == nil || o.SpareOnly || o.Polish {
		return !o.restrained()
	}
	return o.Changes.Max >= lsps && s.fresh+o.Changes.Cost*float64(lsps) < s.Best.Total
}

// freeze has each worker make a valid plan of its fluid one. It returns the best, or nil if there was no time.
func (s *rounds) freeze(plans []*plan.Snapshot) (best *plan.Snapshot) {
	if s.grace.Err() != nil {
		return nil
	}
	s.Each(func(w *team.Worker) {
		w.Builder.Freeze(&plans[w.Number].Routing)
		plans[w.Number] = nil
		if w.Builder.Complete(s.grace) {
			plans[w.Number] = w.Plan.Snapshot()
		} else {
			w.Plan.Rollback()
		}
	})
	for _, x := range plans {
		if x == nil {
			return nil
		}
		if x.Beats(best) {
			best = x
		}
	}
	return best
}
