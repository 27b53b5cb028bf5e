package hybrid_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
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

// oddCase draws a tiny instance and a policy, each feature independently of the others.
func oddCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	sometimes := func() bool { return rng.IntN(3) == 0 }
	in := testnet.Random(rng, 3+rng.IntN(2), rng.IntN(4), 2+rng.IntN(2))
	policy := model.Policy{Scheme: scheme, BestEffort: rng.IntN(4) == 0}
	if sometimes() {
		policy.Sharing = model.Shared
	}
	if len(in.Nodes) == 3 && sometimes() {
		in.Nodes = append(in.Nodes, model.Node{ID: "stub"})
		in.Links = append(in.Links, model.Link{A: "n1", B: "stub"})
		in.LSPs[0].B = "stub"
	}
	if sometimes() {
		testnet.AddGroups(rng, in, 1+rng.IntN(3))
	}
	if sometimes() {
		in.Limits = model.Limits{LightpathsPerPair: rng.IntN(2), InterfacesPerRouter: rng.IntN(5), WavelengthsPerLink: rng.IntN(3)}
	}
	if sometimes() {
		odd := func() float64 { return []float64{0, 1e-9, 1.0 / 3, 1, math.Pi, 7, 1e9, 1e12}[rng.IntN(8)] }
		in.Prices = model.Prices{Transponder: odd(), IPInterface: odd(), OXCPort: odd()}
	}
	if sometimes() {
		for i := range in.LSPs {
			in.LSPs[i].Gbps = []float64{10.0 / 3, 3.333333333333333, 20.0 / 3, 5, 5.00000001, 10, 7 * rng.Float64()}[rng.IntN(7)]
		}
	}
	return in.WithDefaults(), policy
}

// modernCase is oddCase with some of version 2.
func modernCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	in, policy := oddCase(rng, scheme)
	features := 1 + rng.IntN(15)
	if features&1 != 0 {
		testnet.AddParallels(rng, in, 1+rng.IntN(2))
		if len(in.RiskGroups) > 0 {
			in.RiskGroups[0] = model.RiskGroup{ID: "ids", LinkIDs: []string{"e0", in.Links[len(in.Links)-1].ID}}
		}
	}
	if features&2 != 0 {
		in.LSPs = in.LSPs[:2]
		testnet.AddSites(in)
	}
	if features&4 != 0 {
		in.LSPs = in.LSPs[:2]
		testnet.AddOptics(rng, in, []int{3, 5, 100, 100}[rng.IntN(4)])
	}
	if features&8 != 0 {
		testnet.AddClasses(rng, in, rng.IntN(2) == 0)
	}
	return in, policy
}

// ownedCase is one of the others with some of version 3.
func ownedCase(rng *rand.Rand, scheme model.Scheme) (*model.Instance, model.Policy) {
	in, policy := []draw{oddCase, modernCase}[rng.IntN(2)](rng, scheme)
	if rng.IntN(4) == 0 {
		testnet.AvoidLink(rng, in)
	}
	if rng.IntN(3) == 0 {
		testnet.AddRents(rng, in)
	}
	if rng.IntN(4) > 0 {
		rules, _ := scheme.Rules()
		in.LSPs = in.LSPs[:2]
		testnet.AddInstalled(rng, in, 1+rng.IntN(3), rules.ProtectWorking || rng.IntN(10) == 0)
	}
	return in, policy
}

type draw func(*rand.Rand, model.Scheme) (*model.Instance, model.Policy)

// poorPlan is a valid plan that was made for other prices, or nil.
func poorPlan(t *testing.T, rng *rand.Rand, in *model.Instance, o otnplan.Options) *model.Plan {
	t.Helper()
	other := *in
	other.Prices = []model.Prices{{Transponder: 1}, {IPInterface: 1}, {Transponder: 1e-6, IPInterface: 1}}[rng.IntN(3)]
	if in.Optics != nil {
		other.Optics = &model.Optics{Slots: in.Optics.Slots, Rates: slices.Clone(in.Optics.Rates)}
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
	c.narrow = c.narrow || (impossible && strings.Contains(err.Error(), "the band has"))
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
	draws := []draw{oddCase, modernCase, ownedCase}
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
