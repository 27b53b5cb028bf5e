package search

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func mustPlan(t *testing.T, p *problem.Problem, result Result) (*model.Plan, *model.Audit) {
	t.Helper()
	if result.Design == nil {
		t.Fatalf("%s: no plan: %s", p.Policy.Scheme, result.Violation)
	}
	plan, audit, err := p.Plan(result.Design)
	if err != nil {
		t.Fatal(err)
	}
	return plan, audit
}

func TestSearchIsRepeatableAndImproves(t *testing.T) {
	p := plantest.Problem(t, testnet.Random(rand.New(rand.NewPCG(2, 2)), 14, 10, 90), model.Policy{})
	divided := DefaultTuning()
	divided.Large, divided.Huge = 1, 1
	for name, c := range map[string]struct {
		tuning   Tuning
		exchange bool
	}{"evolve": {DefaultTuning(), false}, "exchange": {DefaultTuning(), true}, "divided": {divided, false}} {
		first := 0.0
		o := Options{Seed: 7, Workers: 3, ExchangeOnly: c.exchange, Tuning: &c.tuning}
		limits := Limits{Generations: 6, Progress: func(generation int, _ *problem.Design, best float64) {
			if generation == 0 {
				first = best
			}
		}}
		result := Construct(t.Context(), p, o).Improve(t.Context(), limits)
		plan, _ := mustPlan(t, p, result)
		if again, _ := mustPlan(t, p, Construct(t.Context(), p, o).Improve(t.Context(), limits)); !reflect.DeepEqual(plan, again) {
			t.Errorf("%s: two runs differ: %v and %v", name, plan.Cost, again.Cost)
		}
		if plan.Cost.Total > 0.97*first || result.Stop != model.StopIterations || result.Generations != 6 {
			t.Errorf("%s: from %v to %v in %d generations, stop %q", name, first, plan.Cost.Total, result.Generations, result.Stop)
		}
	}
}

func TestTightLimitsSteerTheSearch(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(3, 3)), 12, 14, 70)
	in.Prices = model.CR1()
	o := Options{Seed: 1, Workers: 2}
	for _, scheme := range testnet.Schemes() {
		in.Limits = model.Limits{}
		p := plantest.Problem(t, in, model.Policy{Scheme: scheme})
		_, free := mustPlan(t, p, Construct(t.Context(), p, o).Improve(t.Context(), Limits{Generations: 6}))
		var tight model.Limits
		for _, use := range free.Links {
			tight.WavelengthsPerLink = max(tight.WavelengthsPerLink, use.Wavelengths-1)
		}
		for _, use := range free.Nodes {
			tight.InterfacesPerRouter = max(tight.InterfacesPerRouter, use.IPInterfaces-1)
		}
		for _, in.Limits = range []model.Limits{{WavelengthsPerLink: tight.WavelengthsPerLink}, {InterfacesPerRouter: tight.InterfacesPerRouter}} {
			if p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme}); err == nil {
				mustPlan(t, p, Construct(t.Context(), p, o).Improve(t.Context(), Limits{Generations: 6}))
			} else {
				t.Logf("%s: %v", scheme, err)
			}
		}
	}
}
