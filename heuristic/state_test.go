package heuristic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func mustProblem(t testing.TB, in *model.Instance, policy model.Policy) *problem.Problem {
	t.Helper()
	p, err := problem.New(t.Context(), in, policy)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checkAgainstModel holds the state to the verifier: valid exactly when it
// counts no excess, and then at the same cost.
func checkAgainstModel(t *testing.T, s *searcher) {
	t.Helper()
	plan, _, err := s.p.Plan(&s.snapshot().Design)
	switch {
	case (err != nil) != (s.excess > 0):
		t.Fatalf("after %d moves the excess is %d, and the verifier says: %v", s.moves, s.excess, err)
	case err == nil && (math.Abs(plan.Cost.Total-s.cost()) > 1e-6 || plan.Cost.Wavelengths != s.wavelengths):
		t.Fatalf("after %d moves the cost is %v, but the model's is %+v", s.moves, s.cost(), plan.Cost)
	}
}

// awkwardProblem draws an instance with, by turns, limits, risk groups, and bridges under best effort.
func awkwardProblem(t *testing.T, rng *rand.Rand, policy model.Policy, kind int) *problem.Problem {
	for {
		nodes := 5 + rng.IntN(12)
		in := testnet.Random(rng, nodes, rng.IntN(nodes), 10+rng.IntN(30))
		if kind&1 != 0 {
			testnet.AddGroups(rng, in, 1+rng.IntN(5))
		}
		if policy.BestEffort = kind&2 != 0; policy.BestEffort {
			in.Nodes = append(in.Nodes, model.Node{ID: "stub"}, model.Node{ID: "twig"}, model.Node{ID: "island"})
			in.Links = append(in.Links, model.Link{A: "n1", B: "stub"}, model.Link{A: "stub", B: "twig"})
			for i, end := range []string{"stub", "twig", "twig", "stub", "island"} {
				in.LSPs[i].B = end
			}
		}
		if kind&4 != 0 {
			in.Limits = model.Limits{LightpathsPerPair: 1 + rng.IntN(2), InterfacesPerRouter: 6 + rng.IntN(10), WavelengthsPerLink: 5 + rng.IntN(12)}
		}
		if p, err := problem.New(t.Context(), in, policy); err == nil {
			return p
		}
	}
}

func TestIncrementalCostEqualsTheModels(t *testing.T) {
	for _, scheme := range model.Schemes() {
		for _, sharing := range []model.Sharing{model.Dedicated, model.Shared} {
			t.Run(fmt.Sprint(scheme, "/", sharing), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(5, 6))
				for kind := range 16 {
					p := awkwardProblem(t, rng, model.Policy{Scheme: scheme, Sharing: sharing}, kind)
					s := newSearcher(p, defaultTuning(), uint64(kind), 0)
					if !s.construct(t.Context()) {
						t.Fatal("construction failed")
					}
					shake(t, s)
				}
			})
		}
	}
}

// shake applies moves at all temperatures, and both crossovers.
func shake(t *testing.T, s *searcher) {
	earlier := s.snapshot()
	for round := range 30 {
		checkAgainstModel(t, s)
		s.temperature = s.scale() * s.between(0, 2)
		for range 20 {
			s.step()
		}
		checkAgainstModel(t, s)
		now := s.snapshot()
		switch round % 3 {
		case 0:
			s.cross(earlier)
		case 1:
			s.graft(earlier, func(i int) bool { return i%2 == 0 })
			s.mend()
		case 2:
			if s.become(earlier); math.Abs(s.cost()-earlier.cost) > 1e-6 {
				t.Fatalf("became a plan of cost %v, want %v", s.cost(), earlier.cost)
			}
		}
		earlier = now
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 10, 8, 60)
	for _, scheme := range model.Schemes() {
		s := newSearcher(mustProblem(t, in, model.Policy{Scheme: scheme}), defaultTuning(), 1, 0)
		s.construct(t.Context())
		s.temperature = 0.1 * s.scale()
		for range 60_000 {
			s.step()
		}
		// Slices have grown by now. The rare one that still does is lost in the rounded mean.
		if allocations := testing.AllocsPerRun(20, func() {
			for range 100 {
				s.step()
			}
		}); allocations > 0 {
			t.Errorf("%s: %v allocations in 100 moves", scheme, allocations)
		}
	}
}
