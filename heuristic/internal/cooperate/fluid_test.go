package cooperate

import (
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// Where no lightpath can overload, a fluid plan is valid.
func TestAFluidPlanKeepsEveryRuleButCapacity(t *testing.T) {
	for _, scheme := range testnet.Schemes() {
		for _, siblings := range []bool{false, true} {
			p := plantest.SmallFlows(t, rand.New(rand.NewPCG(1, 2)), model.Policy{Scheme: scheme}, 0.02)
			crew := team.New(p, new(tuning.Default()), 1, 3)
			Build(t.Context(), crew)
			crew.Remember(crew.Leader())
			crew.Synchronise(crew.Best)
			run := crew.Start(t.Context(), team.Budget{Moves: 2000}, func() bool { return true })
			plans := Melt(t.Context(), run, crew.Best, 1, siblings)
			if (plans[0] == plans[1]) != siblings || plans[0].Cost >= crew.Best.Cost*1.1 {
				t.Errorf("%s, siblings %v: from %v to %v and %v", scheme, siblings, crew.Best.Cost, plans[0].Cost, plans[1].Cost)
			}
			for _, fluid := range plans {
				_, _, err := p.Plan(fluid.Design())
				if err != nil {
					t.Errorf("%s, siblings %v: %v", scheme, siblings, err)
				}
			}
		}
	}
}
