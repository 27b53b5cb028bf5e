package team

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/rota"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/clock"
)

// Cooling is branch exchange under a temperature that falls geometrically between two points.
type Cooling struct {
	hot, cold   tuning.Temperature
	from, until float64
	quench      float64 // the phase from which it is all but frozen
}

// Cooling returns one from now until a point.
func (r *Run) Cooling(hot tuning.Temperature, until float64) Cooling {
	t := &r.Tuning.Exchange
	cold := min(max(t.Cold, tuning.Temperature(t.Chill*r.Size)), t.Cool)
	return Cooling{hot, min(hot, cold), r.Progress(), min(1, until), 1 - float64(t.Quench)}
}

// End returns the point at which it is cold.
func (c Cooling) End() float64 { return c.until }

func (c Cooling) phase(point float64) float64 { return (point - c.from) / (c.until - c.from) }

func (c Cooling) temperature(phase float64) tuning.Temperature {
	if phase > c.quench {
		return c.cold / 10
	}
	return c.hot * tuning.Temperature(math.Pow(float64(c.cold/c.hot), phase))
}

// Afford returns the temperature that a plan can recover from in a share of one worker's run.
// It also sets the part of diversifying moves, which only a long run on large LSPs can afford.
func (r *Run) Afford(share float64) tuning.Temperature {
	t := &r.Tuning.Exchange
	plenty := min(1, share/r.Span(t.Ample))
	r.diversify = t.Diversify * tuning.Share(plenty*plenty*min(1, r.Size/float64(t.Diverse)))
	return max(t.Cold, t.Hot*tuning.Temperature(math.Sqrt(plenty)))
}

// Exchange is a worker's part in an epoch of a cooling. It calls watch, if that is set, after each move.
func (e *Epoch) Exchange(w *Worker, c Cooling, watch func(phase float64)) {
	const batch = 25 * rota.PerMove // between two changes of the temperature and the penalties
	r := e.run
	conditions := exchange.Conditions{Diversify: r.diversify, Late: func() bool { return r.ctx.Err() != nil }}
	e.Work(w, func(point float64) rota.Work {
		phase, before := c.phase(point), w.Annealer.Work()
		conditions.Temperature = c.temperature(phase)
		for w.Annealer.Work() < before+batch {
			w.Annealer.Step(conditions)
			if watch != nil {
				watch(phase)
			}
		}
		w.Annealer.AdaptPenalties()
		return w.Annealer.Work() - before
	})
}

// Cool has each worker anneal its plan, and returns the best that each has had.
func (r *Run) Cool(c Cooling) []*plan.Snapshot {
	keepers := make([]Keeper, len(r.Workers))
	for r.Before(c.until) {
		epoch := r.Epoch(c.until, r.generation)
		r.Each(func(w *Worker) { epoch.Exchange(w, c, keepers[w.Number].Watch(r, w)) })
		for _, k := range keepers {
			r.Offer(k.Best)
		}
		r.Report()
	}
	fittest := make([]*plan.Snapshot, len(r.Workers))
	r.Each(func(w *Worker) { fittest[w.Number] = keepers[w.Number].Keep(w) })
	return fittest
}

// Anneal is one worker's cooling, which meets no other's. It returns the best plan that the worker has had.
// All may call it at once: only the leader touches the team, to report as it goes.
func (r *Run) Anneal(w *Worker, c Cooling) *plan.Snapshot {
	var k Keeper
	for !r.Satisfied() && r.ctx.Err() == nil && r.pace.Progress(w.moves) < c.until {
		r.Epoch(c.until, r.generation).Exchange(w, c, k.Watch(r, w))
		if w == r.Leader() {
			r.Offer(k.Best)
			r.Report()
		}
	}
	return k.Keep(w)
}

// Keeper holds the best plan of one worker's cooling.
type Keeper struct {
	Best *plan.Snapshot
	at   int // in moves
}

// Watch returns what Exchange calls after each move. It takes few copies: one costs as much as
// routes/40 moves, and a hot plan is soon outdone, unless valid ones are rare.
func (k *Keeper) Watch(r *Run, w *Worker) func(phase float64) {
	const hotPhase = 0.5
	limited := r.Problem.Limited()
	return func(phase float64) {
		wait := r.generation
		if phase > hotPhase || limited {
			wait = r.routes / 4
		}
		if w.moves-k.at > wait {
			k.Keep(w)
		}
	}
}

// Keep returns the best plan, which may be the worker's present one.
func (k *Keeper) Keep(w *Worker) *plan.Snapshot {
	if w.Plan.Score().Beats(k.Best) {
		k.Best, k.at = w.Plan.Snapshot(), w.moves
	}
	return k.Best
}

// Quench cools the plans of an interrupted run in a moment, since a hot plan is far from its best.
func (r *Run) Quench() {
	const moment, movesPerRoute = 120 * time.Millisecond, 20
	ctx, cancel := clock.Until(context.Background(), time.Now().Add(moment))
	defer cancel()
	late := func() bool { return ctx.Err() != nil }
	r.Each(func(w *Worker) {
		for moves := 0; moves < movesPerRoute*r.routes && !late(); moves++ {
			w.Annealer.Step(exchange.Conditions{Late: late})
		}
	})
	for _, w := range r.Workers {
		r.Remember(w)
	}
}
