package fluid

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// smallFlows returns a random problem with many LSPs of up to twice the given mean.
func smallFlows(t *testing.T, rng *rand.Rand, policy model.Policy, meanGbps float64) *problem.Problem {
	t.Helper()
	in := testnet.Random(rng, 12, 8, 200)
	for i := range in.LSPs {
		in.LSPs[i].Gbps = meanGbps * (0.1 + 1.8*rng.Float64())
	}
	p, err := problem.New(t.Context(), in, policy)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// recount works the objective out from nothing.
func recount(n *network) float64 {
	fresh := newNetwork(n.p)
	for l := range n.lightpaths {
		fill := 0.0
		for _, f := range l.riders {
			fill += f.share
		}
		fresh.light(l, +1)
		fresh.objective += (n.marginalAt(l, fill)-n.marginalAt(l, 0))/n.steepness + n.overloadPrice*l.price*overload(fill)
	}
	for _, f := range n.flows {
		for _, leg := range f.legs {
			fresh.objective += f.transit * float64(max(0, len(leg)-1))
		}
	}
	return fresh.objective
}

func TestMovesKeepTheObjective(t *testing.T) {
	for _, scheme := range model.Schemes() {
		rng := rand.New(rand.NewPCG(1, 2))
		a := newAnnealer(smallFlows(t, rng, model.Policy{Scheme: scheme}, 0.4), rng)
		for _, at := range []float64{0, 0.5, 0.9} {
			a.enterStage(t.Context(), at)
			offset := recount(a.network) - a.objective
			for range 300 {
				a.step()
			}
			want := recount(a.network)
			if math.Abs(a.objective+offset-want) > 1e-6*want {
				t.Errorf("%s at %v: the objective is %v, and a recount gives %v", scheme, at, a.objective+offset, want)
			}
		}
	}
}

// Where no lightpath can overload, a draft is a plan.
func TestADraftKeepsEveryRuleButCapacity(t *testing.T) {
	for _, scheme := range model.Schemes() {
		for seed := range uint64(3) {
			rng := rand.New(rand.NewPCG(seed, 2))
			p := smallFlows(t, rng, model.Policy{Scheme: scheme}, 0.02)
			draft := Design(t.Context(), p, rng, func(moves int) float64 { return float64(moves) / 1000 })
			_, _, err := p.Plan(draft)
			if err != nil {
				t.Errorf("%s, seed %d: %v", scheme, seed, err)
			}
		}
	}
}
