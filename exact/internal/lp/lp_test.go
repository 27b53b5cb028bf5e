package lp

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// randomProblem has small whole numbers, so it is often degenerate. Some rows repeat.
func randomProblem(rng *rand.Rand, size int, open float64) *Problem {
	p := &Problem{}
	n := 1 + rng.IntN(size)
	inside := make([]float64, n)
	for j := range n {
		lower := float64(rng.IntN(3) - 1)
		upper := lower + float64(rng.IntN(4))
		inside[j] = lower + float64(rng.IntN(int(upper-lower)+1))
		if rng.Float64() < open {
			upper = math.Inf(1)
		}
		if rng.Float64() < open/2 {
			lower = math.Inf(-1)
		}
		p.Cost, p.Lower, p.Upper = append(p.Cost, float64(rng.IntN(9)-4)), append(p.Lower, lower), append(p.Upper, upper)
	}
	for range rng.IntN(size) {
		row := &Row{}
		for j := range n {
			if v := rng.IntN(7) - 3; v != 0 && rng.IntN(n) < 4 {
				row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, float64(v))
			}
		}
		level := row.Activity(inside)
		if rng.IntN(2*size) == 0 {
			level += float64(rng.IntN(21) - 10)
		}
		row.Lower = []float64{level, level, level - 2, math.Inf(-1)}[rng.IntN(4)]
		row.Upper = []float64{level, level + 1, math.Inf(1)}[rng.IntN(3)]
		p.Rows = append(p.Rows, row)
		if rng.IntN(6) == 0 {
			p.Rows = append(p.Rows, &Row{row.Index, row.Value, row.Lower, row.Upper})
		}
	}
	return p
}

func agree(t *testing.T, trial int, got, want Result) {
	t.Helper()
	near := func(x float64) bool { return math.Abs(x-want.Objective) <= 1e-3 }
	if got.Status != want.Status || got.Status == Unknown ||
		(got.Status == Optimal && (!near(got.Objective) || !near(got.Bound) || !near(want.Bound) || got.Bound > want.Objective+1e-5)) {
		t.Fatalf("trial %d: status %d, objective %v, bound %v; the other has %d, %v, %v", trial, got.Status, got.Objective, got.Bound, want.Status, want.Objective, want.Bound)
	}
}

func TestEnginesAgree(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 2)), map[Status]int{}
	for trial := range 1500 {
		p := randomProblem(rng, 12, float64(trial%3)*0.25)
		got := NewSparse(p).Solve(t.Context(), math.Inf(1))
		agree(t, trial, got, NewGonum(p).Solve(t.Context(), math.Inf(1)))
		seen[got.Status]++
	}
	if seen[Optimal] < 100 || seen[Infeasible] < 100 || seen[Unbounded] < 100 {
		t.Errorf("too few of some outcome: %v", seen)
	}
}

func TestWarmStartsAgreeWithColdOnes(t *testing.T) {
	rng, ctx, never := rand.New(rand.NewPCG(3, 4)), t.Context(), math.Inf(1)
	for trial := range 150 {
		p := randomProblem(rng, 120, 0)
		warm := NewSparse(&Problem{p.Cost, p.Lower, p.Upper, p.Rows[:len(p.Rows)/2]})
		warm.Solve(ctx, never)
		warm.AddRows(p.Rows[len(p.Rows)/2:])
		changed := &Problem{p.Cost, append([]float64{}, p.Lower...), append([]float64{}, p.Upper...), p.Rows}
		first := warm.Basis()
		for step := 0; step < 8 && warm.Solve(ctx, never).Status == Optimal; step++ {
			j := rng.IntN(len(p.Cost))
			changed.Upper[j] = changed.Lower[j]
			probe := warm.Probe(ctx, j, changed.Lower[j], changed.Upper[j], never)
			warm.SetBounds(j, changed.Lower[j], changed.Upper[j])
			if step == 4 {
				warm.Restore(first)
			}
			cold := NewSparse(changed).Solve(ctx, never)
			agree(t, trial, warm.Solve(ctx, never), cold)
			if cold.Status == Optimal && probe > cold.Objective+1e-6 {
				t.Fatalf("trial %d: a probe's bound %v is above the optimum %v", trial, probe, cold.Objective)
			}
		}
	}
}

func TestAStoppedSolveClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rng, stopped := rand.New(rand.NewPCG(5, 6)), 0
	for range 20 {
		p := randomProblem(rng, 80, 0)
		full := NewSparse(p).Solve(t.Context(), math.Inf(1))
		for _, engine := range []Engine{NewSparse(p), NewGonum(p)} {
			got := engine.Solve(ctx, math.Inf(1))
			if got.Status == Unknown {
				stopped++
			}
			if full.Status == Optimal && got.Bound > full.Objective+1e-6 {
				t.Errorf("bound %v is above the optimum %v", got.Bound, full.Objective)
			}
		}
	}
	if stopped < 20 {
		t.Errorf("only %d of 40 solves stopped", stopped)
	}
}

func BenchmarkEngines(b *testing.B) {
	for _, size := range []int{5, 20, 80} {
		rng := rand.New(rand.NewPCG(1, 1))
		var problems []*Problem
		for range 20 {
			problems = append(problems, randomProblem(rng, size, 0))
		}
		for name, engine := range map[string]func(*Problem) Engine{"sparse": NewSparse, "gonum": NewGonum} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				for b.Loop() {
					for _, p := range problems {
						engine(p).Solve(b.Context(), math.Inf(1))
					}
				}
			})
		}
	}
}
