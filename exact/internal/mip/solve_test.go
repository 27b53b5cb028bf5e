package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/internal/guard"
)

func randomModel(rng *rand.Rand) *Model {
	m := &Model{}
	for range 4 + rng.IntN(4) {
		m.NewVar("x", float64(rng.IntN(40))/4+0.25*float64(rng.IntN(2))*math.Pi, 1+rng.IntN(2), int8(rng.IntN(2)))
	}
	for i := range 2 + rng.IntN(5) {
		var sum Sum
		for j := range m.Cost {
			sum = sum.Plus(float64(rng.IntN(9)-2), Var(j))
		}
		switch limit := float64(3 + rng.IntN(10)); i {
		case 1:
			m.AddLazy(sum.AtLeast(limit))
		case 4:
			m.Add(sum.Equals(limit))
		default:
			m.Add(sum.AtLeast(limit))
		}
	}
	return m
}

func enumerate(m *Model, x []float64, cost float64) float64 {
	j, best := len(x), math.Inf(1)
	if j == len(m.Cost) {
		if m.satisfiedBy(x) {
			return cost
		}
		return best
	}
	for v := 0.0; v <= m.Upper[j]; v++ {
		best = min(best, enumerate(m, append(x, v), cost+v*m.Cost[j]))
	}
	return best
}

// flaky is an engine in numerical trouble on every third solve.
type flaky struct {
	lp.Engine
	solves int
}

func (f *flaky) Solve(ctx context.Context, cutoff float64) lp.Result {
	f.solves++
	if f.solves%3 == 0 {
		return lp.Result{Bound: math.Inf(-1)}
	}
	return f.Engine.Solve(ctx, cutoff)
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for name, engine := range map[string]func(*lp.Problem) lp.Engine{
		"sparse": lp.NewSparse, "gonum": lp.NewGonum,
		"troubled": func(p *lp.Problem) lp.Engine { return &flaky{Engine: lp.NewSparse(p)} },
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		for trial := range 200 {
			m := randomModel(rng)
			want := enumerate(m, nil, 0)
			o := Options{Engine: engine, Workers: 1 + trial%3}
			if trial%2 == 0 && !math.IsInf(want, 1) {
				o.Known = want + 5
			}
			got := Solve(t.Context(), m, o)
			if got.Bound != got.Best || (got.Best != want && math.Abs(got.Best-want) > 1e-7) {
				t.Fatalf("%s, trial %d: got %v with bound %v, want %v", name, trial, got.Best, got.Bound, want)
			}
		}
	}
}

func TestARefusedSolutionProvesNothing(t *testing.T) {
	m := &Model{}
	m.Add(Of(m.NewVar("x", 1, 3, 0), m.NewVar("y", 2, 3, 0)).AtLeast(1))
	got := Solve(t.Context(), m, Options{Engine: lp.NewSparse, Accept: func(x []float64) (float64, bool) { return x[0] + 2*x[1], x[0] == 0 }})
	if got.Best != 2 || got.Bound > 1 {
		t.Errorf("got %v with bound %v, want 2 with a bound of at most 1", got.Best, got.Bound)
	}
}

func TestAKnownCostOffTheGridHidesNoSolution(t *testing.T) {
	m := &Model{}
	m.Add(Of(m.NewVar("x", 20, 2000, 0)).AtLeast(1000))
	for _, known := range []float64{20000.001, 20003, 20020} {
		got := Solve(t.Context(), m, Options{Engine: lp.NewSparse, Known: known})
		if got.Best != 20000 || got.Bound != 20000 {
			t.Errorf("from %v: got %v with bound %v", known, got.Best, got.Bound)
		}
	}
}

// oddSum has no solution, which only a search of very many nodes can show.
func oddSum() *Model {
	m := &Model{}
	var sum Sum
	for range 60 {
		sum = sum.Plus(2, m.NewVar("x", 1, 1, 0))
	}
	m.Add(sum.Equals(61))
	return m
}

func TestANodeLimitEndsASearchWithoutSolutions(t *testing.T) {
	got := Solve(t.Context(), oddSum(), Options{Engine: lp.NewSparse, MaxNodes: 5})
	if got.Nodes != 5*patience || math.IsInf(got.Bound, 1) {
		t.Errorf("got %d nodes and a bound of %v", got.Nodes, got.Bound)
	}
}

func TestATimeThatHasPassedIsNoTrouble(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		m := randomModel(rng)
		got := Solve(t.Context(), m, Options{Engine: lp.NewSparse, Workers: 2, Enough: time.Now().Add(-time.Second)})
		want := enumerate(m, nil, 0)
		if got.Bound > want+1e-7 || math.IsInf(got.Best, 1) != math.IsInf(want, 1) {
			t.Fatalf("got %v with bound %v, want %v", got.Best, got.Bound, want)
		}
	}
}

func TestConcurrentPanicsReachTheCaller(t *testing.T) {
	for name, o := range map[string]Options{
		"pulse": {Pulse: func() { panic("pulse") }},
		"worker": {MaxNodes: math.MaxInt, Progress: func(r Result) {
			if r.Nodes > 0 {
				panic("worker")
			}
		}},
	} {
		o.Engine, o.Workers = lp.NewSparse, 3
		if guard.Task(func() { Solve(t.Context(), oddSum(), o) })() == nil {
			t.Errorf("%s: the panic was lost", name)
		}
	}
}
