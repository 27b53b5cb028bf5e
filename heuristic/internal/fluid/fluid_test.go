package fluid

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/model"
)

func TestMovesKeepTheObjective(t *testing.T) {
	for _, scheme := range model.Schemes() {
		rng := rand.New(rand.NewPCG(1, 2))
		a := New(plantest.SmallFlows(t, rng, model.Policy{Scheme: scheme}, 0.4), new(tuning.Default().Draft), rng, 0)
		for _, at := range []float64{0, 0.5, 0.9} {
			for _, d := range a.Enter(at) {
				a.Admit(d)
			}
			for range 300 {
				a.Step()
			}
			kept := a.Plan.Objective()
			a.Plan.Reweigh(*a.Plan.Charge(), func(d *plan.LSP) load.Units { return d.Bandwidth })
			if math.Abs(a.Plan.Objective()-kept) > 1e-6*kept {
				t.Errorf("%s at %v: the objective is %v, and a recount gives %v", scheme, at, kept, a.Plan.Objective())
			}
		}
	}
}
