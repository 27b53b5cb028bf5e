package view

import (
	"math"
	"testing"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
)

func TestComputedLayoutMakesARingRound(t *testing.T) {
	var edges [][2]int
	for v := range 12 {
		edges = append(edges, [2]int{v, (v + 1) % 12})
	}
	points, _ := layout(&model.Instance{Nodes: make([]model.Node, 12)}, graphs.New(12, edges))
	for v, p := range points {
		if radius := math.Hypot(p[0]-0.5, p[1]-0.5); math.Abs(radius-0.5) > 0.06 {
			t.Errorf("node %d lies %.2f from the middle", v, radius)
		}
	}
}
