package hybrid_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// coherent gives a network the built-in catalogue, and its links these lengths.
func coherent(links, lsps string, km ...float64) *model.Instance {
	in := testnet.Parse(links, lsps)
	in.Optics = model.Coherent()
	for e := range in.Links {
		in.Links[e].Km = km[e%len(km)]
	}
	return in
}

func quickPlan(t *testing.T, in *model.Instance, o otnplan.Options) *otnplan.Result {
	t.Helper()
	o.Iterations, o.Workers = max(2, o.Iterations), 2
	result, err := otnplan.Solve(t.Context(), in, o)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := model.Verify(result.Plan); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRateFollowsLoadAndDistance(t *testing.T) {
	for _, c := range []struct {
		lsps     string
		km       float64
		rate     string
		channels int
	}{
		{"A-C:60", 50, "100G", 1}, {"A-C:90 A-C:90", 50, "200G", 1}, {"A-C:390", 200, "400G-metro", 1},
		{"A-C:390", 900, "400G", 1}, {"A-C:390", 2000, "400G", 2}, {"A-C:400 A-C:400", 50, "800G", 1},
	} {
		plan := quickPlan(t, coherent("A-B B-C", c.lsps, c.km), otnplan.Options{Scheme: model.None}).Plan
		l := plan.Lightpaths[0]
		if len(plan.Lightpaths) != 1 || l.Rate != c.rate || len(l.Channels) != c.channels || l.Channels[0].Slot != 0 || plan.Status != model.Optimal {
			t.Errorf("%s over %v km: %s, %+v", c.lsps, 2*c.km, plan.Status, plan.Lightpaths)
		}
	}
}

func TestAnOpaqueCatalogueCostsWhatThePaperDoes(t *testing.T) {
	in := testnet.Parse("A-B B-C C-D D-A B-D", "A-B:4 A-C:3 B-C:5")
	opaque := coherent("A-B B-C C-D D-A B-D", "A-B:4 A-C:3 B-C:5", 1)
	opaque.Optics = &model.Optics{Slots: 99, Rates: []model.Rate{{ID: "10G", Gbps: 10, ReachKm: 1, Slots: 1, Transponder: 1, IPInterface: 8, OXCPort: 0.5}}}
	for _, scheme := range model.Schemes()[:4] {
		o := otnplan.Options{Scheme: scheme, Method: otnplan.Exact}
		want, got := quickPlan(t, in, o).Plan, quickPlan(t, opaque, o).Plan
		if got.Status != model.Optimal || math.Abs(got.Cost.Total-want.Cost.Total) > 1e-9 {
			t.Errorf("%s: %v (%s), want %v", scheme, got.Cost.Total, got.Status, want.Cost.Total)
		}
	}
}

func TestImpossibleOpticsNameTheirCause(t *testing.T) {
	narrow := coherent("A-B B-C C-A", "A-B:400 A-B:400", 1000)
	narrow.Optics.Slots = 10
	for cause, in := range map[string]*model.Instance{
		"link C - A cannot be used: its 3100 km": coherent("A-B B-C C-A", "A-B:1", 100, 100, 3100),
		"without C - A (beyond the 2500 km":      coherent("A-B B-C C-A", "A-B:300", 100, 100, 2900),
		"the band has 10 slots":                  narrow,
	} {
		_, err := otnplan.Solve(t.Context(), in, otnplan.Options{Iterations: 1})
		if _, proved := errors.AsType[*model.ImpossibleError](err); !proved || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func meshWithOptics(seed uint64, slots int) *model.Instance {
	rng := rand.New(rand.NewPCG(seed, 1))
	in := testnet.Random(rng, 10, 8, 60)
	testnet.AddOptics(rng, in, slots)
	in.Optics.Rates[1].ReachKm = 300
	return in
}

func TestAShortageOfSpectrumFeedsBackIntoRouting(t *testing.T) {
	for _, scheme := range testnet.Schemes() {
		o := otnplan.Options{Scheme: scheme, Method: otnplan.Heuristic, Iterations: 3}
		ample := quickPlan(t, meshWithOptics(1, 1000), o)
		fullest := slices.MaxFunc(ample.Audit.Links, func(x, y model.LinkUse) int { return x.Slots - y.Slots }).Slots
		if tight := quickPlan(t, meshWithOptics(1, fullest*4/5), o); tight.Audit.Band >= fullest {
			t.Errorf("%s: a band of %d, where the ample plan has %d slots on a link", scheme, tight.Audit.Band, fullest)
		}
	}
}

func TestReplanningKeepsSlots(t *testing.T) {
	for _, o := range []otnplan.Options{{Scheme: model.BRS}, {Scheme: model.Double, Sharing: model.Shared}, {Scheme: model.None}} {
		o.Method = otnplan.Heuristic
		in := meshWithOptics(2, 200)
		earlier := *in
		earlier.LSPs = in.LSPs[:45]
		o.Start = quickPlan(t, &earlier, o).Plan
		if same := quickPlan(t, &earlier, o).Plan; same.Cost.Total > o.Start.Cost.Total {
			t.Errorf("%s: %v from a start of %v", o.Scheme, same.Cost.Total, o.Start.Cost.Total)
		}
		free := model.Diff(o.Start, quickPlan(t, in, o).Plan)
		o.MaxChanges = new(0)
		held := model.Diff(o.Start, quickPlan(t, in, o).Plan)
		if len(held.MoveLSPs)+len(held.RemoveLightpaths) > 0 || len(held.AddLSPs) != 15 || (o.Scheme != model.BRS && len(free.Retune)+len(held.Retune) > 0) {
			t.Errorf("%s: %+v, and when free to move %+v", o.Scheme, held, free.Retune)
		}
	}
}

func TestCompareKeepsItsOrderWithOptics(t *testing.T) {
	outcomes, err := otnplan.Compare(t.Context(), meshWithOptics(3, 200), otnplan.Options{Method: otnplan.Heuristic, Iterations: 1, Workers: 1}, nil)
	if err != nil {
		t.Fatal(err)
	}
	cost := func(k int) float64 { return outcomes[k].Result.Plan.Cost.Total }
	if cost(0) > cost(1) || cost(1) > cost(3) || cost(4) > cost(3) {
		t.Errorf("%v, %v, %v, %v", cost(0), cost(1), cost(3), cost(4))
	}
}

func TestARateTooSmallToCountIsPassedOver(t *testing.T) {
	in := coherent("A-B B-C C-A", "A-B:4 A-C:3", 100)
	in.Optics = &model.Optics{Slots: 9, Rates: []model.Rate{
		{ID: "tiny", Gbps: 1e-9, ReachKm: 2000, Slots: 1, Transponder: 1, IPInterface: 1},
		{ID: "huge", Gbps: 1e6, ReachKm: 1000, Slots: 1, Transponder: 1, IPInterface: 1},
	}}
	for _, scheme := range model.Schemes() {
		plan := quickPlan(t, in, otnplan.Options{Scheme: scheme}).Plan
		if plan.Status != model.Optimal || plan.Lightpaths[0].Rate != "huge" {
			t.Errorf("%s: %s with %+v", scheme, plan.Status, plan.Lightpaths)
		}
	}
}

// The band holds one channel of the cheap rate, and three lightpaths cannot do with that.
func TestADearNarrowRateIsTakenWhereTheCheapOneDoesNotFit(t *testing.T) {
	in := coherent("A-B B-C C-D D-A A-C", "A-B:7 B-C:7 C-D:7", 80)
	in.Optics = &model.Optics{Slots: 6, Rates: []model.Rate{
		{ID: "wide", Gbps: 10, ReachKm: 900, Slots: 6, Transponder: 1, IPInterface: 1},
		{ID: "narrow", Gbps: 10, ReachKm: 900, Slots: 1, Transponder: 9, IPInterface: 9},
	}}
	plan := quickPlan(t, in, otnplan.Options{Scheme: model.Double, Method: otnplan.Heuristic}).Plan
	if plan.Cost.Total > 6*36 || plan.Run.Generations > 6 {
		t.Errorf("%v after %d generations", plan.Cost.Total, plan.Run.Generations)
	}
}

// Only the small rate can go round A - B. With something installed the search gets its try, and must not take that link for a bridge.
func TestBestEffortForgivesNoBridgeThatOnlyReachMakes(t *testing.T) {
	for _, scheme := range []model.Scheme{model.Single, model.BRS} {
		in := testnet.Parse("A-B B-C C-A", "A-B:5")
		in.Links[0].Km, in.Links[1].Km, in.Links[2].Km = 40, 260, 260
		in.Optics = &model.Optics{Slots: 100, Rates: []model.Rate{
			{ID: "small", Gbps: 4, ReachKm: 400, Slots: 1, Transponder: 1}, {ID: "large", Gbps: 10, ReachKm: 200, Slots: 1, Transponder: 2},
			{ID: "old", Gbps: 12, ReachKm: 300, Slots: 1, Transponder: 1, Legacy: true},
		}}
		in.Installed = []model.Installed{{ID: "ab", Route: []string{"A", "B"}, Rate: "small"}}
		_, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: scheme, BestEffort: true, Iterations: 1, Workers: 1})
		if !errors.Is(err, model.ErrNotFound) {
			t.Errorf("%s: got %v", scheme, err)
		}
	}
}
