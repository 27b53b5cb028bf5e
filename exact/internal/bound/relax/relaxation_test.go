package relax_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/problem/problemtest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func solve(t *testing.T, r *relax.Relaxation, workers, rounds int) float64 {
	t.Helper()
	solver := relax.NewSolver(r, workers)
	for round := range rounds {
		solver.Improve(t.Context(), 25, round%2 == 1)
	}
	return r.Bound()
}

// confine restricts a relaxation to the logical topology of a plan.
func confine(r *relax.Relaxation, p *problem.Problem, plan *model.Plan) {
	design := p.Design(plan)
	for e, pair := range r.Pairs() {
		count := 0
		for _, l := range design.Lightpaths {
			a, b := l.Ends()
			if l.Role == pair.Role && min(a, b) == pair.A && max(a, b) == pair.B {
				count++
			}
		}
		r.Restrict([]relax.Tally{relax.Tally(e)}, count, count)
	}
}

var trials = flag.Int("trials", 24, "random networks per scheme on which the bounds are held to a plan")

// randomCase has the paper's network in every third trial. It returns nil if the search finds no plan.
func randomCase(t *testing.T, scheme model.Scheme, rng *rand.Rand, trial int) (*problem.Problem, *model.Plan) {
	t.Helper()
	in, policy := testnet.Random(rng, 6+rng.IntN(4), 1+rng.IntN(5), 8+rng.IntN(16)), model.Policy{Scheme: scheme}
	for i := range in.LSPs {
		in.LSPs[i].Gbps *= []float64{1, 1, 0.1, 0.5 + rng.Float64()}[trial%4]
	}
	if trial%3 > 0 {
		policy = testnet.AddFeatures(rng, in, scheme)
		policy.BestEffort = rng.IntN(10) == 0
	}
	p, err := problem.New(t.Context(), in, policy)
	if err != nil || p.Greenfield() == nil {
		return nil, nil
	}
	plan, err := heuristic.Solve(t.Context(), in, heuristic.Options{Policy: policy, Iterations: 2, Workers: 1})
	if err != nil {
		return nil, nil
	}
	return p, plan
}

// With the topology given, the bound comes so close to the plan that any wrong class, cut or search takes it past.
func TestNoBoundPassesAPlanWithItsTopology(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
		t.Run(string(scheme), func(t *testing.T) {
			t.Parallel()
			var closeness, solved float64
			for trial := range *trials {
				rng := rand.New(rand.NewPCG(uint64(k), uint64(trial)))
				p, plan := randomCase(t, scheme, rng, trial)
				if p == nil {
					continue
				}
				footprints := relax.HasFootprints(p)
				confined := relax.New(t.Context(), p, relax.Detail{Footprints: footprints, Rates: true, Branchable: true})
				confine(confined, p, plan)
				free := relax.New(t.Context(), p, relax.Detail{Footprints: footprints && rng.IntN(2) == 0, Rates: rng.IntN(2) == 0})
				if max(solve(t, confined, 1, 16), solve(t, free, 1, 16)) > plan.Cost.Total {
					t.Errorf("trial %d: the bounds are %v and %v for a plan of %v", trial, confined.Bound(), free.Bound(), plan.Cost.Total)
				}
				closeness, solved = closeness+confined.Bound()/plan.Cost.Total, solved+1
			}
			if closeness < 0.85*solved || solved < float64(*trials)/2 {
				t.Errorf("the bounds are only %.2f of %v plans", closeness/solved, solved)
			}
		})
	}
}

func TestKnownOptimaAreNearlyReached(t *testing.T) {
	const ring = "A-B B-C C-D D-E E-F F-A"
	for _, c := range []struct {
		why, links, lsps string
		scheme           model.Scheme
		optimum          float64
	}{
		{"a small LSP pays for a whole lightpath", ring, "A-C:0.1", model.None, 23},
		{"two large LSPs cannot share", ring, "A-B:6 A-B:6 A-B:5.5", model.None, 60},
		{"three nodes need two lightpaths", "A-B B-C C-A", "A-B:1 B-C:1 C-A:1", model.None, 40.8},
		{"the second route goes round the ring", ring, "A-B:10", model.Single, 52},
		{"one hop needs no second route", ring, "A-B:4", model.BRS, 52},
	} {
		t.Run(c.why, func(t *testing.T) {
			p := problemtest.New(t, testnet.Parse(c.links, c.lsps), model.Policy{Scheme: c.scheme})
			bound := solve(t, relax.New(t.Context(), p, relax.Detail{Footprints: relax.HasFootprints(p)}), 1, 80)
			if bound > c.optimum || bound < 0.99*c.optimum {
				t.Errorf("got %v for an optimum of %v", bound, c.optimum)
			}
		})
	}
}

func TestACloneIsRestrictedApart(t *testing.T) {
	p := problemtest.New(t, testnet.Parse("A-B B-C C-A", "A-B:4"), model.Policy{Scheme: model.None})
	r := relax.New(t.Context(), p, relax.Detail{})
	before, closed := solve(t, r, 1, 10), r.Clone()
	for e := range closed.Pairs() {
		closed.Restrict([]relax.Tally{relax.Tally(e)}, 0, 0)
	}
	if solve(t, closed, 1, 1) != math.Inf(1) || solve(t, r, 1, 1) > 20 || before < 19 {
		t.Errorf("the bounds are %v without lightpaths and %v with them", closed.Bound(), r.Bound())
	}
}

func TestConcurrentWorkersAreRepeatable(t *testing.T) {
	p := problemtest.New(t, testnet.Random(rand.New(rand.NewPCG(1, 1)), 30, 20, 500), model.Policy{Scheme: model.BRS})
	run := func(workers int) float64 { return solve(t, relax.New(t.Context(), p, relax.Detail{}), workers, 4) }
	if alone, first, second := run(1), run(2), run(2); first != second || math.Abs(first/alone-1) > 0.01 {
		t.Errorf("two workers prove %v and %v, and one proves %v", first, second, alone)
	}
}
