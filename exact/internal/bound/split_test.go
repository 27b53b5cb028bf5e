package bound

import (
	"math"
	"testing"

	"github.com/otnplan/otnplan/internal/problem/problemtest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestSplitPricesAreExactForAFullLightpath(t *testing.T) {
	in := testnet.Parse("A-B B-C C-D D-E E-A", "A-C:10")
	for scheme, optimum := range map[model.Scheme]float64{model.None: 23, model.Single: 49, model.BRS: 49} {
		if got := splitPrices(t.Context(), problemtest.New(t, in, model.Policy{Scheme: scheme})); math.Abs(got-optimum) > 1e-9 {
			t.Errorf("%s: got %v, want %v", scheme, got, optimum)
		}
	}
}
