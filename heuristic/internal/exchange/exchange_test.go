package exchange_test

import (
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// built returns a worker with a first plan.
func built(t testing.TB, p *problem.Problem) *team.Worker {
	t.Helper()
	w := team.New(p, new(tuning.Default()), 1, 1).Leader()
	if !w.Builder.Complete(t.Context()) {
		t.Fatal("construction failed")
	}
	return w
}

func TestIncrementalCostEqualsTheModels(t *testing.T) {
	plantest.Awkward(t, func(t *testing.T, p *problem.Problem) {
		w := built(t, p)
		for range 40 {
			plantest.Check(t, w.Plan)
			conditions := exchange.Conditions{Temperature: tuning.Temperature(2 * w.Rand.Float64()), Diversify: 0.5}
			for range 20 {
				w.Annealer.Step(conditions)
			}
		}
	})
}

func TestMovesDoNotAllocate(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 10, 8, 60)
	for _, scheme := range testnet.Schemes() {
		p := plantest.Problem(t, in, model.Policy{Scheme: scheme})
		for b := range p.Nodes() {
			for a := range b {
				p.Pair(a, b) // the table of pairs fills on first use
			}
		}
		w := built(t, p)
		steps := func(count int) {
			for range count {
				w.Annealer.Step(exchange.Conditions{Temperature: 0.1, Diversify: 0.5})
			}
		}
		steps(60_000)
		// Slices have grown by now. The rare one that still does is lost in the rounded mean.
		allocations := testing.AllocsPerRun(20, func() { steps(100) })
		if allocations > 0 {
			t.Errorf("%s: %v allocations in 100 moves", scheme, allocations)
		}
	}
}
