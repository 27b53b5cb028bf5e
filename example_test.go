package otnplan_test

import (
	"context"
	"fmt"
	"log"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/model"
)

func Example() {
	triangle := &model.Instance{
		Nodes: []model.Node{{ID: "A"}, {ID: "B"}, {ID: "C"}},
		Links: []model.Link{{A: "A", B: "B"}, {A: "B", B: "C"}, {A: "A", B: "C"}},
		LSPs:  []model.LSP{{ID: "l1", A: "A", B: "B", Gbps: 4}},
	}
	result, err := otnplan.Solve(context.Background(), triangle, otnplan.Options{Scheme: model.Single})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Plan.Status, "at a cost of", result.Plan.Cost.Total)
	fmt.Println(result.Audit.Replayed, "failures survived")
	// Output:
	// optimal at a cost of 43
	// 11 failures survived
}
