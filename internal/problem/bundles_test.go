package problem

import (
	"reflect"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestBundlesJoinOnlySmallDemandsOfOnePair(t *testing.T) {
	p, err := New(t.Context(), testnet.Parse("A-B B-C", "A-C:1 C-A:1 A-C:2 A-B:1 A-C:2 A-C:1 A-C:1"), model.Policy{Scheme: model.None})
	if err != nil {
		t.Fatal(err)
	}
	bundles := p.Bundle(0.5)
	var sizes []float64
	for _, d := range bundles.Problem.Demands {
		sizes = append(sizes, d.Gbps)
	}
	if !reflect.DeepEqual(sizes, []float64{2, 5, 1, 1}) {
		t.Fatalf("bundles of %v Gbps", sizes)
	}
	ab, bc := Lightpath{Route: p.path([]string{"A", "B"}, nil)}, Lightpath{Route: p.path([]string{"B", "C"}, nil)}
	design := &Design{Lightpaths: []Lightpath{ab, bc, ab}, Routes: [][2][]int{{{0, 1}}, {{0, 1}}, {{2}}, {{0, 1}}}}
	_, _, err = p.Plan(bundles.Unbundle(design))
	if err != nil {
		t.Error(err)
	}
}
