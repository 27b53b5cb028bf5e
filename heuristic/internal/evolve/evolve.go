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

// Islands spends the rest of a run on one population per worker. All have equally many founders.
// Without crossing, a child is its first parent annealed again.
func Islands(r *team.Run, hot tuning.Temperature, founders [][]*plan.Snapshot, crossing bool) {
	model := &steadyState{run: r, hot: min(hot, r.Tuning.Exchange.Reheat), crossing: crossing, scale: r.Best.Total, length: r.Best.Length}
	ga, err := eaopt.GAConfig{
		NPops:        uint(len(founders)),
		PopSize:      uint(len(founders[0])),
		NGenerations: math.MaxUint, // the run's budget ends it
		HofSize:      1,
		Model:        model,
		Migrator:     eaopt.MigRing{NMigrants: 1},
		MigFrequency: uint(max(1, r.Tuning.Evolution.Migration)),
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
