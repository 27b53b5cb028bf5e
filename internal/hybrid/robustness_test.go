package hybrid_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// planOf completes a plan in which LSP i rides working lightpath i alone.
func planOf(t *testing.T, in *model.Instance, routes ...string) *model.Plan {
	t.Helper()
	plan := &model.Plan{Policy: model.Policy{Scheme: model.None}, Instance: in}
	for i, route := range routes {
		id := fmt.Sprint("w", i)
		plan.Lightpaths = append(plan.Lightpaths, model.Lightpath{ID: id, Role: model.Working, Route: strings.Fields(route)})
		plan.LSPs = append(plan.LSPs, model.Routes{ID: in.LSPs[i].ID, Working: []string{id}})
	}
	if _, err := model.Complete(plan); err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestThreeThirdsShareALightpath(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", strings.Repeat("A-B:3.333333333333333 ", 3))
	for _, in.Limits.InterfacesPerRouter = range []int{0, 1} {
		plan := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1})
		if plan.Cost.Total != 20 || plan.Status != model.Optimal {
			t.Errorf("got %s at %v", plan.Status, plan.Cost.Total)
		}
	}
}

func TestADetourIsNotOptimalHoweverDearTheRest(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "A-B:10")
	in.Prices = model.Prices{Transponder: 1, IPInterface: 1e9}
	plan := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1, Start: planOf(t, in, "A C B")})
	if plan.Cost.Total != 2e9+2 || plan.LowerBound > 2e9+2 {
		t.Errorf("got %v with a bound of %v", plan.Cost.Total, plan.LowerBound)
	}
}

func TestAStartOffTheModelsCostGridProvesNothingFalse(t *testing.T) {
	const count = 600
	in := testnet.Parse("A-B B-C C-A", strings.Repeat("A-B:10 ", count))
	routes := append(slices.Repeat([]string{"A B"}, count-1), "A C B")
	plan := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1, Workers: 1, Start: planOf(t, in, routes...)})
	if plan.LowerBound > 20*count {
		t.Errorf("got %s at %v with a bound of %v", plan.Status, plan.Cost.Total, plan.LowerBound)
	}
}

func TestBestEffortLosesNothingThatCanBeProtected(t *testing.T) {
	rng, relayed := rand.New(rand.NewPCG(7, 7)), 0
	for range 200 {
		in := testnet.Random(rng, 5, 9, 1)
		testnet.AddGroups(rng, in, 9)
		o := otnplan.Options{Scheme: model.Double, Method: otnplan.Heuristic, Iterations: 1, Workers: 1}
		strict, err := otnplan.Solve(t.Context(), in, o)
		if err != nil {
			continue
		}
		relayed += min(1, len(strict.Plan.LSPs[0].Protection))
		o.BestEffort = true
		if exposed := solve(t, in, o).Exposed; len(exposed) > 0 {
			t.Errorf("%v in %+v", exposed, in)
		}
	}
	if relayed == 0 {
		t.Error("no case needed relays")
	}
}

func TestTimeWithIterationsLeavesTheSearchItsShare(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(8, 8)), 30, 25, 300)
	plan := solve(t, in, otnplan.Options{Time: time.Second, Iterations: 1e9})
	if plan.Run.Generations == 0 || plan.Run.Stop != model.StopTime {
		t.Errorf("got %+v", plan.Run)
	}
}

func TestAnOptionWithoutEffectGetsANote(t *testing.T) {
	for _, c := range []struct {
		options otnplan.Options
		note    string
	}{
		{otnplan.Options{Engine: otnplan.GonumEngine}, "gonum engine was not used"},
		{otnplan.Options{Engine: otnplan.GonumEngine, BestEffort: true}, "do not cover best effort"},
		{otnplan.Options{Engine: otnplan.SparseEngine, Method: otnplan.Heuristic}, "sparse engine was not used"},
		{otnplan.Options{Scheme: model.None, Sharing: model.Shared, Method: otnplan.Heuristic}, "sharing has no effect"},
	} {
		c.options.Iterations = 1
		notes := solve(t, network(), c.options).Run.Notes
		if len(notes) != 1 || !strings.Contains(notes[0], c.note) {
			t.Errorf("got %q, want %q", notes, c.note)
		}
	}
}
