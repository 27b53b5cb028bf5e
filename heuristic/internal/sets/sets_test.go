package sets

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCountsKnowTheirPeak(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var counts Counts
	var tally Tally
	want := make([]int, 100)
	for range 5000 {
		key, delta := rng.IntN(len(want)), 1
		if want[key] > 0 && rng.IntN(2) == 0 {
			delta = -1
		}
		want[key] += delta
		counts.Step(key, delta)
		tally.Add(key, int64(delta))
		if rng.IntN(5) == 0 && tally.Peak() != int64(slices.Max(want)) {
			t.Fatalf("the tally's peak is %d, want %d", tally.Peak(), slices.Max(want))
		}
		if counts.Get(key) != want[key] || counts.Peak() != slices.Max(want) {
			t.Fatalf("count %d and peak %d, want %d and %d", counts.Get(key), counts.Peak(), want[key], slices.Max(want))
		}
	}
}

func TestSparseSetsMeetBitsWhereTheirNumbersDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		x, y := rng.Perm(300)[:12], rng.Perm(300)[:12]
		bits := NewBits(300)
		bits.Join(Sparse{}.With(x))
		want := slices.ContainsFunc(y, func(i int) bool { return slices.Contains(x, i) })
		if bits.Meets(Sparse{}.With(y)) != want || slices.ContainsFunc(y, bits.Has) != want {
			t.Fatalf("%v and %v: want %v", x, y, want)
		}
	}
}
