package groom

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func building(p *problem.Problem) *Groomer {
	g := New(plan.New(p, new(tuning.Default())), rand.New(rand.NewPCG(1, 1)))
	g.Begin(Terms{Style: routing.Style{Usage: 1}, Ceiling: math.Inf(1)})
	return g
}

// The shortest path S-A-B-T leaves no disjoint partner.
func TestPlacingEscapesATrap(t *testing.T) {
	in := testnet.Parse("S-A A-B B-T S-C C-D D-B A-E E-F F-T", "S-T:4")
	for _, scheme := range testnet.Schemes() {
		g := building(plantest.Problem(t, in, model.Policy{Scheme: scheme}))
		if !g.place(g.plan.LSPs[0]) {
			t.Fatalf("%s: no plan", scheme)
		}
		plantest.Check(t, g.plan)
	}
}

func TestTheLastResortAlwaysWorks(t *testing.T) {
	plantest.Awkward(t, func(t *testing.T, p *problem.Problem) {
		g := building(p)
		for _, d := range g.plan.LSPs {
			if !g.placeAlone(d) {
				t.Fatalf("LSP %d was not placed", d.Index)
			}
		}
		plantest.Check(t, g.plan)
	})
}
