package model_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/model"
)

// BenchmarkAuditIGP has 500 nodes, a full matrix and 2,000 lightpaths: one on each fibre, and the rest on random walks.
func BenchmarkAuditIGP(b *testing.B) {
	const lightpaths, longest = 2000, 8
	in, err := bench.Generate(bench.Shape{Nodes: 500, Degree: 3.4, MeanGbps: 0.05, CapacityGbps: 400})
	if err != nil {
		b.Fatal(err)
	}
	install := func(route ...string) {
		in.Installed = append(in.Installed, model.Installed{ID: fmt.Sprint(len(in.Installed)), Route: route})
	}
	neighbours := map[string][]string{}
	for _, l := range in.Links {
		neighbours[l.A], neighbours[l.B] = append(neighbours[l.A], l.B), append(neighbours[l.B], l.A)
		install(l.A, l.B)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for len(in.Installed) < lightpaths {
		route := []string{in.Nodes[rng.IntN(len(in.Nodes))].ID}
		for range longest {
			choices := neighbours[route[len(route)-1]]
			next := choices[rng.IntN(len(choices))]
			if !slices.Contains(route, next) {
				route = append(route, next)
			}
		}
		install(route...)
	}
	for b.Loop() {
		_, err := model.AuditIGP(b.Context(), in)
		if err != nil {
			b.Fatal(err)
		}
	}
}
