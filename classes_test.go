package otnplan_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// trap has a shortest path from S to T, of 300 km, that leaves no disjoint partner. The two that do have 500 km and 600 km.
func trap(class model.Class) *model.Instance {
	in := testnet.Parse("S-A A-B B-T S-B A-T", "S-T:1")
	for e, km := range []float64{100, 100, 100, 400, 500} {
		in.Links[e].Km = km
	}
	class.ID = "c"
	in.Classes, in.LSPs[0].Class = []model.Class{class}, "c"
	return in
}

func TestALimitThatCannotBeMetNamesTheLeastThatWouldDo(t *testing.T) {
	for _, c := range []struct {
		scheme  model.Scheme
		class   model.Class
		says    string
		proved  bool
		wouldDo model.Class
	}{
		{model.None, model.Class{MaxMs: 1}, "max_ms of class c is 1, but it needs at least 1.47", true, model.Class{MaxMs: 1.47}},
		{model.Single, model.Class{MaxMs: 2}, "max_ms of class c is 2, but it needs at least 2.45", true, model.Class{MaxMs: 2.45}},
		{model.BRS, model.Class{MaxExtraMs: 0.5}, "max_extra_ms of class c is 0.5, but it needs at least 0.98", true, model.Class{MaxExtraMs: 0.98}},
		{model.BRS, model.Class{MaxFailedMs: 2.5}, "max_failed_ms of class c is 2.5, but it needs at least 2.94", true, model.Class{MaxFailedMs: 2.94}},
		{model.Double, model.Class{MaxMs: 1}, "max_ms of class c is 1, but it needs at least 1.47", true, model.Class{MaxMs: 1.47}},
		{model.Double, model.Class{MaxMs: 2, MaxFailedMs: 3}, "max_failed_ms of class c is 3, but the least that was found to do is 3.92", false, model.Class{MaxMs: 2, MaxFailedMs: 3.92}},
		{model.BRS, model.Class{Unprotected: true, MaxMs: 1}, "it needs at least 1.47", true, model.Class{Unprotected: true, MaxMs: 1.47}},
		{model.Single, model.Class{Avoid: []string{"A"}}, "without A (the avoid of their class), link", true, model.Class{Avoid: []string{"A"}, Unprotected: true}},
	} {
		_, err := otnplan.Solve(t.Context(), trap(c.class), otnplan.Options{Scheme: c.scheme, Iterations: 1})
		_, proved := errors.AsType[*model.ImpossibleError](err)
		if err == nil || !strings.Contains(err.Error(), c.says) || proved != c.proved || errors.Is(err, model.ErrNotFound) == proved {
			t.Errorf("%s, %+v: got %v", c.scheme, c.class, err)
		}
		quickPlan(t, trap(c.wouldDo), otnplan.Options{Scheme: c.scheme})
	}
}

func TestTheExactSolverCoversClassesWithoutDelay(t *testing.T) {
	in := testnet.Parse("A-B B-C C-D D-A B-D A-C", "A-C:4 A-C:4 B-D:3")
	in.Classes = []model.Class{{ID: "bulk", Unprotected: true}, {ID: "shy", Avoid: []string{"A"}}}
	in.LSPs[0].Class, in.LSPs[2].Class, in.Limits.MaxFill = "bulk", "shy", 0.7
	for _, scheme := range model.Schemes() {
		if plan := quickPlan(t, in, otnplan.Options{Scheme: scheme, Method: otnplan.Exact}).Plan; plan.Status != model.Optimal {
			t.Errorf("%s: %v, with a bound of %v", scheme, plan.Cost.Total, plan.LowerBound)
		}
	}
}

// Drafts, bundles, crossover and replanning must all keep the classes.
func TestEverySearchKeepsTheClasses(t *testing.T) {
	for k, scheme := range model.Schemes() {
		rng := rand.New(rand.NewPCG(3, uint64(k)))
		in := testnet.Random(rng, 24, 30, 1000)
		for i := range in.LSPs {
			in.LSPs[i].Gbps /= 20
		}
		if k%2 == 0 {
			testnet.AddOptics(rng, in, 400)
		}
		testnet.AddClasses(rng, in, false)
		in.Classes[2].Avoid = nil
		o := otnplan.Options{Scheme: scheme, Sharing: []model.Sharing{model.Dedicated, model.Shared}[k/3], Method: otnplan.Heuristic, Iterations: 3}
		o.Start = quickPlan(t, in, o).Plan
		in.Classes[0].MaxExtraMs, in.Classes[1].MaxExtraMs, in.Classes[1].MaxFailedMs = 2, 2, 15
		timed := quickPlan(t, in, o)
		if timed.Plan.Cost.Total > 1.5*o.Start.Cost.Total {
			t.Errorf("%s: %v with limits on delay, and %v without", scheme, timed.Plan.Cost.Total, o.Start.Cost.Total)
		}
	}
}
