package heuristic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/fluid"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
)

// draft spends most of a run in package fluid, if the LSPs are small. The islands then go on from the best draft.
func (r *run) draft(ctx context.Context) {
	p := r.islands[0].p
	if r.Start != nil || !fluid.Suits(p) || r.goodEnough() {
		return
	}
	var total effort
	if !r.Deadline.IsZero() {
		total.seconds = max(1e-9, r.t.DraftShare*time.Until(r.Deadline).Seconds())
	}
	total.moves = r.t.DraftMoves * float64(r.Generations) * float64(r.quota)
	for _, round := range total.rounds(leastEffort(p)) {
		if ctx.Err() != nil || r.goodEnough() {
			break
		}
		best := r.bestDraft(ctx, p, round)
		if best != nil && best.better(r.best) {
			r.restartFrom(ctx, &best.Design)
			r.report()
		}
	}
	r.began = time.Now()
}

// effort is what a draft may take. A zero is no limit.
type effort struct{ seconds, moves float64 }

// leastEffort is about what a draft needs to beat branch exchange.
func leastEffort(p *problem.Problem) effort {
	const secondsPerUnit, movesPerUnit = 5e-5, 0.25
	size := float64(p.Nodes()) * p.Instance.TotalGbps() / p.Instance.CapacityGbps
	return effort{secondsPerUnit * size, movesPerUnit * size}
}

func (e effort) times(share float64) effort { return effort{share * e.seconds, share * e.moves} }

func (e effort) covers(need effort) bool {
	return e != effort{} && (e.seconds == 0 || e.seconds >= need.seconds) && (e.moves == 0 || e.moves >= need.moves)
}

// rounds splits an effort among drafts that each get the least that is of use.
// A draft has no plan to show before its end, so a long run begins with shorter ones.
func (e effort) rounds(least effort) []effort {
	const earlier = 0.2 // the share of all drafts before one
	if !e.covers(least) {
		return nil
	}
	quick := effort{seconds: 4, moves: 50_000}
	before := e.times(earlier)
	if !before.covers(quick) || !before.covers(least) {
		return []effort{e}
	}
	return append(before.rounds(least), e.times(1-earlier))
}

func (e effort) progress(elapsed time.Duration, moves int) float64 {
	switch {
	case e.moves == 0:
		return elapsed.Seconds() / e.seconds
	case e.seconds == 0:
		return float64(moves) / e.moves
	}
	return unlessLate(float64(moves)/e.moves, elapsed.Seconds()/e.seconds)
}

// bestDraft has each island make a draft and repair it. It returns nil if there was no time.
func (r *run) bestDraft(ctx context.Context, p *problem.Problem, e effort) (best *individual) {
	const reports = 50
	repaired, began := make([]*individual, len(r.islands)), time.Now()
	r.each(func(is *island) {
		reported := 0.0
		draft := fluid.Design(ctx, p, rand.New(rand.NewPCG(is.rng.Uint64(), 0)), func(moves int) float64 {
			progress := e.progress(time.Since(began), moves)
			if is.number == 0 && math.Floor(reports*progress) > reported {
				reported = math.Floor(reports * progress)
				r.report()
			}
			return progress
		})
		repaired[is.number] = is.repair(ctx, draft)
	})
	for _, x := range repaired {
		if x != nil && x.better(best) {
			best = x
		}
	}
	return best
}

// repair makes a valid plan of a draft, or returns nil if there is no time. An interrupted run takes a moment for it.
func (is *island) repair(ctx context.Context, draft *problem.Design) *individual {
	const moment = time.Second
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		var cancel context.CancelFunc
		ctx, cancel = clock.Until(context.WithoutCancel(ctx), time.Now().Add(moment))
		defer cancel()
	case ctx.Err() != nil:
		return nil
	}
	s := newSearcher(is.p, is.t, is.rng.Uint64(), uint64(is.number))
	s.ctx = ctx
	s.resume(draft, nil)
	if !s.construct(ctx) {
		return nil
	}
	return s.snapshot()
}

// restartFrom gives every island a valid design, to be improved with little heat.
func (r *run) restartFrom(ctx context.Context, design *problem.Design) {
	t := r.t
	t.Hot, t.Reheat, t.Cold = t.Polish, t.Polish, t.Polish/2
	r.each(func(is *island) {
		is.searcher = newSearcher(is.p, t, is.rng.Uint64(), uint64(is.number))
		is.ctx, is.hot, is.best = ctx, t.Hot, nil
		is.resume(design, nil)
		is.mend()
		is.remember()
	})
}
