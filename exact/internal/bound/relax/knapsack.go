package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
)

// addKnapsackCuts cuts off a load that whole LSPs on whole lightpaths of a pair cannot have.
func (x *separator) addKnapsackCuts(pair int32) {
	clients := x.clients[pair]
	slices.SortStableFunc(clients, func(a, b client) int {
		return cmp.Compare(b.share*x.commodities[b.commodity].volume, a.share*x.commodities[a.commodity].volume)
	})
	x.loads = x.loads[:0]
	total := 0.0
	for _, r := range clients {
		x.loads = append(x.loads, x.commodities[r.commodity].load(r.share))
		total += r.share * x.commodities[r.commodity].volume
	}
	x.addResidualCut(pair)
	if total < 0.6*x.lightpaths[pair] {
		return // LSPs that fill so little can nearly always be packed
	}
	x.weigh(clients)
	x.coefficients = x.coefficients[:0]
	for _, l := range x.loads {
		x.coefficients = append(x.coefficients, l.Total())
	}
	x.tryPairCut(pair, subjectOf(aboutPacking, int(pair)), packing.Rounding{Slope: 1})
	x.addResidualCut(pair)
}

// weigh gives the loads the weights that show best how badly they pack.
func (x *separator) weigh(clients []client) {
	var items []packing.Item
	for _, r := range clients {
		c := &x.commodities[r.commodity]
		if c.size > 0 {
			items = append(items, packing.Item{Size: c.size, Count: c.count, Used: r.share * float64(c.count)})
		}
	}
	weights := packing.Weights(items, x.grid)
	for i, r := range clients {
		x.loads[i].Weight = 0
		if x.commodities[r.commodity].size > 0 {
			x.loads[i].Weight, weights = weights[0]*(1-1e-9), weights[1:]
		}
	}
}

// addResidualCut rounds the capacity row that the loads' weights give.
func (x *separator) addResidualCut(pair int32) {
	_, fraction := math.Modf(x.lightpaths[pair])
	x.coefficients = resize(x.coefficients, len(x.loads))
	rounding := packing.Round(x.loads, func(i int) bool { return x.loads[i].Share > fraction }, x.coefficients)
	x.tryPairCut(pair, subjectOf(aboutResidue, int(pair)), rounding)
}

func (x *separator) tryPairCut(pair int32, s subject, rounding packing.Rounding) {
	if rounding.Slope < leastSlope {
		return
	}
	activity := -rounding.Limit
	for i, l := range x.loads {
		activity += x.coefficients[i] * l.Share
	}
	violation := activity/rounding.Slope - x.lightpaths[pair]
	if !x.worthwhile(s, violation) {
		return
	}
	c := roundingCut([]int32{pair}, rounding)
	for i, r := range x.clients[pair] {
		if x.coefficients[i] > 0 {
			c.flows = append(c.flows, flowTerm{commodity: r.commodity, pair: pair, coefficient: x.coefficients[i] / rounding.Slope})
		}
	}
	x.add(c, s, violation)
}
