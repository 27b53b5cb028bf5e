package otnplan_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func solve(t *testing.T, in *model.Instance, o otnplan.Options) *model.Plan {
	t.Helper()
	result, err := otnplan.Solve(t.Context(), in, o)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := model.Verify(result.Plan); err != nil {
		t.Fatal(err)
	}
	return result.Plan
}

func network() *model.Instance { return testnet.Random(rand.New(rand.NewPCG(1, 1)), 13, 10, 50) }

func TestConcurrentRunsGiveTheSamePlan(t *testing.T) {
	for _, in := range []*model.Instance{network(), testnet.Random(rand.New(rand.NewPCG(1, 1)), 4, 1, 5)} {
		results, errs := make([]*otnplan.Result, 3), make([]error, 3)
		var group sync.WaitGroup
		for i := range results {
			group.Go(func() {
				results[i], errs[i] = otnplan.Solve(t.Context(), in, otnplan.Options{Iterations: 3, Workers: 2})
			})
		}
		group.Wait()
		if errors.Join(errs...) != nil {
			t.Fatal(errs)
		}
		if !reflect.DeepEqual(results[0].Plan, results[1].Plan) || !reflect.DeepEqual(results[0].Plan, results[2].Plan) {
			t.Error("the plans differ")
		}
	}
}

func TestCancellationKeepsTheBestPlan(t *testing.T) {
	for _, method := range []otnplan.Method{otnplan.Heuristic, otnplan.Exact} {
		ctx, cancel := context.WithCancel(t.Context())
		result, err := otnplan.Solve(ctx, network(), otnplan.Options{Scheme: model.None, Method: method, Iterations: 1e9, Progress: func(model.Progress) { cancel() }})
		if err != nil || result.Plan.Run.Stop != model.StopInterrupted || result.Plan.LowerBound <= 0 {
			t.Errorf("%s: got %+v, %v", method, result, err)
		}
	}
}

func TestCompareKeepsTheOrderOfTheOptima(t *testing.T) {
	for seed := range uint64(3) {
		outcomes, err := otnplan.Compare(t.Context(), network(), otnplan.Options{Iterations: 1, Workers: 1, Seed: seed}, nil)
		if err != nil {
			t.Fatal(err)
		}
		cost := map[model.Scheme]float64{}
		for _, o := range outcomes {
			cost[o.Scheme] = o.Result.Plan.Cost.Total
		}
		if cost[model.None] > cost[model.Single] || max(cost[model.Single], cost[model.BRS]) > cost[model.SpareUnprotected] {
			t.Errorf("out of order: %v", cost)
		}
	}
}

func TestAnyListOfSchemesKeepsItsOrderAndThatOfTheOptima(t *testing.T) {
	for _, dearestFirst := range [][]model.Scheme{{model.Single, model.Mixed, model.None}, {model.SpareUnprotected, model.Mixed}} {
		outcomes, err := otnplan.CompareSchemes(t.Context(), network(), dearestFirst, otnplan.Options{Iterations: 1, Workers: 1}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for i, o := range outcomes {
			plan, before := o.Result.Plan, outcomes[max(0, i-1)].Result.Plan
			if plan.Scheme != dearestFirst[i] || plan.Cost.Total > before.Cost.Total || plan.LowerBound <= 0 {
				t.Errorf("%s costs %v with a bound of %v, and %s %v", plan.Scheme, plan.Cost.Total, plan.LowerBound, before.Scheme, before.Cost.Total)
			}
		}
	}
	for cause, schemes := range map[string][]model.Scheme{"empty": nil, "twice": {model.Mixed, model.Mixed}, "unknown": {"mix"}} {
		_, err := otnplan.CompareSchemes(t.Context(), network(), schemes, otnplan.Options{}, nil)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v", schemes, err)
		}
	}
}

func TestASinglePlanIsAStartForMixed(t *testing.T) {
	start := solve(t, network(), otnplan.Options{Scheme: model.Single, Iterations: 3})
	kept := solve(t, network(), otnplan.Options{Scheme: model.Mixed, Start: start, MaxChanges: new(0)})
	changes := model.Diff(start, kept)
	if kept.Cost != start.Cost || len(changes.AddLightpaths)+len(changes.RemoveLightpaths)+len(changes.MoveLSPs) > 0 {
		t.Errorf("from %+v to %+v, with %+v", start.Cost, kept.Cost, changes)
	}
	back := solve(t, network(), otnplan.Options{Scheme: model.Single, Iterations: 1, Start: solve(t, network(), otnplan.Options{Scheme: model.Mixed, Iterations: 3})})
	if back.Scheme != model.Single {
		t.Errorf("a mixed start gave a plan under %s", back.Scheme)
	}
}

func TestCompareIsNeverDearerThanItsStart(t *testing.T) {
	for _, scheme := range model.Schemes() {
		start := solve(t, network(), otnplan.Options{Scheme: scheme, Method: otnplan.Heuristic, Iterations: 15, Workers: 1})
		outcomes, err := otnplan.Compare(t.Context(), network(), otnplan.Options{Start: start, Iterations: 1, Workers: 1}, nil)
		if err != nil {
			t.Fatal(err)
		}
		got := outcomes[slices.Index(model.Schemes(), scheme)].Result.Plan.Cost.Total
		if got > start.Cost.Total {
			t.Errorf("%s: %v from a start of %v", scheme, got, start.Cost.Total)
		}
	}
}

func TestNilAndPanicsComeBackAsErrors(t *testing.T) {
	var noContext context.Context
	var noAudit *model.Audit
	ctx, o := t.Context(), otnplan.Options{Iterations: 1}
	for name, call := range map[string]func() error{
		"Solve, instance": func() error { _, err := otnplan.Solve(ctx, nil, o); return err },
		"Solve, context":  func() error { _, err := otnplan.Solve(noContext, network(), o); return err },
		"Solve, start": func() error {
			_, err := otnplan.Solve(ctx, network(), otnplan.Options{Start: &model.Plan{}})
			return err
		},
		"Compare, instance": func() error { _, err := otnplan.Compare(ctx, nil, o, nil); return err },
		"Export, instance":  func() error { _, err := otnplan.Export(ctx, &bytes.Buffer{}, nil, otnplan.ExportOptions{}); return err },
		"Export, writer":    func() error { _, err := otnplan.Export(ctx, nil, network(), otnplan.ExportOptions{}); return err },
		"Replay":            func() error { _, err := noAudit.Replay(model.Failure{}); return err },
	} {
		if err := call(); err == nil || strings.Contains(err.Error(), "internal error") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	o.Progress = func(model.Progress) { panic(errors.New("the caller's fault")) }
	if _, err := otnplan.Solve(ctx, network(), o); err == nil || !strings.Contains(err.Error(), "the caller's fault") {
		t.Errorf("got %v", err)
	}
	plan := solve(t, testnet.Parse("A-B", "A-B:1"), otnplan.Options{Scheme: model.None, Iterations: 1})
	if d := model.Diff(nil, plan); len(d.AddLSPs) != 1 || len(model.Diff(plan, nil).RemoveLightpaths) != 1 {
		t.Errorf("got %+v", d)
	}
}

func TestAPlanOutlivesEditsToItsLine(t *testing.T) {
	build := func() *model.Instance {
		in := testnet.Parse("A-B", "A-B:1")
		in.Optics = model.Coherent()
		in.Optics.LineSystem = model.DefaultLineSystem()
		in.Links[0].Km, in.Links[0].Reserved = 50, &model.SlotRanges{{0, 3}}
		in.Links[0].Plant = &model.Plant{
			Forward:  []model.Part{{Kind: model.Fibre, InDB: new(0.5)}},
			Backward: []model.Part{{Kind: model.Fibre}},
		}
		return in
	}
	in, want := build(), build()
	kept := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1}).Instance
	link, system := in.Links[0], in.Optics.LineSystem
	(*link.Reserved)[0][1], *link.Plant.Forward[0].InDB, link.Plant.Backward[0].Km = 300, 2, 9
	system.PowerDBm, system.Fibres[0].Area, system.Amplifiers[4].Stages[0] = 3, 1, "other"
	if !reflect.DeepEqual(kept.Links, want.Links) {
		t.Errorf("the plan's link has changed: %+v, %+v", kept.Links[0].Reserved, kept.Links[0].Plant)
	}
	if !reflect.DeepEqual(kept.Optics.LineSystem, want.Optics.LineSystem) {
		t.Errorf("the plan's line system has changed: %+v", kept.Optics.LineSystem)
	}
}

func TestAPlanOutlivesEditsToItsInstance(t *testing.T) {
	in := network()
	in.Nodes[0].Lon = new(1.0)
	testnet.Group(in, "duct", "n0-n1")
	o := otnplan.Options{Iterations: 1}
	o.Start = solve(t, in, o)
	*in.Nodes[0].Lon, in.RiskGroups[0].Links[0][0], in.Links[0].Km = 2, "n2", 7
	for i := range in.LSPs {
		in.LSPs[i].Gbps = 9
	}
	kept := o.Start.Instance
	if *kept.Nodes[0].Lon != 1 || kept.RiskGroups[0].Links[0][0] != "n0" || kept.Links[0].Km != 0 {
		t.Errorf("the plan's instance has changed: %+v", kept)
	}
	if replanned := solve(t, in, o); replanned.Cost.Total <= o.Start.Cost.Total {
		t.Errorf("more traffic costs %v, less %v", replanned.Cost.Total, o.Start.Cost.Total)
	}
}
