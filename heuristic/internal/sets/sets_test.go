package sets

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTalliesKnowTheirPeak(t *testing.T) {
	for _, spacing := range []int{1, 7, 64} { // always direct, direct in the end, and always hashed
		rng, want := rand.New(rand.NewPCG(1, 1)), make([]int, 100)
		counts, tally := NewCounts(spacing*len(want)), NewTally(spacing*len(want))
		for range 5000 {
			i, delta := rng.IntN(len(want)), 1
			if want[i] > 0 && rng.IntN(2) == 0 {
				delta = -1
			}
			want[i] += delta
			counts.Step(spacing*i, delta)
			tally.AddAll([]int{spacing * i}, int64(delta))
			if rng.IntN(5) == 0 && (tally.Peak() != int64(slices.Max(want)) || tally.Most([]int{0, spacing}) != int64(max(want[0], want[1]))) {
				t.Fatalf("the tally's peak is %d, want %d", tally.Peak(), slices.Max(want))
			}
			if counts.Get(spacing*i) != want[i] || counts.Peak() != slices.Max(want) {
				t.Fatalf("count %d and peak %d, want %d and %d", counts.Get(spacing*i), counts.Peak(), want[i], slices.Max(want))
			}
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
