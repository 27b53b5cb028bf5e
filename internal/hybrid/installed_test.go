package hybrid_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func planOwned(t *testing.T, in *model.Instance, o otnplan.Options) *otnplan.Result {
	t.Helper()
	result, err := otnplan.Solve(t.Context(), in, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestARunEndsAtOnceIfWhatIsInstalledSuffices(t *testing.T) {
	for routes, purchase := range map[string]float64{"A-C A-B-C B-D": 0, "A-C A-B B-C": 3.2} { // the second pays for transit at B
		for _, scheme := range []model.Scheme{model.Single, model.Mixed} {
			in := testnet.Parse("A-B B-C C-A B-D C-D", "A-C:4")
			testnet.Install(in, routes)
			plan := planOwned(t, in, otnplan.Options{Scheme: scheme, Time: time.Hour}).Plan
			if *plan.Purchase != purchase || plan.Status != model.Optimal {
				t.Errorf("%s under %s: %v, %s", routes, scheme, *plan.Purchase, plan.Status)
			}
		}
	}
}

func TestAPlanAsInstalledNeedsNothingMore(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
		rng := rand.New(rand.NewPCG(3, uint64(k)))
		in := testnet.Random(rng, 8, 6, 30)
		testnet.AddOptics(rng, in, 300)
		in.Optics.Rates[1].ReachKm = 300
		o := otnplan.Options{Scheme: scheme, Sharing: model.Shared, Method: otnplan.Heuristic, Iterations: 2, Workers: 2}
		o.Start = planOwned(t, in, o).Plan
		in.Installed = o.Start.Built()
		again := planOwned(t, in, o).Plan
		if again.Cost.Total > o.Start.Cost.Total {
			t.Errorf("%s: %+v after %+v", scheme, again.Cost, o.Start.Cost)
		}
		// With more traffic, and no start, the lit channels must stay valid.
		o.Start, in.LSPs = nil, append(in.LSPs, testnet.Random(rng, 8, 0, 40).LSPs[30:]...)
		planOwned(t, in, o)
	}
}

func TestInstalledLightpathsReachWhereNewOnesDoNot(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "A-B:4")
	in.Links[0].Km, in.Links[1].Km, in.Links[2].Km = 5000, 100, 100
	in.Optics = model.Coherent()
	in.Installed = []model.Installed{{ID: "sea", Route: []string{"A", "B"}, Rate: "100G", Channels: []model.LitChannel{{To: "B"}}}}
	result := planOwned(t, in, otnplan.Options{Scheme: model.Mixed, Iterations: 1})
	if len(result.Plan.Lightpaths) != 2 {
		t.Errorf("got %+v", result.Plan.Lightpaths)
	}
}

func TestASchemeMayRuleOutWhatIsInstalled(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A C-D", "A-B:4")
	testnet.Install(in, "A-B C-D")
	in.Installed[0].Protection = []string{"A", "C", "B"}
	for scheme, cause := range map[model.Scheme]string{model.Mixed: "not allowed under scheme mixed", model.Double: `"old2" needs a protection lightpath`} {
		_, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: scheme, Iterations: 1})
		_, proved := errors.AsType[*model.ImpossibleError](err)
		if !proved || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", scheme, err)
		}
	}
}
