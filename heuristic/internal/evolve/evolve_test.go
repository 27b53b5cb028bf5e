package evolve

import (
	"math"
	"testing"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

func shake(w *team.Worker) {
	for i := 0; i < 30 && len(w.Plan.Movable()) > 0; i++ {
		w.Annealer.Step(exchange.Climate{Heat: 1})
	}
}

func TestCrossoverKeepsEveryRule(t *testing.T) {
	plantest.Awkward(t, func(t *testing.T, p *problem.Problem) {
		w := team.New(p, new(tuning.Default()), 1, 1).Leader()
		w.Builder.Complete(t.Context())
		for range 8 {
			earlier := w.Plan.Snapshot()
			shake(w)
			cross(w, earlier)
			plantest.Check(t, w.Plan)
			child := w.Plan.Snapshot()
			w.Plan.Become(earlier)
			if math.Abs(w.Plan.Cost()-earlier.Cost) > 1e-6 {
				t.Fatalf("became a plan of cost %v, want %v", w.Plan.Cost(), earlier.Cost)
			}
			w.Plan.Become(child)
		}
	})
}

func TestPopulationKeepsItsBestAndItsDiversity(t *testing.T) {
	star := func(cost float64, ends ...int) *plan.Snapshot {
		x := &plan.Snapshot{Score: plan.Score{Total: cost}}
		for _, v := range ends {
			x.Lightpaths = append(x.Lightpaths, &plan.Blueprint{Route: graphs.Path{Nodes: []int{0, v}, Edges: []int{0}}})
		}
		return x
	}
	best, twin, stranger := star(10, 1, 2, 3, 4), star(11, 1, 2, 3, 5), star(20, 6, 7, 8, 9)
	for radius, want := range map[float64]*plan.Snapshot{0.5: stranger, 0.1: twin} {
		var p population
		for _, x := range []*plan.Snapshot{stranger, twin, best} {
			p = p.insert(x, 2, radius)
		}
		if len(p) != 2 || p[0].Snapshot != best || p[1].Snapshot != want {
			t.Errorf("radius %v: kept costs %v and %v", radius, p[0].Total, p[1].Total)
		}
	}
}
