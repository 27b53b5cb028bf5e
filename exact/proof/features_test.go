package proof

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/exact/internal/bound"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/internal/testnet/bruteforce"
)

// Each proof must end at the optimum, and no lower: a model that allows too much would give a valid bound, and prove nothing.
func TestEveryProofOfEveryFeatureAgreesWithBruteForce(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
		for trial := range 4 * *trials {
			t.Run(fmt.Sprint(scheme, "/", trial), func(t *testing.T) {
				t.Parallel()
				rng := rand.New(rand.NewPCG(uint64(k), uint64(trial)))
				in := testnet.Random(rng, 4, rng.IntN(3), 3)
				policy := testnet.AddFeatures(rng, in, scheme)
				p, err := problem.New(t.Context(), in, policy)
				if err != nil || firstPlan(t, p) == nil {
					return
				}
				optimum := provedOptimum(t, p)
				cheapest, _ := bruteforce.CheapestBelow(in, policy, optimum, 20_000)
				if cheapest < optimum-1e-6 {
					t.Errorf("brute force finds %v, below %v, under %+v in %+v", cheapest, optimum, policy, in)
				}
			})
		}
	}
}

// provedOptimum returns that of the listed model, and holds the relaxation and branch-and-price to it.
func provedOptimum(t *testing.T, p *problem.Problem) float64 {
	t.Helper()
	listed, err := Joint(t.Context(), p, firstPlan(t, p), Options{Solver: Solver{MaxNodes: 20_000}})
	if err != nil || !listed.Complete {
		t.Fatalf("not solved under %+v in %+v: %+v, %v", p.Policy, p.Instance, listed, err)
	}
	relaxed := bound.Tighten(t.Context(), p, bound.Effort{Work: 2e7, Stall: 1e-3, Enough: math.Inf(1)}).Bound
	priced := BranchAndPrice(t.Context(), p, firstPlan(t, p), Options{Solver: Solver{Workers: 1, MaxNodes: 100}})
	if max(relaxed, priced.Bound) > listed.Bound+1e-6 {
		t.Errorf("the optimum is %v, but the relaxation says %v and branch-and-price %v, under %+v in %+v", listed.Bound, relaxed, priced.Bound, p.Policy, p.Instance)
	}
	return listed.Bound
}
