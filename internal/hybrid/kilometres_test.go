package hybrid_test

import (
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// Four paths of two links join S and T, and only their lengths differ.
func TestOfEquallyCheapPlansTheShortestIsChosen(t *testing.T) {
	in := testnet.Parse("S-A A-T S-B B-T S-C C-T S-D D-T", "S-T:4")
	for e, km := range []float64{400, 400, 100, 100, 300, 300, 150, 150} {
		in.Links[e].Km = km
	}
	for _, scheme := range model.Schemes() {
		for _, method := range []otnplan.Method{otnplan.Auto, otnplan.Heuristic, otnplan.Exact} {
			for seed := range uint64(3) {
				plan := solve(t, in, otnplan.Options{Scheme: scheme, Method: method, Iterations: 1, Seed: seed, Workers: 1})
				for _, l := range plan.Lightpaths {
					for _, path := range [][]string{l.Route, l.Protection} {
						if len(path) > 0 && path[1] != "B" && (path[1] != "D" || scheme == model.None) {
							t.Errorf("%s, %s, seed %d: a path runs %v", scheme, method, seed, path)
						}
					}
				}
			}
		}
	}
}
