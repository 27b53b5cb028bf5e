package exchange_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/plantest"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// grid is a square mesh with 20 LSPs per node, none longer than 6 hops, so its
// moves touch about as much whatever its size.
func grid(b *testing.B, side int, scheme model.Scheme) *problem.Problem {
	rng := rand.New(rand.NewPCG(1, 1))
	var links, lsps strings.Builder
	for x := range side {
		for y := range side {
			if y > 0 {
				fmt.Fprintf(&links, "%d.%d-%d.%d %d.%d-%d.%d ", x, y-1, x, y, y-1, x, y, x)
			}
			for range 20 {
				if u, v := min(side-1, max(0, x+rng.IntN(7)-3)), min(side-1, max(0, y+rng.IntN(7)-3)); u != x || v != y {
					fmt.Fprintf(&lsps, "%d.%d-%d.%d:%d ", x, y, u, v, 1+rng.IntN(3))
				}
			}
		}
	}
	return plantest.Problem(b, testnet.Parse(links.String(), lsps.String()), model.Policy{Scheme: scheme})
}

// onGrids runs a benchmark on a first plan, for two schemes and two sizes.
func onGrids(b *testing.B, run func(*testing.B, *team.Worker)) {
	for _, scheme := range []model.Scheme{model.None, model.BRS} {
		for _, side := range []int{12, 32} {
			b.Run(fmt.Sprintf("%s/%d-nodes", scheme, side*side), func(b *testing.B) {
				w := built(b, grid(b, side, scheme))
				b.ReportAllocs()
				run(b, w)
			})
		}
	}
}

func BenchmarkMove(b *testing.B) {
	onGrids(b, func(b *testing.B, w *team.Worker) {
		for b.Loop() {
			w.Annealer.Step(exchange.Conditions{Temperature: 0.05})
		}
	})
}

func BenchmarkConstruct(b *testing.B) {
	onGrids(b, func(b *testing.B, w *team.Worker) {
		for b.Loop() {
			built(b, w.Plan.Problem)
		}
	})
}

func BenchmarkVerify(b *testing.B) {
	onGrids(b, func(b *testing.B, w *team.Worker) {
		plan, _, err := w.Plan.Problem.Plan(w.Plan.Snapshot().Design())
		for err == nil && b.Loop() {
			_, err = model.Verify(plan)
		}
		if err != nil {
			b.Fatal(err)
		}
	})
}
