package heuristic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/model"
)

func ExampleSolve() {
	triangle := &model.Instance{
		Nodes: []model.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}},
		Links: []model.Link{{A: "A", B: "B"}, {A: "B", B: "C"}, {A: "A", B: "C"}},
		LSPs:  []model.LSP{{ID: "l1", A: "A", B: "B", Gbps: 4}},
	}
	options := heuristic.Options{Policy: model.Policy{Scheme: model.Single}, Iterations: 2}
	plan, err := heuristic.Solve(context.Background(), triangle, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(plan.Lightpaths), "lightpaths at a cost of", plan.Cost.Total)
	// Output: 2 lightpaths at a cost of 43
}
