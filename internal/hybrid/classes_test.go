package hybrid_test

import (
	"context"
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

// Fluid plans, bundles, crossover and replanning must all keep the classes.
func TestEverySearchKeepsTheClasses(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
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

// tangle has no two paths between the ends of its LSP that share no risk group, but chains of protected lightpaths serve it.
func tangle(t *testing.T) *model.Instance {
	t.Helper()
	for seed := uint64(0); ; seed++ {
		rng := rand.New(rand.NewPCG(seed, 7))
		in := testnet.Random(rng, 6, 5, 1)
		testnet.AddGroups(rng, in, 5)
		for e := range in.Links {
			in.Links[e].Km = 80
		}
		solvable := func(scheme model.Scheme) bool {
			_, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: scheme, Method: otnplan.Heuristic, Iterations: 1, Workers: 1})
			return err == nil
		}
		if !solvable(model.Single) && solvable(model.Double) {
			return in
		}
	}
}

func TestALooseLimitCostsNothingWhereEndsHaveNoDisjointPair(t *testing.T) {
	o, in := otnplan.Options{Scheme: model.Double, Iterations: 1}, tangle(t)
	for _, unprotected := range []bool{false, true} {
		in.Classes, in.LSPs[0].Class = []model.Class{{ID: "c", Unprotected: unprotected}}, "c"
		free := solve(t, in, o)
		in.Classes[0].MaxMs, in.Classes[0].MaxFailedMs = 500, 500
		timed := solve(t, in, o)
		if timed.Cost.Total != free.Cost.Total {
			t.Errorf("unprotected %v: %v with a loose limit, and %v without", unprotected, timed.Cost.Total, free.Cost.Total)
		}
	}
}

// The limits are exactly those that a plan keeps, which the checks before a search often cannot confirm.
func TestAValidStartIsAlwaysKept(t *testing.T) {
	rng, unconfirmed := rand.New(rand.NewPCG(4, 4)), 0
	for trial := range 50 {
		in := testnet.Random(rng, 7, 3, 3)
		testnet.AddGroups(rng, in, 2)
		testnet.AddClasses(rng, in, false)
		in.Classes[2].Avoid = nil
		o := otnplan.Options{Scheme: []model.Scheme{model.Double, model.BRS}[trial%2], Method: otnplan.Heuristic, Iterations: 1, Workers: 1}
		first, err := otnplan.Solve(t.Context(), in, o)
		if err != nil {
			continue
		}
		for i, delay := range first.Audit.Delays() {
			own := model.Class{ID: in.LSPs[i].ID, Unprotected: in.LSPs[i].Class == "bulk", MaxMs: delay.NormalMs, MaxFailedMs: delay.WorstMs}
			own.Unprotected = own.Unprotected || (in.LSPs[i].Class == "shy" && in.Classes[2].Unprotected)
			in.Classes, in.LSPs[i].Class = append(in.Classes, own), own.ID
		}
		_, err = otnplan.Solve(t.Context(), in, o)
		if errors.Is(err, model.ErrNotFound) {
			unconfirmed++
		}
		o.Start = first.Plan
		again := solve(t, in, o)
		if again.Cost.Total > first.Plan.Cost.Total || len(again.Run.Notes) > 0 {
			t.Errorf("trial %d: %v from a start of %v: %v", trial, again.Cost.Total, first.Plan.Cost.Total, again.Run.Notes)
		}
		in.LSPs = append(in.LSPs, in.LSPs[0])
		in.LSPs[len(in.LSPs)-1].ID = "new"
		solve(t, in, o)
	}
	if unconfirmed == 0 {
		t.Error("no case needed its start")
	}
}

func TestARunWithoutTimeReturnsItsStart(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(5, 5)), 60, 40, 1500)
	start := solve(t, in, otnplan.Options{Method: otnplan.Heuristic, Iterations: 1})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := otnplan.Solve(ended, in, otnplan.Options{Start: start})
	if err != nil || result.Plan.Cost.Total > start.Cost.Total || result.Plan.LowerBound <= 0 {
		t.Errorf("got %+v, %v", result, err)
	}
}
