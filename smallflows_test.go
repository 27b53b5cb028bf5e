package otnplan_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func smallFlows(rng *rand.Rand, nodes, lsps int) *model.Instance {
	in := testnet.Random(rng, nodes, nodes/2, lsps)
	for i := range in.LSPs {
		in.LSPs[i].Gbps = 0.02 + 0.4*rng.Float64()
	}
	return in
}

func TestSmallFlowsAreRepeatable(t *testing.T) {
	for k, scheme := range model.Schemes() {
		rng := rand.New(rand.NewPCG(uint64(k), 1))
		in := smallFlows(rng, 20, 150)
		in.Nodes = append(in.Nodes, model.Node{ID: "stub"})
		in.Links = append(in.Links, model.Link{A: "n1", B: "stub"})
		in.LSPs[0].B = "stub"
		testnet.AddGroups(rng, in, 2)
		options := otnplan.Options{Scheme: scheme, BestEffort: true, Method: otnplan.Heuristic, Iterations: 3, Workers: 2}
		if !reflect.DeepEqual(solve(t, in, options), solve(t, in, options)) {
			t.Errorf("%s: two runs differ", scheme)
		}
	}
}

// A cap on changes that never binds keeps the search from drafting.
func TestADraftBeatsBranchExchangeOnSmallFlows(t *testing.T) {
	in := smallFlows(rand.New(rand.NewPCG(1, 1)), 40, 1000)
	options := otnplan.Options{Scheme: model.Single, Method: otnplan.Heuristic, Iterations: 20, Workers: 1}
	drafted := solve(t, in, options).Cost.Total
	options.Start, options.MaxChanges = solve(t, in, otnplan.Options{Scheme: model.None, Method: otnplan.Heuristic, Iterations: 1}), new(len(in.LSPs))
	exchanged := solve(t, in, options).Cost.Total
	if drafted >= exchanged {
		t.Errorf("%v with a draft, and %v without", drafted, exchanged)
	}
}

func TestAnInterruptedDraftLeavesAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	result, err := otnplan.Solve(ctx, smallFlows(rand.New(rand.NewPCG(1, 1)), 20, 400), otnplan.Options{
		Scheme: model.Single, Method: otnplan.Heuristic, Time: time.Minute,
		Progress: func(model.Progress) {
			reports++
			if reports == 3 {
				cancel()
			}
		},
	})
	if err != nil || result.Plan.Run.Stop != model.StopInterrupted {
		t.Errorf("got %+v, %v", result, err)
	}
}
