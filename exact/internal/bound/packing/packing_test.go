package packing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/internal/load"
)

// eachChoice calls visit with every choice of at most limits[i] of each thing.
func eachChoice(limits []int, taken []int, visit func(taken []int)) {
	if len(taken) == len(limits) {
		visit(taken)
		return
	}
	for n := range limits[len(taken)] + 1 {
		eachChoice(limits, append(taken, n), visit)
	}
}

func TestNoFillingWeighsMoreThanOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		capacity, used := 5+rng.IntN(20), 1+rng.IntN(4)
		var items []Item
		var limits []int
		for i := range used + rng.IntN(3) {
			item := Item{Size: 1 + rng.IntN(capacity), Count: 1 + rng.IntN(3)}
			if i < used {
				item.Used = (0.1 + 0.9*rng.Float64()) * float64(item.Count)
			}
			items, limits = append(items, item), append(limits, item.Count)
		}
		weights := Weights(items, capacity)
		eachChoice(limits, nil, func(taken []int) {
			size, weight := 0, 0.0
			for i, n := range taken {
				size += n * items[i].Size
				weight += float64(n) * weights[i]
			}
			if size <= capacity && weight > 1+1e-12 {
				t.Fatalf("%v of %v fit in %d, and weigh %v", taken, items, capacity, weight)
			}
		})
	}
}

func TestWeightsSeeWhatVolumeDoesNot(t *testing.T) {
	weights := Weights([]Item{{Size: 4, Count: 5, Used: 5}, {Size: 7, Count: 1}}, 10)
	if math.Abs(weights[0]-0.5) > 1e-9 || math.Abs(weights[1]-1) > 1e-9 {
		t.Errorf("got %v", weights)
	}
}

func TestARoundingHoldsForWholeLSPsAndLightpaths(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		var loads []Load
		var limits []int
		for range 1 + rng.IntN(4) {
			l := Load{Weight: float64(1+rng.IntN(18)) / 10, Count: rng.IntN(4)}
			loads, limits = append(loads, l), append(limits, l.Count)
			if l.Count == 0 {
				limits[len(limits)-1] = 5 // a fluid rides in any part
			}
		}
		riding, coefficients := rng.Uint64(), make([]float64, len(loads))
		r := Round(loads, func(i int) bool { return riding>>i&1 == 1 }, coefficients)
		eachChoice(limits, nil, func(taken []int) {
			weight, activity := 0.0, 0.0
			for i, n := range taken {
				share := float64(n) / float64(limits[i])
				weight += share * loads[i].Total()
				activity += share * coefficients[i]
			}
			if activity > r.Slope*Needed(weight)+r.Limit+1e-8 {
				t.Fatalf("%v of %v break %v %+v", taken, loads, coefficients, r)
			}
		})
	}
}

func TestARoundingCutsOffAHalfOpenLightpath(t *testing.T) {
	coefficients := make([]float64, 1)
	r := Round([]Load{{Weight: 0.5, Count: 3}}, func(int) bool { return true }, coefficients)
	if least := (coefficients[0] - r.Limit) / r.Slope; math.Abs(least-2) > 1e-6 {
		t.Errorf("three halves need %v lightpaths", least)
	}
}

func TestCoarseWeightsFitWhereSizesDo(t *testing.T) {
	const capacity = 12
	for parts := 1; parts <= 3; parts++ {
		eachChoice([]int{capacity, capacity, capacity, capacity}, nil, func(sizes []int) {
			total, weight := 0, 0.0
			for _, size := range sizes {
				total += size
				weight += Coarsen(load.Units(size), capacity, parts)
			}
			if total <= capacity && weight > 1+1e-12 {
				t.Fatalf("%v weigh %v in %d parts", sizes, weight, parts)
			}
		})
	}
}
