package team

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/clock"
)

// batch is the number of moves between two changes of temperature.
const batch = 25

// GenerationMoves returns the moves of one worker in a generation.
func (t *Team) GenerationMoves() int {
	const fewest, perRoute = 2000, 0.15
	return batch * int(math.Ceil(max(fewest, perRoute*float64(t.Routes()))/batch))
}

// Run is a team's branch exchange under one budget. Points in it are shares of that budget, from 0 to 1.
type Run struct {
	*Team
	ctx        context.Context
	pace       Pace
	routes     int
	generation int // in moves
	// report is called after each epoch, and returns whether to go on.
	report    func() bool
	satisfied atomic.Bool
	diversify tuning.Share
}

// Start begins a run, which ends early when ctx does or report returns false. A team has one run.
func (t *Team) Start(ctx context.Context, budget Budget, report func() bool) *Run {
	return &Run{Team: t, ctx: ctx, pace: budget.Start(), routes: t.Routes(), generation: t.GenerationMoves(), report: report}
}

// Generations returns how many the team has begun.
func (t *Team) Generations() int {
	return (t.Leader().moves + t.GenerationMoves() - 1) / t.GenerationMoves()
}

// Context returns that of the run.
func (r *Run) Context() context.Context { return r.ctx }

// Progress returns the present point.
func (r *Run) Progress() float64 { return r.pace.Progress(r.Leader().moves) }

// Before reports whether the run goes on and has not reached a point.
func (r *Run) Before(point float64) bool {
	return !r.Satisfied() && r.ctx.Err() == nil && r.Progress() < min(1, point)
}

// Span estimates, from the moves so far, the share of the run in which a worker does some search.
func (r *Run) Span(search tuning.MovesPerRoute) float64 {
	return float64(search) * float64(r.routes) * r.Progress() / float64(max(1, r.Leader().moves))
}

// Calibrate makes a few cold moves to learn the pace, and returns the temperature that a plan can recover
// from if so many workers cool it. It also sets the part of diversifying moves, which only a long run on large LSPs can afford.
func (r *Run) Calibrate(workers int) tuning.Temperature {
	const trial, largeShare = 0.005, 0.2
	t := r.Tuning
	if r.Before(trial) {
		r.Cool(t.Cold, trial)
	}
	plenty := min(1, float64(workers)/r.Span(t.Ample))
	size := min(1, r.Problem.MeanShare()/largeShare)
	r.diversify = t.Diversify * tuning.Share(plenty*plenty*size)
	return max(t.Cold, t.Hot*tuning.Temperature(math.Sqrt(plenty)))
}

// Cooling is a geometric fall in temperature between two points.
type Cooling struct {
	hot, cold   tuning.Temperature
	from, until float64
}

// Cooling returns one from now until a point.
func (r *Run) Cooling(hot tuning.Temperature, until float64) Cooling {
	return Cooling{hot, min(hot, r.Tuning.Cold), r.Progress(), min(1, until)}
}

// End returns the point at which it is cold.
func (c Cooling) End() float64 { return c.until }

func (c Cooling) phase(point float64) float64 { return (point - c.from) / (c.until - c.from) }

func (c Cooling) temperature(phase float64) tuning.Temperature {
	const quenchFrom, quench = 0.97, 5
	if phase > quenchFrom {
		return c.cold / quench
	}
	return c.hot * tuning.Temperature(math.Pow(float64(c.cold/c.hot), phase))
}

// Epoch is the work between two meetings. It ends with a generation or with its cooling.
type Epoch struct {
	run         *Run
	generations int
	cooling     Cooling
	// over is set against the clock, where all stop when the first has done its moves, so that none waits.
	over atomic.Bool
}

// Epoch returns the next of a cooling. It spans several generations if one has fewer moves than asked for.
func (r *Run) Epoch(c Cooling, moves int) *Epoch {
	return &Epoch{run: r, generations: max(1, moves/r.generation), cooling: c}
}

// Work is a worker's part in an epoch. It calls watch, if that is set, after each move.
func (s *Epoch) Work(w *Worker, watch func(phase float64)) {
	r := s.run
	conditions := exchange.Conditions{Diversify: r.diversify, Late: func() bool { return r.ctx.Err() != nil }}
	last := (w.moves/r.generation + s.generations) * r.generation
	if len(w.Plan.Movable()) == 0 {
		w.moves = last
		return
	}
	for w.moves < last && !s.over.Load() {
		point := r.pace.Progress(w.moves)
		if point >= s.cooling.until {
			return
		}
		phase := s.cooling.phase(point)
		conditions.Temperature = s.cooling.temperature(phase)
		for range batch {
			if conditions.Late() {
				return
			}
			w.moves++
			w.Annealer.Step(conditions)
			if watch != nil {
				watch(phase)
			}
		}
		w.Annealer.AdaptPenalties()
	}
	if !r.pace.Counted() {
		s.over.Store(true)
	}
}

// Report ends an epoch.
func (r *Run) Report() {
	if !r.report() {
		r.satisfied.Store(true)
	}
}

// Satisfied reports whether a report has ended the run.
func (r *Run) Satisfied() bool { return r.satisfied.Load() }

// Cool has each worker anneal its plan until a point, and returns the best that each has had.
func (r *Run) Cool(hot tuning.Temperature, until float64) []*plan.Snapshot {
	cooling, keepers := r.Cooling(hot, until), make([]keeper, len(r.Workers))
	for r.Before(until) {
		epoch := r.Epoch(cooling, 0)
		r.Each(func(w *Worker) { epoch.Work(w, func(phase float64) { keepers[w.Number].watch(r, w, phase) }) })
		for _, w := range r.Workers {
			r.Offer(keepers[w.Number].best)
			r.Remember(w)
		}
		r.Report()
	}
	fittest := make([]*plan.Snapshot, len(r.Workers))
	r.Each(func(w *Worker) {
		keepers[w.Number].keep(w)
		fittest[w.Number] = keepers[w.Number].best
	})
	return fittest
}

// Anneal is one worker's cooling, which meets no other's. It returns the best plan that the worker has had.
// All may call it at once: only the leader touches the team, to report as it goes.
func (r *Run) Anneal(w *Worker, c Cooling) *plan.Snapshot {
	var k keeper
	for !r.Satisfied() && r.ctx.Err() == nil && r.pace.Progress(w.moves) < c.until {
		r.Epoch(c, 0).Work(w, func(phase float64) { k.watch(r, w, phase) })
		if w == r.Leader() {
			r.Offer(k.best)
			r.Remember(w)
			r.Report()
		}
	}
	k.keep(w)
	return k.best
}

// keeper holds the best plan of one cooling.
type keeper struct {
	best *plan.Snapshot
	at   int // in moves
}

// watch takes few copies: one costs as much as routes/50 moves, and a hot plan is soon outdone, unless valid ones are rare.
func (k *keeper) watch(r *Run, w *Worker, phase float64) {
	if (phase > 0.5 || r.Problem.Limited()) && w.moves-k.at > r.routes/20 {
		k.keep(w)
	}
}

func (k *keeper) keep(w *Worker) {
	if w.Plan.Score().Beats(k.best) {
		k.best, k.at = w.Plan.Snapshot(), w.moves
	}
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
