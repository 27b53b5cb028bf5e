// Package relax is the linear relaxation of the whole planning problem, at any size.
//
// Its columns are the number of lightpaths of each class and capacity, and the share of a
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
	supplies []supply  // per module
	counts   []count   // per pair
	// capacityPrices holds the multiplier of each class's capacity row.
	capacityPrices []float32
	rows           []row
	// priced is set while the routes, terms and step sizes agree with the rows.
	priced bool
	// started is set once they have shares.
	started bool
	round   uint64
	// damping shortens the primal steps of a solution that has been seen to diverge.
	damping float32
	bound   float64
}

// supply is the state of a module.
type supply struct {
	lightpaths float32
	// ahead is lightpaths extrapolated by its last step.
	ahead float32
	// closed is set if a branch allows none.
	closed bool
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

// New returns a relaxation, or nil if ctx ends first, there is nothing to pay for, or the problem has no Greenfield.
func New(ctx context.Context, p *problem.Problem, detail Detail) *Relaxation {
	if len(p.Demands) == 0 || p.Greenfield() == nil {
		return nil
	}
	w := newNetwork(ctx, p, detail)
	if w == nil {
		return nil
	}
	r := &Relaxation{
		network: w, damping: 1, routings: make([]routing, len(w.commodities)),
		supplies: make([]supply, len(w.modules)), capacityPrices: make([]float32, len(w.classes)),
	}
	r.setFirstPrices()
	r.setRanges(len(p.Demands) + len(p.Installed))
	for _, rule := range w.rules {
		r.rows = append(r.rows, row{cut: rule, lasting: true})
	}
	r.addRouterRows()
	r.addSpanningRow()
	return r
}

// setFirstPrices charges traffic most of what new capacity costs.
func (r *Relaxation) setFirstPrices() {
	for c, class := range r.classes {
		pair := &r.pairs[class.pair]
		if r.modules[class.modules.first].installed > 0 {
			r.capacityPrices[c] = r.capacityPrices[pair.classes.first]
			continue
		}
		least := math.Inf(1)
		for m := range class.modules.all {
			least = min(least, r.modules[m].price/r.modules[m].capacity)
		}
		if r.loads(pair.Role) {
			r.capacityPrices[c] = float32(firstCapacityPrice * least)
		}
	}
}

// Bound returns the best that has been proved. +Inf proves that there is no plan.
func (r *Relaxation) Bound() float64 { return r.bound }

// Clone returns a copy that changes apart.
func (r *Relaxation) Clone() *Relaxation {
	c := *r
	c.priced = false
	c.supplies, c.counts, c.rows = slices.Clone(r.supplies), slices.Clone(r.counts), slices.Clone(r.rows)
	c.routings, c.capacityPrices = slices.Clone(r.routings), slices.Clone(r.capacityPrices)
	for k := range c.routings {
		x := &c.routings[k]
		x.rides, x.hops, x.terms, x.nodePrices = slices.Clone(x.rides), slices.Clone(x.hops), nil, slices.Clone(x.nodePrices)
		x.routes = [2][]route{slices.Clone(x.routes[0]), slices.Clone(x.routes[1])}
	}
	return &c
}

// Shape returns the number of rows and columns in use.
func (r *Relaxation) Shape() (rows, columns int) {
	rows, columns = len(r.classes)+len(r.rows), len(r.modules)
	for k, x := range r.routings {
		rows += r.commodities[k].routes + len(x.rides) + len(x.nodePrices)
		columns += len(x.routes[0]) + len(x.routes[1])
	}
	return rows, columns
}

// Size returns the number of routes, rides, terms and modules, to which the work of a step is in proportion.
func (r *Relaxation) Size() int {
	size := len(r.modules)
	for k := range r.routings {
		x := &r.routings[k]
		size += len(x.rides) + len(x.routes[0]) + len(x.routes[1]) + len(x.terms)
	}
	return size
}
