// Package cooperate has all workers make one plan, where none has the time for a plan of its own.
package cooperate

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
)

// siblings are workers that make their moves on copies of the leader's plan. The leader then tries on its own
// the moves that the others have kept, which is far quicker than finding them.
type siblings struct {
	*team.Team
	moves []plan.Moves
	// slack is as for Plan.Replay.
	slack float64
}

// newSiblings needs all workers to have the same plan, and no changes for a patch.
func newSiblings(t *team.Team, slack float64) *siblings {
	return &siblings{t, make([]plan.Moves, len(t.Workers)), slack}
}

func (s *siblings) each(work func(*team.Worker)) {
	leader := s.Leader()
	if len(s.Workers) == 1 {
		work(leader)
		return
	}
	parent := leader.Plan.Patch()
	s.Each(func(w *team.Worker) {
		if w != leader {
			w.Plan.Follow(parent)
			w.Plan.Record(&s.moves[w.Number])
			defer w.Plan.Record(nil)
		}
		work(w)
	})
	for i := range s.moves {
		leader.Plan.Replay(&s.moves[i], s.slack)
	}
}

// Build completes the leader's plan, which all workers must have. It reports false if time ran out.
func Build(ctx context.Context, t *team.Team) bool {
	const fewest = 16 // LSPs of a worker in a batch
	s := newSiblings(t, math.Inf(1))
	for _, w := range t.Workers {
		w.Builder.Begin(ctx)
	}
	var failed atomic.Bool
	order := t.Leader().Builder.Lacking()
	each := max(fewest, len(order)/t.Tuning.Build.Batches/len(t.Workers))
	for done, batch := 0, each*len(t.Workers); done < len(order) && !failed.Load(); done += batch {
		s.each(func(w *team.Worker) {
			from := done + each*w.Number
			to := min(len(order), from+each)
			if w == t.Leader() {
				from = max(0, done-batch) // some of the last batch did not fit
			}
			if !w.Builder.Place(order, from, to) {
				failed.Store(true)
			}
		})
	}
	return !failed.Load() && t.Leader().Builder.Place(order, 0, len(order))
}

// Cool anneals the plan that all workers have.
func Cool(r *team.Run, c team.Cooling) {
	s, leader := newSiblings(r.Team, 0), r.Leader()
	moves := int(float64(r.Tuning.Evolution.Epoch) * float64(r.Routes()))
	var keeper team.Keeper
	for reported := r.Generations(); r.Before(c.End()); {
		epoch := r.Epoch(c.End(), moves)
		s.each(func(w *team.Worker) {
			var watch func(float64)
			if w == leader {
				watch = keeper.Watch(r, w)
			}
			epoch.Exchange(w, c, watch)
		})
		if r.Generations() > reported {
			reported = r.Generations()
			r.Offer(keeper.Best)
			r.Report()
		}
	}
	r.Offer(keeper.Keep(leader))
}
