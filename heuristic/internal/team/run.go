package team

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/rota"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// usualSpeed is about the moves that a worker makes in a second.
const usualSpeed = 100_000

// GenerationMoves returns the moves of one worker in a generation.
func (t *Team) GenerationMoves() int {
	const fewest, perRoute = 2000, 0.5
	return int(math.Ceil(max(fewest, perRoute*float64(t.Routes()))))
}

// Generations returns how many the team has begun.
func (t *Team) Generations() int {
	return (t.Leader().moves + t.GenerationMoves() - 1) / t.GenerationMoves()
}

// Run is a team's search under one budget. Points in it are shares of that budget, from 0 to 1.
type Run struct {
	*Team
	ctx        context.Context
	pace       Pace
	routes     int
	generation int // in moves
	// Size is the problem's TypicalShare.
	Size float64
	// since is when it began, had it made no pause.
	since time.Time
	// report is called now and then, and returns whether to go on.
	report    func() bool
	satisfied atomic.Bool
	diversify tuning.Share
}

// Start begins a run, which ends early when ctx does or report returns false. A team has one run.
func (t *Team) Start(ctx context.Context, budget Budget, report func() bool) *Run {
	return &Run{
		Team: t, ctx: ctx, pace: budget.Start(), since: time.Now(), report: report,
		routes: t.Routes(), generation: t.GenerationMoves(), Size: t.Problem.TypicalShare(),
	}
}

// Progress returns the present point.
func (r *Run) Progress() float64 { return r.pace.Progress(r.Leader().moves) }

// Before reports whether the run goes on and has not reached a point.
func (r *Run) Before(point float64) bool {
	return !r.Satisfied() && r.ctx.Err() == nil && r.Progress() < min(1, point)
}

// Span estimates the share of the run in which a worker does some search.
func (r *Run) Span(search tuning.MovesPerRoute) float64 {
	return float64(search) * float64(r.routes) / r.MovesIn(1)
}

// MovesIn estimates those of one worker in a share of the run. Against the clock, it goes by all the work so far.
func (r *Run) MovesIn(share float64) float64 {
	const trusted = 50 * time.Millisecond // less says more about the machine's other work than about its speed
	if r.pace.Counted() {
		return share * r.pace.Moves
	}
	moves := usualSpeed*trusted.Seconds() + r.before.Moves + float64(r.Leader().moves)
	return share * moves * float64(r.pace.Time) / float64(trusted+r.before.Time+time.Since(r.since))
}

// ShareOf returns the share of the run that some time is or, where moves are counted, usually would be.
func (r *Run) ShareOf(seconds float64) float64 {
	if r.pace.Counted() {
		return seconds * usualSpeed / r.pace.Moves
	}
	return seconds / r.pace.Time.Seconds()
}

// Pause runs a function that takes no share of the run.
func (r *Run) Pause(f func()) {
	began := time.Now()
	r.pace.without(f)
	r.since = r.since.Add(time.Since(began))
}

// Report tells of the best plan, which may end the run.
func (r *Run) Report() {
	if !r.report() {
		r.satisfied.Store(true)
	}
}

// Satisfied reports whether a report has ended the run.
func (r *Run) Satisfied() bool { return r.satisfied.Load() }

// Epoch is the work between two meetings.
type Epoch struct {
	run   *Run
	moves int
	until float64
	// over is set against the clock, where all stop when the first has done its moves, so that none waits.
	over atomic.Bool
}

// Epoch returns one that ends at a point, or once the workers' moves reach a multiple of some number.
func (r *Run) Epoch(until float64, moves int) *Epoch {
	return &Epoch{run: r, moves: max(1, moves), until: min(1, until)}
}

// Work is a worker's part in an epoch. It calls batch with the present point, again and again, and counts the work that it returns as moves.
func (e *Epoch) Work(w *Worker, batch func(point float64) rota.Work) {
	r := e.run
	last, most := (w.moves/e.moves+1)*e.moves, math.MaxInt
	if r.pace.Counted() {
		most = int(min(math.Ceil(r.pace.Moves), math.MaxInt/2))
	}
	for w.moves < last && !e.over.Load() {
		point := r.pace.Progress(w.moves)
		if point >= e.until || r.ctx.Err() != nil {
			return
		}
		w.moves = min(most, w.moves+max(1, int(batch(point)/rota.PerMove)))
	}
	if !r.pace.Counted() {
		e.over.Store(true)
	}
}
