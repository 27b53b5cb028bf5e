package relax

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
)

// gauge is a unit in which traffic and capacity are rounded. No lightpath holds more weight than its size's.
type gauge struct {
	// weights is that of one LSP of each commodity, or of all if they are small.
	weights []float64
	holds   []float64 // per size
	// name tells its cuts from those of other gauges.
	name subject
}

// newGauges returns the volume in lightpaths of each size and, if there is only one, those coarser measures that are nearly as heavy.
func (w *network) newGauges() (gauges []gauge) {
	const mostParts, nearly = 3, 0.8
	for size, base := range w.sizes {
		g := gauge{name: subject(size) << 40}
		for k := range w.commodities {
			g.weights = append(g.weights, w.commodities[k].load(0).Weight/base)
		}
		for _, capacity := range w.sizes {
			g.holds = append(g.holds, capacity/base)
		}
		gauges = append(gauges, g)
	}
	for parts := 1; parts <= mostParts && w.uniform(); parts++ {
		coarse, total := make([]float64, len(w.commodities)), 0.0
		for k, c := range w.commodities {
			coarse[k] = packing.Coarsen(c.bandwidth, w.unit, parts)
			total += coarse[k] * float64(c.count)
		}
		if total > nearly*w.volume && !slices.Equal(coarse, gauges[0].weights) {
			gauges = append(gauges, gauge{weights: coarse, holds: []float64{1}})
		}
	}
	return gauges
}

// load returns a commodity by its weight, of which a share rides.
func (x *separator) load(g *gauge, k int, share float64) packing.Load {
	return packing.Load{Weight: g.weights[k], Count: x.commodities[k].count, Share: share}
}

// worth holds what a lightpath of each size counts for in a row.
type worth []float64

// rounded returns the worth in a mixed-integer rounding with some residue, from 0 to 1 (Magnanti, Mirchandani and Vachani, 1995).
// None is above most. With a residue of 1, it is the capacity.
func (g *gauge) rounded(list worth, residue, most float64) worth {
	list = list[:0]
	for _, holds := range g.holds {
		whole, part := math.Modf(holds)
		list = append(list, min(most, whole+min(1, part/residue)))
	}
	return list
}

// supply returns the present worth of some pairs' lightpaths.
func (x *separator) supply(pairs []int32, each worth) (total float64) {
	for _, pair := range pairs {
		for size, value := range each {
			total += value * x.bySize[size][pair]
		}
	}
	return total
}

// supplyCut returns the row that the worth of some pairs' lightpaths is at least so much, beside any terms that the caller adds.
func (w *network) supplyCut(pairs []int32, each worth, least float64) *cut {
	const up = 1 + 1e-6 // more than the rounding of a coefficient
	if slices.Min(each) == 1 && slices.Max(each) == 1 {
		return countCut(pairs, -1, -least)
	}
	c := &cut{limit: -least}
	for _, pair := range pairs {
		for m := range w.pairs[pair].modules.all {
			c.counts = append(c.counts, countTerm{w.tallyOf(m), float32(-up * each[w.modules[m].size])})
		}
	}
	return c
}

// roundingCut returns the part of a rounding that is about counts, divided by its slope.
// The caller divides its coefficients likewise.
func (w *network) roundingCut(pairs []int32, each worth, r packing.Rounding) *cut {
	const slack = 1e-9
	return w.supplyCut(pairs, each, -r.Limit/r.Slope-slack)
}
