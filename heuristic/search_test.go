package heuristic

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func mustPlan(t *testing.T, p *problem.Problem, result Result) (*model.Plan, *model.Audit) {
	t.Helper()
	if result.Design == nil {
		t.Fatalf("%s: no plan: %s", p.Policy.Scheme, result.Strain)
	}
	plan, audit, err := p.Plan(result.Design)
	if err != nil {
		t.Fatal(err)
	}
	return plan, audit
}

// The shortest path S-A-B-T leaves no disjoint partner.
func TestConstructionEscapesATrap(t *testing.T) {
	in := testnet.Parse("S-A A-B B-T S-C C-D D-B A-E E-F F-T", "S-T:4")
	for _, scheme := range model.Schemes() {
		s := newSearcher(mustProblem(t, in, model.Policy{Scheme: scheme}), defaultTuning(), 1, 0)
		if !s.construct(t.Context()) {
			t.Fatalf("%s: no plan", scheme)
		}
		if checkAgainstModel(t, s); !s.placeAlone(0) {
			t.Fatalf("%s: the last resort failed", scheme)
		}
		checkAgainstModel(t, s)
	}
}

func TestSearchIsRepeatableAndImproves(t *testing.T) {
	p := mustProblem(t, testnet.Random(rand.New(rand.NewPCG(2, 2)), 14, 10, 90), model.Policy{})
	divided := defaultTuning()
	divided.Large, divided.Huge = 1, 1
	for name, c := range map[string]struct {
		tuning   *tuning
		exchange bool
	}{"evolve": {defaultTuning(), false}, "exchange": {defaultTuning(), true}, "divided": {divided, false}} {
		first := 0.0
		o := Options{Seed: 7, Workers: 3, ExchangeOnly: c.exchange}
		limits := Limits{Generations: 6, Progress: func(generation int, _ *problem.Design, best float64) {
			if generation == 0 {
				first = best
			}
		}}
		result := construct(t.Context(), p, o, c.tuning).Improve(t.Context(), limits)
		plan, _ := mustPlan(t, p, result)
		if again, _ := mustPlan(t, p, construct(t.Context(), p, o, c.tuning).Improve(t.Context(), limits)); !reflect.DeepEqual(plan, again) {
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
	for _, scheme := range model.Schemes() {
		in.Limits = model.Limits{}
		p := mustProblem(t, in, model.Policy{Scheme: scheme})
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

func TestPopulationKeepsItsBestAndItsDiversity(t *testing.T) {
	plan := func(cost float64, ends ...int) *individual {
		x := &individual{cost: cost}
		for _, v := range ends {
			l := problem.Lightpath{}
			l.Route.Nodes, l.Route.Edges = []int{0, v}, []int{0}
			x.Lightpaths, x.tags = append(x.Lightpaths, l), append(x.tags, 1)
		}
		return x
	}
	best, twin, stranger := plan(10, 1, 2, 3, 4), plan(11, 1, 2, 3, 5), plan(20, 6, 7, 8, 9)
	for radius, want := range map[float64]*individual{0.5: stranger, 0.1: twin} {
		var p population
		for _, x := range []*individual{stranger, twin, best} {
			p = p.insert(x, 2, radius)
		}
		if len(p) != 2 || p[0].individual != best || p[1].individual != want {
			t.Errorf("radius %v: kept costs %v and %v", radius, p[0].cost, p[1].cost)
		}
	}
}
