package proof

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

var trials = flag.Int("trials", 6, "random networks per scheme on which the joint methods are compared")

// firstPlan returns the audit of a plan that is seldom optimal, or nil.
func firstPlan(t *testing.T, p *problem.Problem) *model.Audit {
	t.Helper()
	s := search.Construct(t.Context(), p, search.Options{Seed: 1, Workers: 1})
	if s == nil {
		return nil
	}
	design, _ := s.Best()
	if design != nil && p.Optical() {
		design = spectrum.Assign(t.Context(), p, design, spectrum.Options{}).Design
	}
	if design == nil {
		return nil
	}
	_, audit, err := p.Plan(design)
	if err != nil {
		t.Fatal(err)
	}
	return audit
}

func TestBranchAndPriceFindsTheListedOptimum(t *testing.T) {
	for k, scheme := range model.Schemes() {
		t.Run(string(scheme), func(t *testing.T) {
			t.Parallel()
			unproved := 0
			for trial := range *trials {
				rng := rand.New(rand.NewPCG(uint64(k), uint64(trial)))
				in := smallInstance(rng, trial)
				if trial%6 == 0 || trial%6 == 5 {
					in = testnet.Random(rng, 5, 1+rng.IntN(2), 5)
				}
				if trial%5 == 4 {
					odd := func() float64 { return []float64{1e-9, 1.0 / 3, 1, math.Pi, 7, 1e9}[rng.IntN(6)] }
					in.Prices = model.Prices{Transponder: odd(), IPInterface: odd(), OXCPort: odd()}
				}
				p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme})
				if err != nil || firstPlan(t, p) == nil {
					continue
				}
				listed, err := Joint(t.Context(), p, firstPlan(t, p), Options{Solver: Solver{MaxNodes: 1000}})
				if err != nil {
					t.Fatal(err)
				}
				if !listed.Complete {
					continue
				}
				priced := BranchAndPrice(t.Context(), p, firstPlan(t, p), Options{Solver: Solver{Workers: 1, MaxNodes: 1000}})
				excess := priced.Bound/listed.Bound - 1
				if excess > 1e-9 || (priced.Complete && excess < -1e-9) {
					t.Errorf("trial %d: the optimum is %v, but branch-and-price says %+v", trial, listed.Bound, priced)
				}
				if !priced.Complete {
					unproved++
				}
			}
			if unproved > *trials/3 {
				t.Errorf("%d of %d were not proved", unproved, *trials)
			}
		})
	}
}

func TestConcurrentBranchAndPriceImprovesAPoorPlan(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(3, 3)), 7, 3, 10)
	in.Prices = model.CR1()
	p, err := problem.New(t.Context(), in, model.Policy{Scheme: model.Double})
	if err != nil {
		t.Fatal(err)
	}
	known, improved, reports := firstPlan(t, p), 0.0, 0
	result := BranchAndPrice(t.Context(), p, known, Options{
		Solver:   Solver{Workers: 3, Progress: func(model.Progress) { reports++ }},
		Improved: func(_ *problem.Design, cost float64) { improved = cost },
	})
	if !result.Complete || result.Design == nil || improved != result.Bound || improved >= known.Cost.Total || reports == 0 {
		t.Errorf("from %v to %v with %d reports: %+v", known.Cost.Total, improved, reports, result)
	}
}
