// These tests drive whole runs through otnplan.Solve, which only translates the options.
package hybrid_test

import (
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

func TestImpossibleIsKeptApartFromNotFound(t *testing.T) {
	// Each router has room for one lightpath, and three cannot be joined so.
	in := testnet.Parse("A-B B-C C-A", "A-B:1 B-C:1")
	in.Limits.InterfacesPerRouter = 1
	_, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: model.None, Method: otnplan.Heuristic, Iterations: 1})
	if !errors.Is(err, model.ErrNotFound) || !strings.Contains(err.Error(), "interfaces at router") {
		t.Errorf("the search: got %v", err)
	}
	_, err = otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: model.None, Iterations: 1})
	if _, ok := errors.AsType[*model.ImpossibleError](err); !ok {
		t.Errorf("auto: got %v", err)
	}
}

func TestGonumSolvesSmallModelsAndRefusesLargeOnes(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(2, 2)), 4, 0, 6)
	o := otnplan.Options{Scheme: model.None, Method: otnplan.Exact, Iterations: 1}
	want := solve(t, in, o)
	o.Engine = otnplan.GonumEngine
	if got := solve(t, in, o); got.Status != model.Optimal || got.Cost.Total != want.Cost.Total {
		t.Errorf("got %s at %v, want %v", got.Status, got.Cost.Total, want.Cost.Total)
	}
	if _, err := otnplan.Solve(t.Context(), network(), o); !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "gonum") {
		t.Errorf("got %v", err)
	}
}

func TestExactRefusesWhatItDoesNotCover(t *testing.T) {
	for _, approach := range []otnplan.Approach{otnplan.Joint, otnplan.Sequential} {
		for _, o := range []otnplan.Options{{BestEffort: true}, {Start: &model.Plan{}, ChangeCost: 1}} {
			o.Method, o.Approach = otnplan.Exact, approach
			if _, err := otnplan.Solve(t.Context(), network(), o); !errors.Is(err, errors.ErrUnsupported) {
				t.Errorf("%+v: got %v", o, err)
			}
		}
	}
}

func TestStagedRunsAreNeverCalledOptimal(t *testing.T) {
	plan := solve(t, testnet.Parse("A-B B-C C-A", "A-B:10"), otnplan.Options{Method: otnplan.Exact, Approach: otnplan.Integrated, Time: time.Minute})
	if plan.Status != model.Feasible || len(plan.Run.Stages) < 2 {
		t.Errorf("got %s with %+v", plan.Status, plan.Run.Stages)
	}
}

func TestStagesTakeTheSearchsSuggestion(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(4, 4)), 8, 5, 40)
	for _, approach := range []otnplan.Approach{otnplan.Sequential, otnplan.Integrated} {
		o := otnplan.Options{Scheme: model.Single, Method: otnplan.Exact, Approach: approach, Iterations: 3, Gap: 0.5}
		staged := solve(t, in, o)
		if search := solve(t, in, otnplan.Options{Scheme: model.Single, Iterations: 3}); staged.Cost.Total > 2*search.Cost.Total {
			t.Errorf("%s costs %v, the search %v", approach, staged.Cost.Total, search.Cost.Total)
		}
	}
}

// Every two paths from A to B share a group. Under double, two chains of protected lightpaths still keep the LSP safe.
func TestRelaysProtectWhereNoPairDoes(t *testing.T) {
	rng, relayed := rand.New(rand.NewPCG(7, 7)), 0
	for range 300 {
		in := testnet.Random(rng, 5, 9, 1)
		testnet.AddGroups(rng, in, 9)
		o := otnplan.Options{Scheme: model.Single, Method: otnplan.Heuristic, Iterations: 1, Workers: 1, Gap: 0.99}
		_, err := otnplan.Solve(t.Context(), in, o)
		if _, impossible := errors.AsType[*model.ImpossibleError](err); !impossible {
			continue
		}
		o.BestEffort = true
		if len(solve(t, in, o).Exposed) == 0 {
			t.Errorf("%v, yet nothing is exposed", err)
		}
		o.Scheme, o.BestEffort = model.Double, false
		if result, err := otnplan.Solve(t.Context(), in, o); err == nil && len(result.Plan.LSPs[0].Working) > 1 {
			relayed++
		} else if _, impossible := errors.AsType[*model.ImpossibleError](err); !impossible {
			t.Errorf("double: got %v", err)
		}
	}
	if relayed == 0 {
		t.Error("no case needed relays")
	}
}

func TestSharingSaves(t *testing.T) {
	for _, scheme := range testnet.Schemes()[1:] {
		dedicated := solve(t, network(), otnplan.Options{Scheme: scheme, Iterations: 3, Workers: 2})
		shared := solve(t, network(), otnplan.Options{Scheme: scheme, Iterations: 3, Workers: 2, Sharing: model.Shared})
		if shared.Cost.Total >= dedicated.Cost.Total || shared.LowerBound <= 0 {
			t.Errorf("%s: shared %v (bound %v), dedicated %v", scheme, shared.Cost.Total, shared.LowerBound, dedicated.Cost.Total)
		}
	}
}

func TestReplanning(t *testing.T) {
	for _, scheme := range testnet.Schemes() {
		in := network()
		o := otnplan.Options{Scheme: scheme, Iterations: 2, Workers: 2}
		o.Start = solve(t, in, o)
		if again := solve(t, in, o); again.Cost.Total > o.Start.Cost.Total {
			t.Errorf("%s: %v from a start of %v", scheme, again.Cost.Total, o.Start.Cost.Total)
		}
		grown := *in
		grown.LSPs = slices.Clone(in.LSPs[2:])
		for i, lsp := range in.LSPs[:10] {
			grown.LSPs = append(grown.LSPs, model.LSP{ID: fmt.Sprint("new", i), A: lsp.B, B: lsp.A, Gbps: 2})
		}
		for _, limit := range []int{0, 4} {
			o.MaxChanges = &limit
			if d := model.Diff(o.Start, solve(t, &grown, o)); len(d.MoveLSPs) > limit || len(d.AddLSPs) != 10 || len(d.RemoveLSPs) != 2 {
				t.Errorf("%s: %d moved with a cap of %d; %d added, %d removed", scheme, len(d.MoveLSPs), limit, len(d.AddLSPs), len(d.RemoveLSPs))
			}
		}
		o.MaxChanges, o.ChangeCost = nil, 1e6
		if d := model.Diff(o.Start, solve(t, &grown, o)); len(d.MoveLSPs) > 0 {
			t.Errorf("%s: %d moved at a steep price", scheme, len(d.MoveLSPs))
		}
		checkLostFibre(t, in, o)
	}
}

// checkLostFibre takes a chord away. Only the LSPs that were on it may move.
func checkLostFibre(t *testing.T, in *model.Instance, o otnplan.Options) {
	t.Helper()
	cut, gone := *in, in.Links[len(in.Links)-1]
	cut.Links, o.MaxChanges = in.Links[:len(in.Links)-1], new(0)
	hit := map[string]bool{}
	for _, l := range o.Start.Lightpaths {
		for _, path := range [][]string{l.Route, l.Protection} {
			a, b := slices.Index(path, gone.A), slices.Index(path, gone.B)
			hit[l.ID] = hit[l.ID] || (min(a, b) >= 0 && max(a, b)-min(a, b) == 1)
		}
	}
	for _, move := range model.Diff(o.Start, solve(t, &cut, o)).MoveLSPs {
		if !slices.ContainsFunc(slices.Concat(move.From.Working, move.From.Protection), func(id string) bool { return hit[id] }) {
			t.Errorf("%s: %s moved though it was not on the lost fibre", o.Scheme, move.ID)
		}
	}
}

func TestNoTrafficNeedsNoLightpaths(t *testing.T) {
	if plan := solve(t, testnet.Parse("A-B", ""), otnplan.Options{}); plan.Cost.Total != 0 || plan.Status != model.Optimal {
		t.Errorf("got %+v", plan)
	}
}

// A cap on changes that hardly binds keeps the search from making a fluid plan.
func TestAFluidPlanBeatsBranchExchangeOnSmallFlows(t *testing.T) {
	in := testnet.SmallFlows(rand.New(rand.NewPCG(1, 1)), 40, 1000)
	options := otnplan.Options{Scheme: model.Single, Method: otnplan.Heuristic, Iterations: 20, Workers: 1}
	coarse := solve(t, in, options).Cost.Total
	options.Start, options.MaxChanges = solve(t, in, otnplan.Options{Scheme: model.None, Method: otnplan.Heuristic, Iterations: 1}), new(len(in.LSPs)-1)
	exchanged := solve(t, in, options).Cost.Total
	if coarse >= exchanged {
		t.Errorf("%v with a fluid plan, and %v without", coarse, exchanged)
	}
}
