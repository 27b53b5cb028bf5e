package exact_test

import (
	"context"
	"fmt"
	"log"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/model"
)

// ring has four nodes and three LSPs.
var ring = &model.Instance{
	Nodes: []model.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}, {ID: "D"}},
	Links: []model.Link{{A: "A", B: "B"}, {A: "B", B: "C"}, {A: "C", B: "D"}, {A: "D", B: "A"}},
	LSPs:  []model.LSP{{ID: "ab", A: "A", B: "B", Gbps: 4}, {ID: "bc", A: "B", B: "C", Gbps: 4}, {ID: "ac", A: "A", B: "C", Gbps: 4}},
}

func ExampleSolve() {
	result, err := exact.Solve(context.Background(), ring, exact.Options{Policy: model.Policy{Scheme: model.Single}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Plan.Status, "at a cost of", result.Plan.Cost.Total, "with the bound", result.Bound)
	// Output: optimal at a cost of 115.2 with the bound 115.2
}

// The heuristic's plan is the one to beat, and the bound says how far it can be from the optimum.
func Example_gap() {
	ctx, policy := context.Background(), model.Policy{Scheme: model.Double}
	found, err := heuristic.Solve(ctx, ring, heuristic.Options{Policy: policy, Iterations: 5})
	if err != nil {
		log.Fatal(err)
	}
	proved, err := exact.Solve(ctx, ring, exact.Options{Policy: policy, Incumbent: found})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the heuristic is at most %.1f%% above the optimum\n", 100*(found.Cost.Total/proved.Bound-1))
	// Output: the heuristic is at most 0.0% above the optimum
}
