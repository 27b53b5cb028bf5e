package relax

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
	"github.com/otnplan/otnplan/internal/problem"
)

// crossing is what crosses the border of a set of nodes.
type crossing struct {
	// traffic is the weight of the routes in a layer, and protected that of the protected LSPs, each once.
	traffic, protected float64
	links              float64
	// reserve is the least shared capacity.
	reserve float64
}

// cutSet is a row: the worth of the lightpaths across a border, less their load if it is reserving, is at least need.
type cutSet struct {
	kind          cutSetKind
	need, residue float64
	// most is the worth beyond which one lightpath is of no more use.
	most float64
}

type cutSetKind int

const (
	// holding says that the lightpaths hold all traffic and, if they are shared, what a failure moves.
	holding cutSetKind = iota
	// surviving says that those which a link's failure leaves hold the protected traffic.
	surviving
	// reserving says that what the working routes leave free holds what a failure moves.
	reserving
)

// cutSets yields the rows that hold for a border in a layer.
func (w *network) cutSets(l *layer, g *gauge, c crossing, yield func(cutSet)) {
	rounded := func(kind cutSetKind, demand float64) cutSet {
		return cutSet{kind, packing.Needed(demand), packing.Residue(demand), packing.Needed(demand)}
	}
	switch {
	case !w.loads(l.role):
		yield(rounded(holding, c.reserve))
	case !w.Rules.Mixed || w.Policy.BestEffort || c.links < 2:
		yield(rounded(holding, c.traffic))
	default:
		yield(rounded(holding, c.traffic+c.reserve))
		// This is the mean of one row for each link, since a lightpath's path is not known.
		row := rounded(surviving, c.protected)
		row.need *= c.links / (c.links - 1)
		if w.uniform() {
			row.need = packing.Needed(row.need)
		}
		yield(row)
		if w.Shared && g.holds[slices.Index(w.sizes, 1)] == 1 { // loads are in typical lightpaths
			yield(cutSet{reserving, c.reserve, 1, math.Inf(1)})
		}
	}
}

// suspect is a set of nodes that seems to have too few lightpaths across its border.
type suspect struct {
	nodes     []int
	kind      cutSetKind
	subject   subject
	shortfall float64
}

// addCutSets adds rounded cut-set rows: enough lightpaths must leave a set of nodes to hold the traffic that does.
func (x *separator) addCutSets(ctx context.Context, l *layer) {
	for i := range x.gauges {
		g := &x.gauges[i]
		if i >= len(x.sizes) && x.reserves(l) {
			return // a coarse gauge does not tell what is free
		}
		suspects := x.newGrower(l, g).suspects(ctx)
		slices.SortFunc(suspects, func(a, b suspect) int {
			return cmp.Or(cmp.Compare(b.shortfall, a.shortfall), cmp.Compare(a.subject, b.subject))
		})
		suspects = slices.CompactFunc(suspects, func(a, b suspect) bool { return a.subject == b.subject })
		for _, s := range suspects[:min(len(suspects), 1+x.Nodes()/len(x.sizes))] {
			x.tryCutSet(l, g, s)
		}
	}
}

// stays reports whether a commodity is taken to have a route in a layer.
func (x *separator) stays(l *layer, k int) bool {
	return x.commodities[k].rides(l) && (!x.optional(l.role) || x.exempt[k] < 0.5)
}

// weigh returns what a commodity adds to a border that it crosses.
func (x *separator) weigh(g *gauge, k int) crossing {
	c := crossing{traffic: x.load(g, k, 0).Total()}
	if x.commodities[k].protected {
		c.protected = c.traffic / float64(x.commodities[k].copies)
	}
	return c
}

func (x *separator) tryCutSet(l *layer, g *gauge, s suspect) {
	inside := make([]bool, x.Nodes())
	for _, v := range s.nodes {
		inside[v] = true
	}
	links, endingAt := x.Border(inside), make([]float64, x.Nodes())
	across := crossing{links: float64(len(links))}
	var commodities []int
	for k, c := range x.commodities {
		if inside[c.a] != inside[c.b] && x.stays(l, k) {
			weight := x.weigh(g, k)
			across.traffic, across.protected = across.traffic+weight.traffic, across.protected+weight.protected
			endingAt[c.a], endingAt[c.b] = endingAt[c.a]+weight.protected, endingAt[c.b]+weight.protected
			commodities = append(commodities, k)
		}
	}
	if x.reserves(l) {
		across.reserve = x.reserve(links, across.protected, func(v int) float64 { return endingAt[v] })
	}
	pairs := x.pairsAcross(l.role, s.nodes, inside)
	x.cutSets(l, g, across, func(row cutSet) {
		if row.kind != s.kind || row.need == 0 {
			return
		}
		x.worth = g.rounded(x.worth, row.residue, row.most)
		c, violation := x.supplyCut(pairs, x.worth, row.need), row.need-x.supply(pairs, x.worth)
		if row.kind == reserving {
			violation += x.addLoads(c, g, pairs)
		}
		if x.optional(l.role) {
			violation -= x.addExemptions(c, g, commodities)
		}
		if x.worthwhile(s.subject, violation) {
			x.add(c, s.subject, violation)
		}
	})
}

// addLoads makes a row of a gauge's capacities count the pairs' traffic too, and returns that.
func (x *separator) addLoads(c *cut, g *gauge, pairs []int32) (load float64) {
	c.loads = pairs
	for _, pair := range pairs {
		load += x.loadIn(g, pair)
	}
	return load
}

// addExemptions credits the commodities that cross a border for their direct working routes, and returns the present credit.
func (x *separator) addExemptions(c *cut, g *gauge, commodities []int) (credit float64) {
	x.cargo = x.cargo[:0]
	for _, k := range commodities {
		x.cargo = append(x.cargo, x.load(g, k, 0))
	}
	x.coefficients = resize(x.coefficients, len(x.cargo))
	rounding := packing.Round(x.cargo, func(int) bool { return true }, x.coefficients)
	for i, k := range commodities {
		if x.coefficients[i] > 0 {
			coefficient := x.coefficients[i] / rounding.Slope
			c.flows = append(c.flows, x.exemptionTerm(k, coefficient))
			credit += coefficient * x.exempt[k]
		}
	}
	return credit
}

// exemptionTerm credits a commodity's direct working routes.
func (w *network) exemptionTerm(k int, credit float64) flowTerm {
	c := &w.commodities[k]
	return flowTerm{commodity: int32(k), pair: w.pairOf(problem.Working, c.a, c.b), coefficient: -credit}
}

func (w *network) pairsAcross(role problem.Role, nodes []int, inside []bool) (pairs []int32) {
	for _, u := range nodes {
		for v := range inside {
			if !inside[v] && w.pairOf(role, u, v) >= 0 {
				pairs = append(pairs, w.pairOf(role, u, v))
			}
		}
	}
	return pairs
}
