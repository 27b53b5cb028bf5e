package cooperate

import (
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/model"
)

// Where no lightpath can overload, a fluid plan is valid.
func TestAFluidPlanKeepsEveryRuleButCapacity(t *testing.T) {
	for _, scheme := range model.Schemes() {
		for _, siblings := range []bool{false, true} {
			p := plantest.SmallFlows(t, rand.New(rand.NewPCG(1, 2)), model.Policy{Scheme: scheme}, 0.02)
			crew := team.New(p, new(tuning.Default()), 1, 3)
			designs := FluidPlans(t.Context(), crew, team.Budget{Moves: 500}, siblings, func() {})
			if (len(designs) == 1) != siblings {
				t.Errorf("%s, siblings %v: %d fluid plans", scheme, siblings, len(designs))
			}
			for _, design := range designs {
				_, _, err := p.Plan(design)
				if err != nil {
					t.Errorf("%s, siblings %v: %v", scheme, siblings, err)
				}
			}
		}
	}
}
