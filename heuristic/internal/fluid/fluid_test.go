package fluid

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestMovesKeepTheObjective(t *testing.T) {
	for k := range 2 * len(testnet.Schemes()) {
		policy := model.Policy{Scheme: testnet.Schemes()[k/2], Sharing: []model.Sharing{model.Dedicated, model.Shared}[k%2]}
		rng := rand.New(rand.NewPCG(1, 2))
		a := New(plantest.SmallFlows(t, rng, policy, 0.4), new(tuning.Default()), rng)
		a.warmth = 1
		a.sample.restart(0)
		for _, at := range []float64{0, 0.5, 0.9} {
			for _, d := range a.Enter(at) {
				a.Admit(d)
			}
			for range 300 {
				a.Step()
			}
			kept := a.Plan.Objective()
			a.Plan.Reweigh(*a.Plan.Charge(), a.Plan.LSPs, func(d *plan.LSP) load.Units { return d.Bandwidth })
			if math.Abs(a.Plan.Objective()-kept) > 1e-6*kept {
				t.Errorf("%v at %v: the objective is %v, and a recount gives %v", policy, at, kept, a.Plan.Objective())
			}
		}
	}
}
