package heuristic

import (
	"context"
	"math"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
)

// island is one worker of a run, with its population.
type island struct {
	*searcher
	run     *run
	number  int
	best    *individual
	members population
	spread  float64 // the largest that the population has had

	// The plan being annealed: a founder, or a child.
	child      bool
	hot        float64
	sinceMoves int
	since      float64 // progress
	fittest    *individual
	copiedAt   int
}

// batch is the number of moves between two changes of temperature.
const batch = 25

// settle gives the island its state, with what is still valid of the starting design.
func (is *island) settle(ctx context.Context, p *problem.Problem) {
	r := is.run
	is.searcher, is.hot = newSearcher(p, r.t, r.Seed, uint64(is.number)), r.t.Hot
	is.ctx = ctx
	if r.Changes != nil {
		is.hot = min(is.hot, r.t.Hot/2) // more heat would only use up the changes
	}
	if r.Start != nil {
		is.spareOnly = r.SpareOnly
		is.resume(r.Start, r.Changes)
	}
}

// progress is the share of the run that is over.
func (is *island) progress() float64 {
	r := is.run
	progress := time.Since(r.began).Seconds() / max(r.Deadline.Sub(r.began).Seconds(), 1e-9)
	if r.Generations > 0 {
		byMoves := float64(is.moves) / (float64(r.Generations) * float64(batch*((r.quota+batch-1)/batch)))
		if r.Deadline.IsZero() {
			return byMoves
		}
		return unlessLate(byMoves, progress)
	}
	if is.maxChanges == 0 {
		progress = max(progress, float64(is.moves)/is.enough())
	}
	return progress
}

// unlessLate returns the progress by moves, which is repeatable, unless it lags well behind the clock.
func unlessLate(byMoves, byClock float64) float64 {
	const lag = 0.1
	return max(byMoves, (byClock-lag)/(1-lag))
}

// enough is the number of moves after which a search that may only place new LSPs ends early.
func (is *island) enough() float64 { return is.t.Enough * float64(max(1, is.run.legs)) }

func (is *island) settled() bool {
	return is.maxChanges == 0 && is.run.Generations == 0 && float64(is.moves) >= is.enough()
}

func (is *island) keep(x *individual) {
	if x.better(is.best) {
		is.best = x
	}
}

// remember copies the state if it is the island's best.
func (is *island) remember() {
	if now := is.standing(); now.better(is.best) {
		is.best = is.snapshot()
	}
}

// anneal makes one batch of moves at the given phase, from 0 to 1, of a cooling from hot.
func (is *island) anneal(hot, phase float64) {
	t := is.t
	is.temperature = is.scale() * hot * math.Pow(min(1, t.Cold/hot), phase)
	if phase > 0.97 {
		is.temperature /= 5
	}
	for range batch {
		if is.ctx.Err() != nil {
			break
		}
		is.step()
		// A copy costs about as much as legs/50 moves, and early on it is soon outdone.
		if now := is.standing(); !is.run.together && (phase > 0.5 || is.limited) && now.better(is.fittest) && is.moves-is.copiedAt > is.run.legs/20 {
			is.fittest, is.copiedAt = is.snapshot(), is.moves
			is.keep(is.fittest)
		}
	}
	is.adaptPenalties()
}

// quench cools an interrupted search in a moment, since a hot plan is far from its best.
func (is *island) quench() {
	const moment = 120 * time.Millisecond
	ctx, cancel := clock.Until(context.Background(), time.Now().Add(moment))
	defer cancel()
	is.ctx = ctx
	for first := is.moves; len(is.movable) > 0 && ctx.Err() == nil && is.moves-first < 20*is.run.legs; {
		is.anneal(is.t.Cold, 1)
	}
	is.remember()
}

// phase tells how far the current plan has cooled. A founder gets a set number
// of moves per leg, but at least its share of the founding time and at most nearly
// the whole run. A child gets fewer moves, or what is left of the run.
func (is *island) phase() float64 {
	t, moves, elapsed := is.t, float64(is.moves-is.sinceMoves), is.progress()-is.since
	switch {
	case is.run.ExchangeOnly:
		return elapsed
	case is.child:
		return max(moves/(t.Child*float64(is.run.legs)), elapsed/max(1e-9, 1-is.since))
	}
	return min(elapsed/(t.Init/t.Pop), max(moves/(t.Founder*float64(is.run.legs)), elapsed/(t.Longest-is.since)))
}

// evolve takes the genetic loop one batch of moves further: improve the current
// plan; when it is cold, insert it, select parents and cross them.
func (is *island) evolve() {
	t, phase := is.t, is.phase()
	if phase < 1 || is.run.ExchangeOnly {
		is.anneal(is.hot, phase)
		return
	}
	if now := is.standing(); now.better(is.fittest) {
		is.fittest = is.snapshot()
	}
	is.admit(is.fittest)
	now := is.progress()
	is.child = is.child || now+0.7*(now-is.since) > t.Init || len(is.members) >= int(t.Pop)
	is.fittest, is.since, is.sinceMoves = nil, now, is.moves
	if !is.child {
		return // heating melts the last founder into the next
	}
	first, second := is.members.parents(is.rng)
	is.become(first)
	// A crossover moves many LSPs at once, which a cap on changes does not allow.
	if first != second && is.run.Changes == nil {
		is.cross(second)
	}
	is.hot = t.Reheat * math.Exp(is.between(-t.ReheatSpread, t.ReheatSpread))
}

// admit offers a plan to the population. The distance that members must keep
// shrinks to nothing as the run ends.
func (is *island) admit(x *individual) {
	is.keep(x)
	is.spread = max(is.spread, is.members.spread())
	is.members = is.members.insert(x, int(is.t.Pop), is.t.Diversity*is.spread*max(0, 1-is.progress())/(1-is.t.Init))
}
