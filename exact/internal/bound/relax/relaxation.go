// Package relax is the linear relaxation of the whole planning problem, at any size.
//
// Its columns are the number of lightpaths in each class, and the share of a
// commodity that takes each route. Its rows are the capacity of a class, the rule
// that no share exceeds the lightpaths that it rides, the disjointness of routes, and cuts.
// Routes are generated as they price out, and cuts as they are violated.
//
// A first-order method moves all values at once, and never reaches the optimum exactly.
// No bound depends on that: each is worked out afresh from the multipliers by weak duality.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// Relaxation is a solution in the making. A Solver improves it.
type Relaxation struct {
	*network
	routings []routing // per commodity
	supplies []supply  // per class
	counts   []count   // per pair
	rows     []row
	// priced is set while the routes, terms and step sizes agree with the rows.
	priced bool
	// started is set once they have shares.
	started bool
	round   uint64
	// damping shortens the primal steps of a solution that has been seen to diverge.
	damping float32
	bound   float64
}

// supply is the state of a class.
type supply struct {
	lightpaths float32
	// ahead is lightpaths extrapolated by its last step.
	ahead float32
	// price is the multiplier of the capacity row.
	price float32
}

// count is the range of a pair's lightpaths.
type count struct{ lower, upper float32 }

// routing is the state of a commodity. Its multipliers are per unit of the commodity's weight.
type routing struct {
	rides []ride
	// routes holds those of each role. Their hops follow each other in hops, working ones first.
	routes [2][]route
	hops   []uint16 // indices of rides
	// terms are those of the cuts.
	terms []rideTerm

	// level is, per role, the cost of the routes that are in use.
	level [2]float32
	// exemption is the multiplier of the row that lets only direct working routes go unprotected.
	exemption float32
	// detour is the multiplier of the row about the length of routes.
	detour float32
	// nodePrices are the multipliers of the rows that give a node to one route only.
	nodePrices []nodePrice
}

// ride is a commodity's use of a class.
type ride struct {
	class int32
	// price is the multiplier of the row that it is at most the class's lightpaths.
	price, step float32
}

// route is a column. One without hops stands for no protection route.
type route struct {
	share  float32
	hops   uint8
	length uint16 // in links
	// pays has a bit for each of the routing's node prices that it pays.
	pays uint64
}

type nodePrice struct {
	element     uint8 // a bit of a footprint
	price, step float32
}

// New returns a relaxation, or nil if ctx ends first or there is nothing to pay for.
func New(ctx context.Context, p *problem.Problem, detail Detail) *Relaxation {
	if len(p.Demands) == 0 {
		return nil
	}
	w := newNetwork(ctx, p, detail)
	if w == nil {
		return nil
	}
	r := &Relaxation{network: w, damping: 1, routings: make([]routing, len(w.commodities)), supplies: make([]supply, len(w.classes))}
	for c, class := range w.classes {
		if !w.layers[w.pairs[class.pair].Role].Uncapacitated {
			r.supplies[c].price = float32(firstCapacityPrice * class.price)
		}
	}
	most := len(p.Demands) // a route takes one lightpath of a pair at most, and one without a client is of no use
	if p.Limits.LightpathsPerPair > 0 {
		most = min(most, p.Limits.LightpathsPerPair)
	}
	r.counts = slices.Repeat([]count{{upper: float32(most)}}, len(w.pairs))
	r.addRouterRows()
	return r
}

// Bound returns the best that has been proved. +Inf proves that there is no plan.
func (r *Relaxation) Bound() float64 { return r.bound }

// Pairs lists the pairs. The caller must not change them.
func (r *Relaxation) Pairs() []Pair { return r.pairs }

// Lightpaths returns the present count of a pair.
func (r *Relaxation) Lightpaths(pair int) float64 {
	total := float32(0)
	for _, s := range r.supplies[r.pairs[pair].first:r.pairs[pair].end] {
		total += s.lightpaths
	}
	return float64(total)
}

// Range returns the limits on a pair's count.
func (r *Relaxation) Range(pair int) (lower, upper int) {
	return int(r.counts[pair].lower), int(r.counts[pair].upper)
}

// Unlimited is an upper limit that is none.
const Unlimited = math.MaxInt32

// Restrict keeps the sum of some pairs' counts within limits. The bound then holds only for plans that do so.
func (r *Relaxation) Restrict(pairs []int, lower, upper int) {
	if len(pairs) == 1 {
		c := &r.counts[pairs[0]]
		c.lower, c.upper = max(c.lower, float32(lower)), min(c.upper, float32(upper))
		if c.lower > c.upper {
			r.bound = math.Inf(1)
		}
		return
	}
	if lower > 0 {
		r.rows = append(r.rows, row{cut: countCut(pairs, -1, float64(-lower)), lasting: true})
	}
	if upper < Unlimited {
		r.rows = append(r.rows, row{cut: countCut(pairs, 1, float64(upper)), lasting: true})
	}
	r.priced = false
}

// Clone returns a copy that changes apart.
func (r *Relaxation) Clone() *Relaxation {
	c := *r
	c.priced = false
	c.supplies, c.counts, c.rows = slices.Clone(r.supplies), slices.Clone(r.counts), slices.Clone(r.rows)
	c.routings = slices.Clone(r.routings)
	for k := range c.routings {
		x := &c.routings[k]
		x.rides, x.hops, x.terms, x.nodePrices = slices.Clone(x.rides), slices.Clone(x.hops), nil, slices.Clone(x.nodePrices)
		x.routes = [2][]route{slices.Clone(x.routes[0]), slices.Clone(x.routes[1])}
	}
	return &c
}

// Shape returns the number of rows and columns in use.
func (r *Relaxation) Shape() (rows, columns int) {
	rows, columns = len(r.classes)+len(r.rows), len(r.classes)
	for _, x := range r.routings {
		rows += len(r.layers) + len(x.rides) + len(x.nodePrices)
		columns += len(x.routes[0]) + len(x.routes[1])
	}
	return rows, columns
}

// Size returns the number of routes, rides, terms and classes, to which the work of a step is in proportion.
func (r *Relaxation) Size() int {
	size := len(r.classes)
	for k := range r.routings {
		x := &r.routings[k]
		size += len(x.rides) + len(x.routes[0]) + len(x.routes[1]) + len(x.terms)
	}
	return size
}
