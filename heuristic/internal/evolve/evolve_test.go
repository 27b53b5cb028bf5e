package evolve

import (
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/MaxHalford/eaopt"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func shake(w *team.Worker) {
	for i := 0; i < 30 && len(w.Plan.Movable()) > 0; i++ {
		w.Annealer.Step(exchange.Conditions{Temperature: 1})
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

func TestAPopulationKeepsItsBestAndItsDiversity(t *testing.T) {
	star := func(cost float64, ends ...int) eaopt.Individual {
		x := &plan.Snapshot{}
		for _, v := range ends {
			x.Lightpaths = append(x.Lightpaths, &plan.Blueprint{Route: graphs.Path{Nodes: []int{0, v}, Edges: []int{0}}})
		}
		return eaopt.Individual{Genome: new(steadyState).newGenome(x), Fitness: cost}
	}
	best, twin, stranger := star(10, 1, 2, 3, 4), star(11, 1, 2, 3, 5), star(20, 6, 7, 8, 9)
	for radius, want := range map[float64]eaopt.Individual{0.5: stranger, 0.1: twin} {
		kept := survivors(eaopt.Individuals{stranger, twin, best}, 2, radius)
		if !slices.Equal(kept, eaopt.Individuals{best, want}) {
			t.Errorf("radius %v: kept %v", radius, kept)
		}
	}
}

func TestFitnessKeepsTheOrderOfScores(t *testing.T) {
	m, last := &steadyState{scale: 100, length: 500}, 0.0
	for _, score := range []plan.Score{
		{Total: 100, Length: 500}, {Total: 100, Length: 501}, {Total: 100, Moved: 1}, {Total: 100.001}, {Total: 50, Excess: 1}, {Excess: 2},
	} {
		fitness, _ := m.newGenome(&plan.Snapshot{Score: score, Routing: plan.Routing{Routes: make([][2][]int, 9)}}).Evaluate()
		if fitness <= last {
			t.Errorf("%+v has fitness %v, after %v", score, fitness, last)
		}
		last = fitness
	}
}

// The report that panics comes from the goroutine in which eaopt has the leader's first child annealed.
func TestAPanicOnAnIslandReachesTheCaller(t *testing.T) {
	p := plantest.Problem(t, testnet.Random(rand.New(rand.NewPCG(1, 1)), 6, 3, 8), model.Policy{})
	crew := team.New(p, new(tuning.Default()), 1, 2)
	crew.Each(func(w *team.Worker) { w.Mend() })
	crew.Remember(crew.Leader())
	run := crew.Start(t.Context(), team.Budget{Moves: 50_000}, func() bool {
		if strings.Contains(string(debug.Stack()), "eaopt.Populations.Apply") {
			panic("broken")
		}
		return true
	})
	err := guard.Task(func() { Islands(run, run.Afford(1), [][]*plan.Snapshot{{crew.Best}, {crew.Best}}, true) })()
	if err == nil || !strings.Contains(err.Error(), "internal error: broken") {
		t.Errorf("got %v", err)
	}
}
