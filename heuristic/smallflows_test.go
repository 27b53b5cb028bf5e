package heuristic_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestSmallFlowsAreRepeatable(t *testing.T) {
	for k, scheme := range testnet.Schemes() {
		rng := rand.New(rand.NewPCG(uint64(k), 1))
		in := testnet.SmallFlows(rng, 20, 150)
		in.Nodes = append(in.Nodes, model.Node{ID: "stub"})
		in.Links = append(in.Links, model.Link{A: "n1", B: "stub"})
		in.LSPs[0].B = "stub"
		testnet.AddGroups(rng, in, 2)
		options := heuristic.Options{Policy: model.Policy{Scheme: scheme, BestEffort: true}, Iterations: 3, Workers: 2}
		if !reflect.DeepEqual(solve(t, in, options), solve(t, in, options)) {
			t.Errorf("%s: two runs differ", scheme)
		}
	}
}

func TestAnInterruptedFluidPlanLeavesAValidOne(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	plan, err := heuristic.Solve(ctx, testnet.SmallFlows(rand.New(rand.NewPCG(1, 1)), 20, 400), heuristic.Options{
		Policy: model.Policy{Scheme: model.Single}, Time: time.Minute,
		Progress: func(model.Progress) {
			reports++
			if reports == 3 {
				cancel()
			}
		},
	})
	if err != nil || plan.Run.Stop != model.StopInterrupted {
		t.Errorf("got %+v, %v", plan, err)
	}
}
