package otnplan_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// planOf completes a plan in which LSP i rides working lightpath i alone.
func planOf(t *testing.T, in *model.Instance, routes ...string) *model.Plan {
	t.Helper()
	plan := &model.Plan{Policy: model.Policy{Scheme: model.None}, Instance: in}
	for i, route := range routes {
		id := fmt.Sprint("w", i)
		plan.Lightpaths = append(plan.Lightpaths, model.Lightpath{ID: id, Role: model.Working, Route: strings.Fields(route)})
		plan.LSPs = append(plan.LSPs, model.Routes{ID: in.LSPs[i].ID, Working: []string{id}})
	}
	if _, err := model.Complete(plan); err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestThreeThirdsShareALightpath(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", strings.Repeat("A-B:3.333333333333333 ", 3))
	for _, in.Limits.InterfacesPerRouter = range []int{0, 1} {
		plan := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1})
		if plan.Cost.Total != 20 || plan.Status != model.Optimal {
			t.Errorf("got %s at %v", plan.Status, plan.Cost.Total)
		}
	}
}

func TestADetourIsNotOptimalHoweverDearTheRest(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "A-B:10")
	in.Prices = model.Prices{Transponder: 1, IPInterface: 1e9}
	plan := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1, Start: planOf(t, in, "A C B")})
	if plan.Cost.Total != 2e9+2 || plan.LowerBound > 2e9+2 {
		t.Errorf("got %v with a bound of %v", plan.Cost.Total, plan.LowerBound)
	}
}

func TestAStartOffTheModelsCostGridProvesNothingFalse(t *testing.T) {
	const count = 600
	in := testnet.Parse("A-B B-C C-A", strings.Repeat("A-B:10 ", count))
	routes := append(slices.Repeat([]string{"A B"}, count-1), "A C B")
	plan := solve(t, in, otnplan.Options{Scheme: model.None, Iterations: 1, Workers: 1, Start: planOf(t, in, routes...)})
	if plan.LowerBound > 20*count {
		t.Errorf("got %s at %v with a bound of %v", plan.Status, plan.Cost.Total, plan.LowerBound)
	}
}

func TestBestEffortLosesNothingThatCanBeProtected(t *testing.T) {
	rng, relayed := rand.New(rand.NewPCG(7, 7)), 0
	for range 200 {
		in := testnet.Random(rng, 5, 9, 1)
		testnet.AddGroups(rng, in, 9)
		o := otnplan.Options{Scheme: model.Double, Method: otnplan.Heuristic, Iterations: 1, Workers: 1}
		strict, err := otnplan.Solve(t.Context(), in, o)
		if err != nil {
			continue
		}
		relayed += min(1, len(strict.Plan.LSPs[0].Protection))
		o.BestEffort = true
		if exposed := solve(t, in, o).Exposed; len(exposed) > 0 {
			t.Errorf("%v in %+v", exposed, in)
		}
	}
	if relayed == 0 {
		t.Error("no case needed relays")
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

func TestTheFirstCheckpointComesBeforeAnyProof(t *testing.T) {
	for _, method := range []otnplan.Method{otnplan.Auto, otnplan.Heuristic, otnplan.Exact} {
		ctx, cancel := context.WithCancel(t.Context())
		var first *model.Plan
		result, err := otnplan.Solve(ctx, network(), otnplan.Options{Method: method, Time: time.Hour, Checkpoint: func(r *otnplan.Result) {
			first = r.Plan
			cancel()
		}})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := model.Verify(first); err != nil {
			t.Fatal(err)
		}
		run := first.Run
		if run.Stop != model.StopCheckpoint || run.Generations+run.Nodes > 0 || first.Cost.Total < result.Plan.Cost.Total {
			t.Errorf("%s: %v in %+v, and %v at the end", method, first.Cost.Total, run, result.Plan.Cost.Total)
		}
	}
}

func TestCheckpointsImproveAndLeaveTheResultAlone(t *testing.T) {
	defer otnplan.SetCheckpointInterval(0)()
	o := otnplan.Options{Iterations: 8, Workers: 2}
	want := solve(t, network(), o)
	var costs []float64
	o.Checkpoint = func(r *otnplan.Result) { costs = append(costs, -r.Plan.Cost.Total) }
	got := solve(t, network(), o)
	if len(costs) < 2 || !slices.IsSorted(costs) || len(model.Diff(want, got).MoveLSPs) > 0 {
		t.Errorf("checkpoints at %v, and %v in place of %v", costs, got.Cost.Total, want.Cost.Total)
	}
}

func TestTimeWithIterationsLeavesTheSearchItsShare(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(8, 8)), 30, 25, 300)
	plan := solve(t, in, otnplan.Options{Time: time.Second, Iterations: 1e9})
	if plan.Run.Generations == 0 || plan.Run.Stop != model.StopTime {
		t.Errorf("got %+v", plan.Run)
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

func TestAnOptionWithoutEffectGetsANote(t *testing.T) {
	for _, c := range []struct {
		options otnplan.Options
		note    string
	}{
		{otnplan.Options{Engine: otnplan.GonumEngine}, "gonum engine was not used"},
		{otnplan.Options{Engine: otnplan.GonumEngine, Sharing: model.Shared}, "do not cover shared"},
		{otnplan.Options{Engine: otnplan.SparseEngine, Method: otnplan.Heuristic}, "sparse engine was not used"},
		{otnplan.Options{Scheme: model.None, Sharing: model.Shared, Method: otnplan.Heuristic}, "sharing has no effect"},
	} {
		c.options.Iterations = 1
		notes := solve(t, network(), c.options).Run.Notes
		if len(notes) != 1 || !strings.Contains(notes[0], c.note) {
			t.Errorf("got %q, want %q", notes, c.note)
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
	plan := planOf(t, testnet.Parse("A-B", "A-B:1"), "A B")
	if d := model.Diff(nil, plan); len(d.AddLSPs) != 1 || len(model.Diff(plan, nil).RemoveLightpaths) != 1 {
		t.Errorf("got %+v", d)
	}
}
