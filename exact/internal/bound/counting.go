package bound

import (
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound/forest"
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/problem"
)

// counting serves where LSPs are too small to fill lightpaths. There must
// still be enough to join the ends of all demands, and to hold each router's traffic.
func counting(p *problem.Problem) float64 {
	trees, joins := forest.New(p.Nodes()), 0
	for _, d := range p.Demands {
		if trees.Join(d.A, d.B) {
			joins++
		}
	}
	least := price.Of(p, problem.Working)
	cheapest := least.Interfaces + least.PerHop
	if least.Paired {
		cheapest += least.PerHop
	}
	if p.Optical() {
		cheapest = math.Inf(1)
		for _, r := range p.Rates {
			cheapest = min(cheapest, float64(p.Copies(problem.Working))*r.EndsPrice())
		}
	}
	bound := cheapest * float64(max(joins, p.FewestWorking()))
	if p.Rules.ProtectsLSP(1) {
		bound += cheapest * float64(joins)
	}
	return bound
}
