package hybrid_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/internal/testnet/bruteforce"
	"github.com/otnplan/otnplan/model"
)

var differentialTrials = flag.Int("trials", 40, "random networks of each kind per scheme in the differential test")

// poorPlan is a valid plan that was made for other prices, or nil.
func poorPlan(t *testing.T, rng *rand.Rand, in *model.Instance, o otnplan.Options) *model.Plan {
	t.Helper()
	other := *in
	other.Prices = []model.Prices{{Transponder: 1}, {IPInterface: 1}, {Transponder: 1e-6, IPInterface: 1}}[rng.IntN(3)]
	if in.Optics != nil {
		other.Optics = new(*in.Optics)
		other.Optics.SlotKmPrice, other.Optics.Rates = 0, slices.Clone(in.Optics.Rates)
		other.Optics.Rates[rng.IntN(3)].Transponder = 100
	}
	o.Method, o.Gap = otnplan.Heuristic, 0.99
	result, err := otnplan.Solve(t.Context(), &other, o)
	if err != nil {
		return nil
	}
	poor := &model.Plan{Policy: result.Plan.Policy, Instance: in, Lightpaths: result.Plan.Lightpaths, LSPs: result.Plan.LSPs}
	if _, err := model.Complete(poor); err != nil {
		t.Fatal(err)
	}
	return poor
}

// claims gathers what the runs on one case say about it.
type claims struct {
	bound      float64 // the highest
	impossible bool
	// narrow is set if a proof of impossibility rests on the band, which brute force does not know.
	narrow bool
	best   *model.Plan
}

func (c *claims) run(t *testing.T, in *model.Instance, o otnplan.Options) {
	t.Helper()
	result, err := otnplan.Solve(t.Context(), in, o)
	_, impossible := errors.AsType[*model.ImpossibleError](err)
	c.impossible = c.impossible || impossible
	c.narrow = c.narrow || (impossible && (strings.Contains(err.Error(), "the band has") || strings.Contains(err.Error(), "not reserved")))
	if err != nil {
		expected := errors.Is(err, errors.ErrUnsupported) || ((impossible || errors.Is(err, model.ErrNotFound)) && o.Start == nil)
		if !expected {
			t.Errorf("%s/%s: %v", o.Method, o.Approach, err)
		}
		return
	}
	plan := result.Plan
	if _, err := model.Verify(plan); err != nil {
		t.Errorf("%s/%s: %v", o.Method, o.Approach, err)
	}
	if o.Start != nil && plan.Cost.Total > o.Start.Cost.Total {
		t.Errorf("%s: %v from a start of %v", o.Method, plan.Cost.Total, o.Start.Cost.Total)
	}
	c.bound = max(c.bound, plan.LowerBound)
	if c.best == nil || plan.Cost.Total < c.best.Cost.Total {
		c.best = plan
	}
}

// check reports whether brute force has tried every plan that could contradict the claims.
func (c *claims) check(t *testing.T, in *model.Instance, policy model.Policy) bool {
	t.Helper()
	unit := in.UnitCosts()
	limit := c.bound - min(1e-10*c.bound, 1e-3*min(unit.Lightpath, unit.Wavelength)) - 1e-13*c.bound
	if in.Optics != nil {
		limit = c.bound * (1 - 1e-10)
	}
	if c.impossible && !c.narrow {
		plain := *in
		plain.Prices = model.CR1() // prices have no bearing on what is possible
		in, limit = &plain, plain.UnitCosts().Total(0, 12, 12)
		if in.Optics != nil {
			limit = 150
		}
	}
	const budget = 20_000
	cheapest, complete := bruteforce.CheapestBelow(in, policy, limit, budget)
	if cheapest < limit || (c.impossible && c.best != nil) {
		t.Errorf("a plan costs %v, against a bound of %v (impossible: %v) under %+v in %+v", cheapest, c.bound, c.impossible, policy, in)
	}
	return complete
}

func TestNoClaimContradictsBruteForce(t *testing.T) {
	draws := []testnet.Draw{testnet.OddCase, testnet.ModernCase, testnet.OwnedCase, testnet.SignalCase}
	var unfinished atomic.Int64
	t.Cleanup(func() {
		if int(unfinished.Load()) > len(draws)*len(testnet.Schemes())**differentialTrials/5 {
			t.Errorf("brute force left %d cases unfinished", unfinished.Load())
		}
	})
	for k, scheme := range testnet.Schemes() {
		for trial := range len(draws) * *differentialTrials {
			t.Run(fmt.Sprint(scheme, "/", trial), func(t *testing.T) {
				t.Parallel()
				rng := rand.New(rand.NewPCG(uint64(k), uint64(trial)))
				in, policy := draws[trial / *differentialTrials](rng, scheme)
				base := otnplan.Options{Scheme: scheme, Sharing: policy.Sharing, BestEffort: policy.BestEffort, Iterations: 1, Workers: 1}
				var c claims
				everyMethod := func(start *model.Plan) {
					o := base
					o.Start = start
					for _, o.Method = range []otnplan.Method{otnplan.Heuristic, otnplan.Auto, otnplan.Exact} {
						c.run(t, in, o)
					}
				}
				everyMethod(nil)
				everyMethod(poorPlan(t, rng, in, base))
				everyMethod(c.best)
				base.Method, base.Approach = otnplan.Exact, []otnplan.Approach{otnplan.Sequential, otnplan.Integrated}[trial%2]
				c.run(t, in, base)
				if !c.check(t, in, policy) {
					unfinished.Add(1)
				}
			})
		}
	}
}
