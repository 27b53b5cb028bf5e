package hybrid_test

import (
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// No one lightpath repays the rent of the chord, and none could give it up alone.
func TestRentIsDecidedForAllLightpathsTogether(t *testing.T) {
	for rent, paid := range map[float64]float64{30: 30, 40: 0} {
		in := testnet.Parse("A-B B-C C-D D-E A-E", "A-E:10 A-E:10 A-E:10 A-E:10")
		in.Links[4].Rent = rent // it saves 4 lightpaths 3 wavelengths each, at 3 apiece
		result, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: model.None, Iterations: 3, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		if result.Plan.Cost.Rent != paid {
			t.Errorf("at a rent of %v: %+v", rent, result.Plan.Cost)
		}
	}
}

func TestDearFibreIsNotRented(t *testing.T) {
	const ring = 12
	in := testnet.SmallFlows(rand.New(rand.NewPCG(1, 2)), ring, 150)
	for e := ring; e < len(in.Links); e++ {
		in.Links[e].Rent = 1e4
	}
	for _, scheme := range []model.Scheme{model.Mixed, model.BRS} {
		result, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: scheme, Iterations: 25, Workers: 2})
		if err != nil {
			t.Fatal(err)
		}
		if result.Plan.Cost.Rent != 0 {
			t.Errorf("%s: %+v", scheme, result.Plan.Cost)
		}
	}
}
