// Package evolve is the evolutionary layer. eaopt runs its islands, one per worker: their generations,
// migration and hall of fame. What is ours is the genome, which is a plan, and the model of a generation.
package evolve

import (
	"math"
	"math/rand"
	"slices"

	"github.com/MaxHalford/eaopt"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/guard"
)

// Islands spends a run on one population per worker. The ancestor, if not nil, is a member of each.
// Without crossing, a child is its first parent annealed again.
func Islands(r *team.Run, hot tuning.Temperature, ancestor *plan.Snapshot, crossing bool) {
	founders := found(r, hot, ancestor)
	if !r.Before(1) {
		return
	}
	model := &steadyState{run: r, hot: min(hot, r.Tuning.Reheat()), crossing: crossing, scale: r.Best.Total, length: r.Best.Length}
	ga, err := eaopt.GAConfig{
		NPops:        uint(len(founders)),
		PopSize:      uint(len(founders[0])),
		NGenerations: math.MaxUint, // the run's budget ends it
		HofSize:      1,
		Model:        model,
		Migrator:     eaopt.MigRing{NMigrants: 1},
		MigFrequency: uint(max(1, r.Tuning.Migration)),
		Callback:     model.betweenGenerations,
		EarlyStop:    func(*eaopt.GA) bool { return !r.Before(1) },
		RNG:          rand.New(rand.NewSource(r.Leader().Rand.Int64())),
	}.NewGA()
	guard.Rethrow(err)
	waiting := slices.Concat(founders...) // eaopt fills one island after another
	guard.Rethrow(ga.Minimize(func(*rand.Rand) eaopt.Genome {
		founder := waiting[0]
		waiting = waiting[1:]
		return model.newGenome(founder)
	}))
}

// found anneals each island's founders while there is time for them. Reheating melts each into the next.
// They are made here, since eaopt would make them on one core.
func found(r *team.Run, hot tuning.Temperature, ancestor *plan.Snapshot) [][]*plan.Snapshot {
	const longest = 0.92 // leaves time for a few children
	t := r.Tuning
	founders := make([][]*plan.Snapshot, len(r.Workers))
	for i := 0; i < len(founders) && ancestor != nil; i++ {
		founders[i] = append(founders[i], ancestor)
	}
	span := min(longest, max(r.Span(founderSearch(r)), float64(t.Founding)/float64(t.Members)))
	for {
		for i, founder := range r.Cool(hot, r.Progress()+span) {
			founders[i] = append(founders[i], founder)
		}
		if !r.Before(float64(t.Founding) - span/2) {
			return founders
		}
	}
}

// founderSearch is what a founder should get. The more routers, the longer one cooling keeps paying.
func founderSearch(r *team.Run) tuning.MovesPerRoute {
	const smallNetwork = 12
	return r.Tuning.Ample * tuning.MovesPerRoute(math.Pow(max(1, float64(r.Problem.Nodes())/smallNetwork), 3))
}
