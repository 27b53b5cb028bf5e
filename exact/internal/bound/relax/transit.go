package relax

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
)

// enclave is one or two routers, with the traffic across their border.
type enclave struct {
	layer   *layer
	routers []int
	name    subject
	pairs   []int32
	degree  float64
	// own lists the commodities with one end inside, and passing the others that ride its pairs.
	own, passing []int
}

// addTransitCuts cuts off transit for which a router, or two that are joined, have too few lightpaths. Transit takes two of them.
func (x *separator) addTransitCuts(ctx context.Context, l *layer) {
	const joined = 0.4 // lightpaths
	for v := 0; v < x.Nodes() && ctx.Err() == nil; v++ {
		x.addEnclaveCuts(l, v)
	}
	for e, pair := range x.pairs {
		if pair.Role == l.role && x.lightpaths[e] > joined && ctx.Err() == nil {
			x.addEnclaveCuts(l, pair.A, pair.B)
		}
	}
}

func (x *separator) addEnclaveCuts(l *layer, routers ...int) {
	const mostDegree = 6 // with more lightpaths, rounding gains too little to pay for the row
	e, inside := enclave{layer: l, routers: routers, name: aboutEnclave + subject(l.role)}, make([]bool, x.Nodes())
	for _, v := range routers {
		inside[v], e.name = true, subjectOf(e.name, v)
	}
	e.pairs = x.pairsAcross(l.role, routers, inside)
	for _, pair := range e.pairs {
		e.degree += x.lightpaths[pair]
	}
	if len(routers) > 1 && e.degree > mostDegree {
		return
	}
	crosses := func(c *commodity) bool { return inside[c.a] != inside[c.b] }
	clear(x.through)
	for _, pair := range e.pairs {
		for _, r := range x.clients[pair] {
			if r.share == 0 || crosses(&x.commodities[r.commodity]) {
				continue
			}
			if x.through[r.commodity] == 0 {
				e.passing = append(e.passing, int(r.commodity))
			}
			x.through[r.commodity] += r.share / 2
		}
	}
	for k := range x.commodities {
		if crosses(&x.commodities[k]) && x.stays(l, k) {
			e.own = append(e.own, k)
		}
	}
	if len(e.own) > 0 && len(e.passing) > 0 {
		x.addLeafCuts(&e)
		for size := range x.sizes {
			x.addFlowCutSet(&e, &x.gauges[size])
		}
	}
}

// addLeafCuts says that an enclave with traffic of its own needs a second lightpath for any commodity that passes.
func (x *separator) addLeafCuts(e *enclave) {
	surest, exempt := e.own[0], 0.0
	if x.optional(e.layer.role) {
		for _, k := range e.own {
			if x.exempt[k] < x.exempt[surest] {
				surest = k
			}
		}
		exempt = x.exempt[surest]
	}
	for _, k := range e.passing {
		name, violation := subjectOf(e.name+aboutLeaf, k), 1-exempt+x.through[k]-e.degree
		if !x.worthwhile(name, violation) {
			continue
		}
		c := countCut(e.pairs, -1, -1)
		c.addTransit(k, e.pairs, 1)
		if x.optional(e.layer.role) {
			c.flows = append(c.flows, x.exemptionTerm(surest, 1))
		}
		x.add(c, name, violation)
	}
}

// addFlowCutSet rounds the row that an enclave's lightpaths hold its own traffic once, and transit twice.
func (x *separator) addFlowCutSet(e *enclave, g *gauge) {
	x.cargo = x.cargo[:0]
	for _, k := range e.own {
		x.cargo = append(x.cargo, x.load(g, k, 1))
	}
	for _, k := range e.passing {
		load := x.load(g, k, x.through[k])
		load.Weight *= 2
		x.cargo = append(x.cargo, load)
	}
	x.coefficients = resize(x.coefficients, len(x.cargo))
	_, fraction := math.Modf(x.supply(e.pairs, g.holds))
	passesOnce := len(e.routers) == 1 // only then is a passing share at most 1
	rides := func(i int) bool { return i < len(e.own) || (passesOnce && x.cargo[i].Share > max(fraction, 0.5)) }
	rounding := packing.Round(x.cargo, rides, x.coefficients)
	if rounding.Slope < leastSlope {
		return
	}
	x.worth = g.rounded(x.worth, rounding.Slope, math.Inf(1))
	c, violation := x.roundingCut(e.pairs, x.worth, rounding), -x.supply(e.pairs, x.worth)
	for i, k := range e.own {
		credit := x.coefficients[i] / rounding.Slope
		c.limit -= credit
		if x.optional(e.layer.role) {
			c.flows = append(c.flows, x.exemptionTerm(k, credit))
			violation -= credit * x.exempt[k]
		}
	}
	passing := x.coefficients[len(e.own):]
	for i, k := range e.passing {
		violation += passing[i] / rounding.Slope * x.through[k]
	}
	violation -= c.limit
	if !x.worthwhile(e.name+g.name, violation) {
		return
	}
	for i, k := range e.passing {
		if passing[i] > 0 {
			c.addTransit(k, e.pairs, passing[i]/rounding.Slope)
		}
	}
	x.add(c, e.name+g.name, violation)
}

// addTransit adds a coefficient times how often a commodity passes through the border that the pairs cross.
func (c *cut) addTransit(k int, pairs []int32, coefficient float64) {
	for _, pair := range pairs {
		c.flows = append(c.flows, flowTerm{commodity: int32(k), pair: pair, coefficient: coefficient / 2})
	}
}
