package load

import (
	"slices"
	"testing"
)

func TestWhatFitsAsWrittenFits(t *testing.T) {
	for _, c := range []struct {
		capacity float64
		rates    []float64
		fit      bool
	}{
		{10, slices.Repeat([]float64{3.333333333333333}, 3), true},
		{10, slices.Repeat([]float64{10.0 / 3}, 3), true},
		{10, slices.Repeat([]float64{0.1}, 100), true},
		{400, slices.Repeat([]float64{400.0 / 97}, 97), true},
		{0.3, []float64{0.1, 0.2}, true},
		{1e6, []float64{999999.9999999, 1e-20, 1e-300}, true},
		{1e-9, []float64{5e-10, 5e-10}, true},
		{10, slices.Repeat([]float64{3.3333333334}, 3), false},
		{10, []float64{10, 1e-11}, false},
		{1e-9, []float64{6e-10, 5e-10}, false},
	} {
		scale, rates := Measure(c.capacity, len(c.rates), func(i int) float64 { return c.rates[i] })
		var sum Units
		for _, rate := range rates {
			sum += rate
		}
		if fit := sum <= scale.Capacity; fit != c.fit || slices.Min(rates) <= 0 {
			t.Errorf("%v in %v: %d units in %d", c.rates, c.capacity, sum, scale.Capacity)
		}
	}
}
