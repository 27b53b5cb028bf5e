// Package heuristic is the search for networks of any size: branch exchange
// under simulated annealing, and an evolutionary algorithm over it.
// Programs reach it through otnplan.Solve.
package heuristic

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Options set up a search.
type Options struct {
	// ExchangeOnly leaves the evolutionary layer out: each worker anneals one plan.
	ExchangeOnly bool
	Seed         uint64
	Workers      int
	// Start is a design to begin from. What is not valid in it is repaired.
	Start *problem.Design
	// SpareOnly keeps the working routes of Start as they are. It needs ExchangeOnly.
	SpareOnly bool
	// Changes, if set, restrains how LSPs leave their routes in Start.
	Changes *Changes
}

// Limits end the improvement of a plan. They need a Deadline, Generations or both.
type Limits struct {
	Deadline time.Time
	// Generations, if set, paces the search in place of the clock, which makes
	// it repeatable unless it falls behind the Deadline.
	Generations int
	// Enough is a cost at which the search may stop.
	Enough float64
	// Progress is called after each generation with the best valid design and its cost, or nil and 0.
	Progress func(generation int, best *problem.Design, cost float64)
}

// Result is the outcome of a search.
type Result struct {
	// Design is the best valid one, or nil if none was found.
	Design *problem.Design
	// Strain says, if none was found, where the best attempt exceeds the limits.
	Strain      string
	Stop        model.Stop
	Generations int
}

// run is a search in progress. Its islands work side by side for a generation
// and exchange plans only in between, so the outcome does not depend on timing.
type run struct {
	Options
	Limits
	t       *tuning
	islands []*island
	rng     *rand.Rand
	began   time.Time
	legs    int
	quota   int // moves per island and generation
	// together is set where the network is too large for a population to pay:
	// the islands then improve one plan, each its own part.
	together   bool
	generation int
	migrated   float64     // the progress at the last migration
	best       *individual // the hall of fame
}

// Search has a first plan, which Improve works on.
type Search struct{ run *run }

// Construct builds a first plan. It returns nil if ctx leaves no time for one.
func Construct(ctx context.Context, p *problem.Problem, o Options) *Search {
	return construct(ctx, p, o, tuningFor(p))
}

func construct(ctx context.Context, p *problem.Problem, o Options, t *tuning) *Search {
	r := &run{Options: o, t: t, rng: rand.New(rand.NewPCG(o.Seed, 1<<32))}
	if !r.found(ctx, p) {
		return nil
	}
	return &Search{r}
}

// Best returns the best design so far and its cost, or nil and 0 if it exceeds the limits.
func (s *Search) Best() (*problem.Design, float64) { return s.run.validBest() }

func (r *run) validBest() (*problem.Design, float64) {
	if r.best.excess > 0 {
		return nil, 0
	}
	return &r.best.Design, r.best.price
}

// Improve runs until a limit is reached or ctx ends, and returns the best design either way. It is called once.
func (s *Search) Improve(ctx context.Context, limits Limits) Result {
	r := s.run
	r.Limits, r.began = limits, time.Now()
	timed, cancel := clock.Until(ctx, r.Deadline)
	defer cancel()
	for _, is := range r.islands {
		is.ctx = timed
	}
	r.draft(timed)
	for r.report(); r.legs > 0 && !r.goodEnough() && timed.Err() == nil && r.goesOn(); r.report() {
		r.generation++
		if r.together {
			r.annealTogether(timed)
		} else {
			r.breed(timed)
			r.migrate()
		}
	}
	result := Result{Stop: model.StopTime, Generations: r.generation}
	switch {
	case ctx.Err() != nil:
		result.Stop = model.StopInterrupted
		if !r.together { // a large plan is never hot, and would gain nothing in a moment
			r.each((*island).quench)
		}
		r.report()
	case r.legs == 0 || r.goodEnough() || r.islands[0].settled():
		result.Stop = model.StopFinished
	case r.Generations > 0 && r.generation >= r.Generations && timed.Err() == nil:
		result.Stop = model.StopIterations
	}
	if r.best.excess == 0 {
		result.Design = &r.best.Design
	} else {
		r.islands[0].become(r.best)
		result.Strain = r.islands[0].describeStrain()
	}
	return result
}

func (r *run) goesOn() bool {
	if r.Generations > 0 {
		return r.generation < r.Generations
	}
	return r.islands[0].progress() < 1
}

func (r *run) goodEnough() bool { return r.best.excess == 0 && r.best.cost <= r.Enough }

// found sets up the islands, each with a first plan. It reports false if there was no time for one.
func (r *run) found(ctx context.Context, p *problem.Problem) bool {
	for i := range max(1, r.Workers) {
		r.islands = append(r.islands, &island{run: r, number: i})
	}
	r.each(func(is *island) { is.settle(ctx, p) })
	r.legs = countLegs(p) * len(r.islands[0].movable) / max(1, len(p.Demands))
	r.quota = max(2000, int(r.t.Epoch*float64(r.legs)))
	r.together = float64(r.legs) >= r.t.Large && !r.ExchangeOnly && r.Changes == nil
	var failed atomic.Bool
	build := func(is *island) {
		if !is.construct(ctx) {
			failed.Store(true)
		}
	}
	divided := r.together && float64(r.legs) >= r.t.Huge
	if divided {
		r.inShares(build, func() bool { return !failed.Load() })
	} else {
		r.each(build)
	}
	if failed.Load() {
		return false
	}
	r.each(func(is *island) {
		if is.remember(); r.Start != nil && !r.ExchangeOnly && !r.together {
			is.admit(is.best)
		}
	})
	if r.report(); r.together && !divided && ctx.Err() == nil {
		r.each(func(is *island) { is.become(r.best) })
	}
	return true
}

// each runs f on all islands at once.
func (r *run) each(f func(*island)) {
	var group guard.Group
	for _, is := range r.islands {
		group.Go(func() { f(is) })
	}
	group.Wait()
}

// report updates the hall of fame and tells the caller.
func (r *run) report() {
	for _, is := range r.islands {
		if is.best != nil && is.best.better(r.best) {
			r.best = is.best
		}
	}
	if r.Progress != nil && r.best != nil {
		design, cost := r.validBest()
		r.Progress(r.generation, design, cost)
	}
}

// shift returns a function that tells an island whether its generation goes
// on. Against the clock, all stop when the first has done its quota, so none waits.
func (r *run) shift(ctx context.Context) func(*island) bool {
	var over atomic.Bool
	first := make([]int, len(r.islands))
	for i, is := range r.islands {
		first[i] = is.moves
	}
	return func(is *island) bool {
		done := is.moves - first[is.number]
		if done >= r.quota && r.Generations == 0 {
			over.Store(true)
		}
		return done < r.quota && ctx.Err() == nil && (!over.Load() || 2*done < r.quota)
	}
}

// breed is one generation of islands that each have a population.
func (r *run) breed(ctx context.Context) {
	goesOn := r.shift(ctx)
	r.each(func(is *island) {
		for goesOn(is) {
			is.evolve()
		}
		is.remember()
	})
}

// migrate sends, now and then, each island's best members to the next island.
func (r *run) migrate() {
	now := r.islands[0].progress()
	if r.ExchangeOnly || len(r.islands) == 1 || now < r.t.Init || now < r.migrated+r.t.Migration {
		return
	}
	migrants := make([]population, len(r.islands))
	for i, is := range r.islands {
		if len(is.members) == 0 {
			return
		}
		migrants[(i+1)%len(migrants)] = append(population{}, is.members[:min(2, len(is.members))]...)
	}
	r.migrated = now
	for i, is := range r.islands {
		for _, m := range migrants[i] {
			is.admit(m.individual)
		}
	}
}

// inShares has each island work on its own share of the LSPs. Then, if merge
// says so, all graft the others' shares onto their own.
func (r *run) inShares(work func(*island), merge func() bool) {
	owner := r.islands[0].divide(r.rng, len(r.islands))
	parents := make([]*individual, len(r.islands))
	r.each(func(is *island) {
		is.focus(owner, is.number)
		work(is)
		is.thaw()
	})
	if len(r.islands) == 1 || !merge() {
		return
	}
	r.each(func(is *island) { parents[is.number] = is.snapshot() })
	r.each(func(is *island) {
		for other, parent := range parents {
			if other != is.number {
				is.graft(parent, func(i int) bool { return owner[i] == other })
			}
		}
		is.mend()
	})
}

// annealTogether is one generation on a large network.
func (r *run) annealTogether(ctx context.Context) {
	goesOn := r.shift(ctx)
	r.inShares(func(is *island) {
		for len(is.movable) > 0 && goesOn(is) {
			is.anneal(r.t.Hot, is.progress())
		}
	}, func() bool { return !errors.Is(ctx.Err(), context.Canceled) }) // an interrupt cannot wait for the merge
	r.islands[0].remember()
}
