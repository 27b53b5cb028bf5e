package cooperate

import (
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/model"
)

// Where no lightpath can overload, a draft is a plan.
func TestADraftKeepsEveryRuleButCapacity(t *testing.T) {
	for _, scheme := range model.Schemes() {
		for _, siblings := range []bool{false, true} {
			p := plantest.SmallFlows(t, rand.New(rand.NewPCG(1, 2)), model.Policy{Scheme: scheme}, 0.02)
			crew := team.New(p, new(tuning.Default()), 1, 3)
			drafts := Drafts(t.Context(), crew, team.Budget{Moves: 500}, siblings, func() {})
			if (len(drafts) == 1) != siblings {
				t.Errorf("%s, siblings %v: %d drafts", scheme, siblings, len(drafts))
			}
			for _, draft := range drafts {
				_, _, err := p.Plan(draft)
				if err != nil {
					t.Errorf("%s, siblings %v: %v", scheme, siblings, err)
				}
			}
		}
	}
}
