package proof

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan/exact/internal/bound"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/problem/problemtest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/internal/testnet/bruteforce"
	"github.com/otnplan/otnplan/model"
)

func smallInstance(rng *rand.Rand, trial int) *model.Instance {
	in := testnet.Random(rng, 4, rng.IntN(3), 3)
	switch trial % 6 {
	case 1:
		in.Limits.WavelengthsPerLink = 1 + rng.IntN(2)
	case 2:
		in.Limits.InterfacesPerRouter = 2 + rng.IntN(3)
	case 3:
		in.Limits.LightpathsPerPair = 1
		in.LSPs[1].A, in.LSPs[1].B, in.LSPs[0].Gbps, in.LSPs[1].Gbps = in.LSPs[0].A, in.LSPs[0].B, 6, 5
	case 4:
		testnet.AddGroups(rng, in, 1)
	case 5:
		for i := range in.LSPs {
			in.LSPs[i].Gbps = 7 * rng.Float64()
		}
	}
	return in
}

func TestJointAgreesWithBruteForce(t *testing.T) {
	for _, scheme := range model.Schemes() {
		t.Run(string(scheme), func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 18 {
				in := smallInstance(rng, trial)
				optimum, limit := math.Inf(1), 12*in.UnitCosts().Total(0, 1, 1)
				if p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme}); err == nil {
					optimum = solveAndCheckBounds(t, p)
				}
				if !math.IsInf(optimum, 1) {
					limit = optimum + 0.01
				}
				want, _ := bruteforce.CheapestBelow(in, model.Policy{Scheme: scheme}, limit, math.MaxInt)
				if math.Abs(want-min(optimum, limit)) > 1e-6 {
					t.Errorf("trial %d: the optimum is %v, but brute force finds %v in %+v", trial, optimum, want, in)
				}
			}
		})
	}
}

func solveAndCheckBounds(t *testing.T, p *problem.Problem) float64 {
	t.Helper()
	result, err := Joint(t.Context(), p, nil, Options{Solver: Solver{Workers: 2}})
	if err != nil || !result.Complete {
		t.Fatalf("not solved: %+v, %v", result, err)
	}
	if result.Design != nil {
		if plan, _, err := p.Plan(result.Design); err != nil || math.Abs(plan.Cost.Total-result.Bound) > 1e-6 {
			t.Fatalf("the plan does not meet the bound %v: %v", result.Bound, err)
		}
	}
	if quick, slow := bound.Quick(t.Context(), p), bound.Tighten(t.Context(), p, bound.Effort{Stall: 1e-3, Enough: math.Inf(1)}).Bound; max(quick, slow) > result.Bound || min(quick, slow) <= 0 {
		t.Errorf("the bounds are %v and %v, the optimum %v", quick, slow, result.Bound)
	}
	return result.Bound
}

func TestOptimaKeepTheirOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 6 {
		in, optimum := testnet.Random(rng, 5, 1, 6), map[model.Scheme]float64{}
		for _, scheme := range model.Schemes() {
			p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme})
			if err != nil {
				t.Fatal(err)
			}
			optimum[scheme] = solveAndCheckBounds(t, p)
		}
		if optimum[model.None] > optimum[model.Single] || max(optimum[model.Single], optimum[model.BRS]) > optimum[model.SpareUnprotected]+1e-6 {
			t.Errorf("out of order: %v", optimum)
		}
	}
}

func TestAStagedRunClaimsNoBound(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(5, 6)), 5, 1, 7)
	for _, scheme := range model.Schemes() {
		for _, integrated := range []bool{false, true} {
			options := record.Options{Policy: model.Policy{Scheme: scheme}, Staged: true, Time: time.Minute, Workers: 1}
			result, err := record.Run(t.Context(), in, options, func(ctx context.Context, r *record.Record) error {
				return (&Prover{Record: r}).Staged(ctx, integrated, nil)
			})
			if err != nil || result.Plan.LowerBound != 0 {
				t.Errorf("%s, integrated %t: %+v, %v", scheme, integrated, result, err)
			}
		}
	}
}

// Without W this dense network needs one path per pair. With it, the paths are too many to list.
func TestAModelThatIsRefusedAfterItsRelaxationLeavesANoteAndABound(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 12, 40, 8)
	in.Limits.WavelengthsPerLink = 20
	p := problemtest.New(t, in, model.Policy{Scheme: model.None})
	_, dear, err := p.Plan(p.Ungroomed())
	if err != nil {
		t.Fatal(err)
	}
	result, err := Joint(t.Context(), p, dear, Options{Solver: Solver{MaxNodes: 1}})
	if err != nil || result.Bound <= 0 || len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "only the model without W") {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAnAvoidedLinkIsNoShortcut(t *testing.T) {
	in := testnet.Parse("A-B B-C A-C C-Z A-D D-Z", "A-Z:4")
	in.Classes, in.LSPs[0].Class = []model.Class{{ID: "shy", AvoidLinks: [][2]string{{"A", "C"}}}}, "shy"
	optimum := solveAndCheckBounds(t, problemtest.New(t, in, model.Policy{Scheme: model.Single}))
	if optimum != in.UnitCosts().Total(0, 2, 5) {
		t.Errorf("got %v", optimum)
	}
}
