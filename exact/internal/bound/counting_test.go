package bound

import (
	"testing"

	"github.com/otnplan/otnplan/internal/problem/problemtest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestCountingJoinsTheEndsOfTinyLSPs(t *testing.T) {
	in := testnet.Parse("A-B B-C C-D D-A", "A-B:0.001 B-C:0.001 A-C:0.001 C-D:0.001")
	for scheme, want := range map[model.Scheme]float64{model.None: 3 * 20, model.Single: 6 * 20} {
		if got := counting(problemtest.New(t, in, model.Policy{Scheme: scheme})); got != want {
			t.Errorf("%s: got %v, want %v", scheme, got, want)
		}
	}
}
