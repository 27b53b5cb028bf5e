package search

import (
	"math"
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
	apart, together := DefaultTuning(), DefaultTuning()
	apart.Evolution.Ripe, apart.Evolution.Child, together.Evolution.Ripe = 5, 5, 1e6
	for name, c := range map[string]struct {
		tuning   Tuning
		exchange bool
	}{"islands": {apart, false}, "exchange": {DefaultTuning(), true}, "together": {together, false}} {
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

func TestTheInterludeFollowsARoundAndMayEndTheSearch(t *testing.T) {
	p := plantest.SmallFlows(t, rand.New(rand.NewPCG(1, 1)), model.Policy{Scheme: model.Mixed}, 0.2)
	s := Construct(t.Context(), p, Options{Workers: 2})
	_, first := s.Best()
	result := s.Improve(t.Context(), Limits{Generations: 200, Interlude: func(cost float64) (float64, *problem.Design) {
		if cost > 0.95*first {
			t.Errorf("the interlude came at %v, after a first plan of %v", cost, first)
		}
		return cost, nil
	}})
	if result.Stop != model.StopFinished || result.Generations > 20 {
		t.Errorf("stop %q after %d generations", result.Stop, result.Generations)
	}
}

func TestAPriceOnChangesMattersOnlyAsMuchAsItCosts(t *testing.T) {
	p := plantest.SmallFlows(t, rand.New(rand.NewPCG(1, 1)), model.Policy{Scheme: model.Single}, 0.2)
	poor, limits := p.Ungroomed(), Limits{Generations: 15}
	cost := func(o Options) float64 { return Construct(t.Context(), p, o).Improve(t.Context(), limits).Cost }
	fresh := cost(Options{})
	cheap := cost(Options{Start: poor, Changes: &Changes{Max: math.MaxInt, Cost: 1e-6}})
	dear := cost(Options{Start: poor, Changes: &Changes{Max: math.MaxInt, Cost: 1e6}})
	if cheap > 1.1*fresh || dear < 5*fresh {
		t.Errorf("a fresh plan costs %v, one with cheap changes %v, and one with dear ones %v", fresh, cheap, dear)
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
