package search

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/construct"
	"github.com/otnplan/otnplan/heuristic/internal/cooperate"
	"github.com/otnplan/otnplan/heuristic/internal/evolve"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

// rounds is the schedule of one search. Lengths and points in it are shares of its run.
type rounds struct {
	*team.Run
	options Options
	// grace ends a moment after an interrupt, so that a fluid plan can still become a valid one.
	grace context.Context
	// founders holds, per worker, the plans that it has cooled alone.
	founders [][]*plan.Snapshot
	// rough, if set, is a plan that no round has cooled. The next begins from it in place of the best.
	rough *plan.Snapshot
	// fresh is the least that a plan which has been melted is expected to cost.
	fresh float64
}

// play spends the run on ever longer rounds, each of which ends with a valid plan. Once longer ones would not pay, their plans evolve.
func (s *rounds) play(interlude func() *problem.Design) {
	const worthwhile = 12 // times its overhead
	t := &s.Tuning.Rounds
	glimpse := min(float64(t.Glimpse), s.patience())
	if s.Before(1) && glimpse >= worthwhile*s.Span(t.Overhead) {
		s.round(glimpse)
	}
	if s.Before(1) {
		s.Pause(func() { s.takeHint(interlude()) })
		s.Report()
	}
	for length := s.nextLength(); length > 0 && s.Before(1); length = s.nextLength() {
		s.round(length)
	}
	if s.Before(1) {
		// A crossover moves many LSPs at once, which a cap on changes does not allow.
		evolve.Islands(s.Run, s.Afford(1), s.founders, s.options.Changes == nil)
	}
}

// takeHint completes a partial design. A rounded relaxation has a better shape than a short round can find, so it ends cheaper even if it begins dearer.
func (s *rounds) takeHint(partial *problem.Design) {
	if partial == nil || s.options.Start != nil || s.Problem.Optical() || !s.Before(1) {
		return
	}
	s.Each(func(w *team.Worker) { w.Plan.Clear() })
	start := construct.NewStart(s.Leader().Plan, partial, false)
	s.Each(func(w *team.Worker) {
		w.Builder.Resume(start)
		w.Plan.ForgetChanges()
	})
	if cooperate.Build(s.grace, s.Team) {
		s.rough = s.Leader().Plan.Snapshot()
		s.Offer(s.rough)
	}
	s.Each(func(w *team.Worker) { w.Plan.Rollback() })
	s.Synchronise(s.Best)
}

// patience is the length that any round may have.
func (s *rounds) patience() float64 { return s.ShareOf(s.Tuning.Rounds.Patience) }

// ripe is the length beyond which one worker's round gains less than evolution would.
func (s *rounds) ripe() float64 {
	t := &s.Tuning.Evolution
	return s.Span(t.Ripe * tuning.MovesPerRoute(math.Pow(max(1, float64(s.Problem.Nodes())/t.RipeNodes), 3)))
}

// nextLength returns that of the next round, or 0 if evolution is to have the rest of the run.
func (s *rounds) nextLength() float64 {
	t, now, founded := &s.Tuning.Evolution, s.Progress(), len(s.founders[0])
	full := max(s.ripe(), float64(t.Founding)/float64(t.Members))
	switch {
	case s.options.ExchangeOnly:
		full = 1
	case founded >= t.Members || (founded > 0 && now+full/2 > float64(t.Founding)):
		return 0
	}
	length := max(s.patience(), s.Tuning.Rounds.Growth*now)
	if now+3*length > 1 { // a later round would be little longer
		length = 1
	}
	return min(length, full, 1-now)
}

// round melts the best plan, and cools it from coarse to fine. Workers that have too little time for a plan each make one together.
func (s *rounds) round(length float64) {
	end, effort := s.Progress()+length, length
	together := !s.options.ExchangeOnly && length < float64(s.Tuning.Evolution.Together)*s.ripe()
	if together {
		effort *= float64(len(s.Workers))
	}
	hot, melted := s.Afford(effort), s.melt(end, together)
	switch {
	case !melted && s.options.restrained():
		hot = min(hot, s.Tuning.Exchange.Reheat) // more would only use up the changes, or undo the search so far
	case s.Best.Excess == 0:
		hot = min(hot, tuning.Temperature(s.Tuning.Exchange.Heat*s.Size))
	}
	if together {
		cooperate.Cool(s.Run, s.Cooling(hot, end))
		return
	}
	for i, founder := range s.Cool(s.Cooling(hot, end)) {
		s.Offer(founder)
		s.founders[i] = append(s.founders[i], founder)
	}
}
