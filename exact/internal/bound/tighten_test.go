package bound

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/problem/problemtest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func smallFlows(t *testing.T, policy model.Policy) *problem.Problem {
	t.Helper()
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 14, 8, 150)
	in.Prices, in.CapacityGbps = model.CR1(), 60
	return problemtest.New(t, in, policy)
}

// rounds returns the bound, and how many rounds it took.
func rounds(ctx context.Context, p *problem.Problem, e Effort) (bound float64, count int) {
	e.Progress = func(float64) { count++ }
	return Tighten(ctx, p, e).Bound, count
}

func TestTightenBeatsTheClosedFormUntilItStalls(t *testing.T) {
	for _, sharing := range []model.Sharing{model.Dedicated, model.Shared} {
		for _, scheme := range model.Schemes() {
			p := smallFlows(t, model.Policy{Scheme: scheme, Sharing: sharing})
			if quick, tight := Quick(t.Context(), p), Tighten(t.Context(), p, Effort{Stall: 0.02, Enough: math.Inf(1)}).Bound; tight < 1.05*quick {
				t.Errorf("%s, %s: %v against %v in closed form", scheme, sharing, tight, quick)
			}
		}
	}
}

func TestTightenStopsAtEachOfItsLimits(t *testing.T) {
	p := smallFlows(t, model.Policy{Scheme: model.None})
	full, most := rounds(t.Context(), p, Effort{Stall: 0.01, Enough: math.Inf(1)})
	if bound, count := rounds(t.Context(), p, Effort{Stall: 0.01, Enough: 0.9 * full}); bound < 0.9*full || count >= most {
		t.Errorf("with enough: %v after %d of %d rounds", bound, count, most)
	}
	if bound, count := rounds(t.Context(), p, Effort{Enough: math.Inf(1), Work: 2 * workToClimb(p)}); bound <= 0 || count >= most {
		t.Errorf("with little work: %v after %d of %d rounds", bound, count, most)
	}
	if bound, count := rounds(t.Context(), p, Effort{Enough: math.Inf(1), Work: 1}); bound != 0 || count != 0 {
		t.Errorf("with too little work: %v after %d rounds", bound, count)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if bound, count := rounds(ctx, p, Effort{Enough: math.Inf(1)}); bound != 0 || count != 0 {
		t.Errorf("cancelled: %v after %d rounds", bound, count)
	}
}
