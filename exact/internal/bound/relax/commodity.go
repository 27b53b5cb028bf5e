package relax

import (
	"github.com/otnplan/otnplan/exact/internal/bound/packing"
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// commodity is the LSPs of one size between two nodes, or all the small ones there.
type commodity struct {
	a, b    int // a is the lower
	demands []int
	// count is 0 for small LSPs, which are taken as a fluid.
	count int
	// bandwidth is that of one LSP, and size is the same on the network's grid, rounded down.
	bandwidth load.Units
	size      int
	volume    float64
	// weight is the unit of its multipliers. It is its volume, or more where the
	// traffic at its ends is so light that lightpaths are paid for by few.
	weight float64
	// length is half the links of a disjoint pair between its ends.
	length float64
}

// MostCommodities is the number from which LSPs are merged whatever their size.
const MostCommodities = 10_000

func (w *network) addCommodities() {
	const smallParts = 20 // of a lightpath
	capacity, grain := price.Usable(w.Problem)
	w.grid = int(min(capacity/grain, packing.MaxCapacity))
	if capacity/grain > packing.MaxCapacity {
		w.grid = 60 // it has many divisors
	}
	small := capacity / smallParts
	groups := w.groupDemands(small)
	if len(groups) > MostCommodities {
		small = capacity + 1
		groups = w.groupDemands(small)
	}
	atNode := make([]float64, w.Nodes())
	for _, demands := range groups {
		d := w.Demands[demands[0]]
		c := commodity{a: min(d.A, d.B), b: max(d.A, d.B), demands: demands}
		for _, i := range demands {
			c.volume += float64(w.Demands[i].Bandwidth) / float64(capacity)
		}
		if d.Bandwidth >= small {
			c.count, c.bandwidth = len(demands), d.Bandwidth
			c.size = int(d.Bandwidth * load.Units(w.grid) / capacity)
		}
		if w.folded {
			c.length = price.PairHops(w.Problem, c.a, c.b) / 2
		}
		atNode[c.a] += c.volume
		atNode[c.b] += c.volume
		w.commodities = append(w.commodities, c)
	}
	for k := range w.commodities {
		c := &w.commodities[k]
		c.weight = c.volume * max(1, lightTraffic/min(atNode[c.a], atNode[c.b]))
	}
}

func (w *network) groupDemands(small load.Units) [][]int {
	demands := make([]int, len(w.Demands))
	for i := range demands {
		demands[i] = i
	}
	return group.By(demands, func(i int) problem.Demand {
		d := w.Demands[i]
		key := problem.Demand{A: min(d.A, d.B), B: max(d.A, d.B)}
		if d.Bandwidth >= small {
			key.Bandwidth = d.Bandwidth
		}
		return key
	})
}

// load returns the commodity by its volume, of which a share rides.
func (c *commodity) load(share float64) packing.Load {
	return packing.Load{Weight: c.volume / float64(max(1, c.count)), Count: c.count, Share: share}
}

// inner returns the part of a footprint that the commodity's two routes may not share.
func (c *commodity) inner(f footprint) footprint { return f &^ (nodeBit(c.a) | nodeBit(c.b)) }
