// Package evolve is the evolutionary layer: it recombines the plans of a team's workers.
package evolve

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// Islands spends a run on one population per worker. The ancestor, if not nil, is a member of each.
// Without crossing, a child is its first parent annealed again.
func Islands(r *team.Run, hot tuning.Heat, ancestor *plan.Snapshot, crossing bool) {
	islands := found(r, hot, ancestor)
	for r.Before(1) {
		r.Each(func(w *team.Worker) {
			first, second := islands.of(w).parents(w.Rand)
			w.Plan.Become(first)
			if crossing && first != second {
				cross(w, second)
			}
		})
		children := r.Cool(min(hot, r.Tuning.Reheat()), r.Progress()+r.Span(r.Tuning.Child))
		islands.admit(children, r.Progress())
		islands.migrate(children, r.Progress())
	}
}

// found anneals founders while there is time for them. Heating melts each into the next.
func found(r *team.Run, hot tuning.Heat, ancestor *plan.Snapshot) *archipelago {
	const longest = 0.92 // leaves time for a few children
	t := r.Tuning
	islands := newArchipelago(len(r.Workers), t.Members, ancestor)
	span := min(longest, max(r.Span(founderSearch(r)), float64(t.Founding)/float64(t.Members)))
	for {
		islands.admit(r.Cool(hot, r.Progress()+span), r.Progress())
		if !r.Before(float64(t.Founding) - span/2) {
			return islands
		}
	}
}

// founderSearch is what a founder should get. The more routers, the longer one cooling keeps paying.
func founderSearch(r *team.Run) tuning.MovesPerLeg {
	const smallNetwork = 12
	return r.Tuning.Ample * tuning.MovesPerLeg(math.Pow(max(1, float64(r.Problem.Nodes())/smallNetwork), 3))
}

// archipelago is a ring of islands.
type archipelago struct {
	islands []population
	size    int
	spread  float64 // the largest that a population has had
}

func newArchipelago(islands, size int, ancestor *plan.Snapshot) *archipelago {
	a := &archipelago{islands: make([]population, islands), size: size}
	for i := 0; i < islands && ancestor != nil; i++ {
		a.insert(i, ancestor, 0)
	}
	return a
}

func (a *archipelago) of(w *team.Worker) population { return a.islands[w.Number] }

// admit offers each island its worker's plan.
func (a *archipelago) admit(plans []*plan.Snapshot, progress float64) {
	for i, x := range plans {
		a.insert(i, x, progress)
	}
}

// migrate sends a child that is its island's best to the next island.
func (a *archipelago) migrate(children []*plan.Snapshot, progress float64) {
	for i, x := range children {
		if len(a.islands) > 1 && a.islands[i][0].Snapshot == x {
			a.insert((i+1)%len(a.islands), x, progress)
		}
	}
}

// insert keeps a distance between members that shrinks to nothing as the run ends.
func (a *archipelago) insert(island int, x *plan.Snapshot, progress float64) {
	a.spread = max(a.spread, a.islands[island].spread())
	a.islands[island] = a.islands[island].insert(x, a.size, a.spread*max(0, 1-progress))
}
