package relax

import (
	"math"

	"github.com/otnplan/otnplan/internal/bound/packing"
)

// addTransitCuts cuts off transit for which a router has too few lightpaths. Transit takes two of them.
func (x *separator) addTransitCuts(l *layer, v int) {
	pairs := x.pairsAt(l.role, v)
	degree := 0.0
	clear(x.through)
	var passing, own []int
	for _, pair := range pairs {
		degree += x.lightpaths[pair]
		for _, r := range x.riders[pair] {
			c := &x.commodities[r.commodity]
			if c.a == v || c.b == v || r.share == 0 {
				continue
			}
			if x.through[r.commodity] == 0 {
				passing = append(passing, int(r.commodity))
			}
			x.through[r.commodity] += r.share / 2
		}
	}
	for k := range x.commodities {
		if (x.commodities[k].a == v || x.commodities[k].b == v) && x.stays(l, k) {
			own = append(own, k)
		}
	}
	if len(own) == 0 || len(passing) == 0 {
		return
	}
	x.addLeafCuts(l, v, pairs, degree, own, passing)
	x.addRoundedDegree(l, v, pairs, degree, own, passing)
}

// addLeafCuts says that a router with traffic of its own needs a second lightpath for any commodity that passes.
func (x *separator) addLeafCuts(l *layer, v int, pairs []int32, degree float64, own, passing []int) {
	surest, exempt := own[0], 0.0
	if x.optional(l.role) {
		for _, k := range own {
			if x.exempt[k] < x.exempt[surest] {
				surest = k
			}
		}
		exempt = x.exempt[surest]
	}
	for _, k := range passing {
		name := subjectOf(subjectOf(aboutLeaf+subject(l.role), v), k)
		violation := 1 - exempt + x.through[k] - degree
		if !x.worthwhile(name, violation) {
			continue
		}
		c := countCut(pairs, -1, -1)
		c.addTransit(k, pairs, 1)
		if x.optional(l.role) {
			c.flows = append(c.flows, x.exemptionTerm(surest, 1))
		}
		x.add(c, name, violation)
	}
}

// addRoundedDegree is the flow cut-set row of one router.
func (x *separator) addRoundedDegree(l *layer, v int, pairs []int32, degree float64, own, passing []int) {
	x.loads = x.loads[:0]
	for _, k := range own {
		x.loads = append(x.loads, x.commodities[k].load(1))
	}
	for _, k := range passing {
		load := x.commodities[k].load(x.through[k])
		load.Weight *= 2
		x.loads = append(x.loads, load)
	}
	x.coefficients = resize(x.coefficients, len(x.loads))
	_, fraction := math.Modf(degree)
	rides := func(i int) bool { return i < len(own) || x.loads[i].Share > max(fraction, 0.5) }
	rounding := packing.Round(x.loads, rides, x.coefficients)
	if rounding.Slope < leastSlope {
		return
	}
	c := roundingCut(pairs, rounding)
	violation := -degree
	for i, k := range own {
		credit := x.coefficients[i] / rounding.Slope
		c.limit -= credit
		if x.optional(l.role) {
			c.flows = append(c.flows, x.exemptionTerm(k, credit))
			violation -= credit * x.exempt[k]
		}
	}
	for i, k := range passing {
		coefficient := x.coefficients[len(own)+i] / rounding.Slope
		if coefficient > 0 {
			c.addTransit(k, pairs, coefficient)
			violation += coefficient * x.through[k]
		}
	}
	violation -= c.limit
	name := subjectOf(aboutRouter+subject(l.role), v)
	if x.worthwhile(name, violation) {
		x.add(c, name, violation)
	}
}

// addTransit adds a coefficient times the share of a commodity that passes the router at which the pairs meet.
func (c *cut) addTransit(k int, pairs []int32, coefficient float64) {
	for _, pair := range pairs {
		c.flows = append(c.flows, flowTerm{commodity: int32(k), pair: pair, coefficient: coefficient / 2})
	}
}
