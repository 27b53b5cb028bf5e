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
	for size := range x.sizes {
		g := &x.gauges[size]
		x.cargo = x.cargo[:0]
		for _, r := range clients {
			x.cargo = append(x.cargo, x.load(g, int(r.commodity), r.share))
		}
		x.addResidualCut(pair, g)
	}
	if !x.uniform() || x.carried[pair] < 0.6*x.lightpaths[pair] {
		return // LSPs that fill so little can nearly always be packed
	}
	x.weighByPacking(clients)
	x.coefficients = x.coefficients[:0]
	for _, l := range x.cargo {
		x.coefficients = append(x.coefficients, l.Total())
	}
	x.tryPairCut(pair, &x.gauges[0], aboutPacking, packing.Rounding{Slope: 1})
	x.addResidualCut(pair, &x.gauges[0])
}

// weighByPacking gives the cargo the weights that show best how badly it packs.
func (x *separator) weighByPacking(clients []client) {
	var items []packing.Item
	for _, r := range clients {
		c := &x.commodities[r.commodity]
		if c.size > 0 {
			items = append(items, packing.Item{Size: c.size, Count: int(float64(c.count) * c.perLightpath), Used: r.share * float64(c.count)})
		}
	}
	weights := packing.Weights(items, x.grid)
	for i, r := range clients {
		x.cargo[i].Weight = 0
		if x.commodities[r.commodity].size > 0 {
			x.cargo[i].Weight, weights = weights[0]*(1-1e-9), weights[1:]
		}
	}
}

// addResidualCut rounds the capacity row that the cargo's weights give.
func (x *separator) addResidualCut(pair int32, g *gauge) {
	_, fraction := math.Modf(x.supply([]int32{pair}, g.holds))
	x.coefficients = resize(x.coefficients, len(x.cargo))
	rounding := packing.Round(x.cargo, func(i int) bool { return x.cargo[i].Share > fraction }, x.coefficients)
	x.tryPairCut(pair, g, aboutResidue, rounding)
}

func (x *separator) tryPairCut(pair int32, g *gauge, kind subject, rounding packing.Rounding) {
	if rounding.Slope < leastSlope {
		return
	}
	activity := -rounding.Limit
	for i, l := range x.cargo {
		activity += x.coefficients[i] * l.Share
	}
	x.worth = g.rounded(x.worth, rounding.Slope, math.Inf(1))
	name, violation := subjectOf(kind+g.name, int(pair)), activity/rounding.Slope-x.supply([]int32{pair}, x.worth)
	if !x.worthwhile(name, violation) {
		return
	}
	c := x.roundingCut([]int32{pair}, x.worth, rounding)
	for i, r := range x.clients[pair] {
		if x.coefficients[i] > 0 {
			c.flows = append(c.flows, flowTerm{commodity: r.commodity, pair: pair, coefficient: x.coefficients[i] / rounding.Slope})
		}
	}
	x.add(c, name, violation)
}
