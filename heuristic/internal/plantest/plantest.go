// Package plantest holds what the tests of the search's parts have in common.
package plantest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// Problem numbers an instance that must be possible.
func Problem(t testing.TB, in *model.Instance, policy model.Policy) *problem.Problem {
	t.Helper()
	p, err := problem.New(t.Context(), in, policy)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Check holds a whole plan to the verifier: valid exactly when it counts no excess, and then at the same cost.
func Check(t *testing.T, pl *plan.Plan) {
	t.Helper()
	design := pl.Snapshot().Design()
	if pl.Problem.Optical() {
		design = spectrum.Assign(t.Context(), pl.Problem, design, spectrum.Options{}).Design
	}
	if design == nil {
		t.Fatal("a lightpath has no rate, or no slots")
	}
	verified, _, err := pl.Problem.Plan(design)
	switch {
	case (err != nil) != (pl.Excess() > 0):
		t.Fatalf("the excess is %d, and the verifier says: %v", pl.Excess(), err)
	case err == nil && math.Abs(verified.Cost.Total-pl.Cost()) > 1e-6:
		t.Fatalf("the cost is %v, but the model's is %+v", pl.Cost(), verified.Cost)
	}
}

// Awkward runs a test on small problems of every scheme and sharing with, by turns,
// limits, risk groups, bridges under best effort, optics with parallel links and sites, classes, rents and installed lightpaths.
func Awkward(t *testing.T, test func(*testing.T, *problem.Problem)) {
	for _, scheme := range testnet.Schemes() {
		for _, sharing := range []model.Sharing{model.Dedicated, model.Shared} {
			t.Run(string(scheme)+"/"+string(sharing), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(5, 6))
				for kind := range 24 {
					test(t, awkward(t, rng, model.Policy{Scheme: scheme, Sharing: sharing}, kind))
				}
			})
		}
	}
}

func awkward(t *testing.T, rng *rand.Rand, policy model.Policy, kind int) *problem.Problem {
	policy.BestEffort = kind&2 != 0
	for {
		nodes := 5 + rng.IntN(12)
		in := testnet.Random(rng, nodes, rng.IntN(nodes), 10+rng.IntN(30))
		if kind&1 != 0 {
			testnet.AddGroups(rng, in, 1+rng.IntN(5))
		}
		if policy.BestEffort {
			in.Nodes = append(in.Nodes, model.Node{ID: "stub"}, model.Node{ID: "twig"}, model.Node{ID: "island"})
			in.Links = append(in.Links, model.Link{A: "n1", B: "stub"}, model.Link{A: "stub", B: "twig"})
			for i, end := range []string{"stub", "twig", "twig", "stub", "island"} {
				in.LSPs[i].B = end
			}
		}
		if kind&4 != 0 {
			in.Limits = model.Limits{LightpathsPerPair: 1 + rng.IntN(2), InterfacesPerRouter: 6 + rng.IntN(10), WavelengthsPerLink: 5 + rng.IntN(12)}
		}
		if kind&8 != 0 {
			in.LSPs = slices.DeleteFunc(in.LSPs, func(l model.LSP) bool { return l.A == "n2" || l.B == "n2" })
			testnet.AddParallels(rng, in, 3)
			testnet.AddOptics(rng, in, 1000)
			testnet.AddSites(in)
		}
		if kind >= 16 || kind&12 == 12 {
			testnet.AddClasses(rng, in, true)
		}
		if kind%3 == 2 {
			testnet.AddRents(rng, in)
		}
		if kind%5 >= 3 {
			testnet.AddInstalled(rng, in, 1+rng.IntN(12), policy.Scheme == model.BRS || policy.Scheme == model.Double)
		}
		p, err := problem.New(t.Context(), in, policy)
		if err == nil && buyable(t, p) {
			return p
		}
	}
}

// buyable reports whether new lightpaths alone can serve a problem, so that every LSP is sure to find a place.
func buyable(t *testing.T, p *problem.Problem) bool {
	bare := *p.Instance
	bare.Installed = nil
	_, err := problem.New(t.Context(), &bare, p.Policy)
	return err == nil
}

// SmallFlows returns a random problem with many LSPs of up to twice the given mean.
func SmallFlows(t *testing.T, rng *rand.Rand, policy model.Policy, meanGbps float64) *problem.Problem {
	t.Helper()
	in := testnet.Random(rng, 12, 8, 200)
	for i := range in.LSPs {
		in.LSPs[i].Gbps = meanGbps * (0.1 + 1.8*rng.Float64())
	}
	return Problem(t, in, policy)
}
