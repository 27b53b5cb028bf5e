package search

import (
	"context"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Limits end the improvement of a plan. They need a Deadline, Generations or both.
type Limits struct {
	Deadline time.Time
	// Generations, if set, paces the search in place of the clock, which makes
	// it repeatable unless it falls behind the Deadline.
	Generations int
	// Enough is a cost at which the search may stop.
	Enough float64
	// Interlude, if set, is called after the first round, with the cost of the best valid design or 0.
	// It returns a new Enough, and perhaps a partial design for the next round to begin from.
	Interlude func(cost float64) (enough float64, hint *problem.Design)
	// Progress is called every generation or few with the best valid design and its cost, or nil and 0.
	Progress func(generation int, best *problem.Design, cost float64)
}

// Result is the outcome of a search.
type Result struct {
	// Design is the best valid one, or nil if none was found.
	Design *problem.Design
	Cost   float64
	// Violation says, if none was found, where the best attempt exceeds the limits.
	Violation   string
	Stop        model.Stop
	Generations int
}

// improvement is one call of Improve.
type improvement struct {
	*Search
	limits Limits
}

// Improve runs until a limit is reached or ctx ends, and returns the best design either way. It is called once.
func (s *Search) Improve(ctx context.Context, limits Limits) Result {
	m := improvement{s, limits}
	reserve := s.shorteningTime(limits.Deadline)
	m.limits.Deadline = limits.Deadline.Add(-reserve)
	timed, cancel := clock.Until(ctx, m.limits.Deadline)
	defer cancel()
	if m.report() && s.team.Routes() > 0 {
		m.search(ctx, timed)
	}
	result := Result{Stop: m.stopReason(ctx, timed), Generations: s.team.Generations()}
	rest, cancel := clock.Until(ctx, limits.Deadline.Add(-reserve/2)) // copying a large plan takes the other half
	defer cancel()
	s.shorten(rest)
	m.report()
	result.Design, result.Cost = s.Best()
	if result.Design == nil {
		leader := s.team.Leader().Plan
		leader.Become(s.team.Best)
		result.Violation = leader.DescribeExcess()
	}
	return result
}

// report tells the caller of the best plan, and returns whether a better one is wanted.
func (m *improvement) report() bool {
	if m.limits.Progress != nil {
		design, cost := m.Best()
		if m.team.Best.Overbooking > 0 || m.team.Problem.SlotBudget.ShadowPrices != nil {
			design, cost = nil, 0
		}
		m.limits.Progress(m.team.Generations(), design, cost)
	}
	return !m.goodEnough()
}

// goodEnough leaves overbooked links to the assignment of spectrum, until that has tried and failed.
func (m *improvement) goodEnough() bool {
	best := m.team.Best
	if best.Overbooking > 0 && !m.team.Problem.SlotBudget.Strict {
		return best.Excess == 0 && best.Cost <= m.limits.Enough
	}
	return best.Excess == 0 && best.Total <= m.limits.Enough
}

// onlyAdds reports whether the search may only place new LSPs. It then ends early.
func (m *improvement) onlyAdds() bool {
	return m.options.Changes != nil && m.options.Changes.Max == 0 && m.limits.Generations == 0
}

// budget returns what is left of the limits.
func (m *improvement) budget() team.Budget {
	budget := team.Budget{Moves: float64(m.limits.Generations) * float64(m.team.GenerationMoves())}
	if m.onlyAdds() {
		budget.Moves = float64(m.team.Tuning.Exchange.Ample) * float64(m.team.Routes())
	}
	if !m.limits.Deadline.IsZero() {
		budget.Time = max(time.Nanosecond, time.Until(m.limits.Deadline))
	}
	return budget
}

// search spends the limits on rounds. timed is ctx with the deadline.
func (m *improvement) search(ctx, timed context.Context) {
	const moment = time.Second
	t := m.team
	grace, cancel := clock.Until(context.WithoutCancel(ctx), m.limits.Deadline)
	defer cancel()
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(moment, cancel) })
	defer stop()
	t.Synchronise(t.Best)
	s := rounds{
		Run: t.Start(timed, m.budget(), m.report), options: m.options, grace: grace, rough: t.Best,
		fresh: t.Best.Cost * (1 - float64(t.Tuning.Rounds.Gain)), founders: make([][]*plan.Snapshot, len(t.Workers)),
	}
	s.play(m.interlude)
	if ctx.Err() != nil {
		s.Quench()
	}
}

func (m *improvement) interlude() (hint *problem.Design) {
	if m.limits.Interlude != nil {
		_, cost := m.Best()
		m.limits.Enough, hint = m.limits.Interlude(cost)
	}
	return hint
}

func (m *improvement) stopReason(ctx, timed context.Context) model.Stop {
	switch {
	case ctx.Err() != nil:
		return model.StopInterrupted
	case m.team.Routes() == 0 || m.goodEnough():
		return model.StopFinished
	case timed.Err() != nil:
		return model.StopTime
	case m.onlyAdds():
		return model.StopFinished
	case m.limits.Generations > 0:
		return model.StopIterations
	}
	return model.StopTime
}
