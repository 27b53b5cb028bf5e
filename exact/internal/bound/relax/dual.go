package relax

import (
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/problem"
)

// dualSolution is the multipliers, adjusted so that no lightpath earns more than it costs.
// By weak duality, its constant plus every commodity's cheapest routes is then a bound.
type dualSolution struct {
	// unitCost is, per role of a route and class, what a unit of traffic pays. It is +Inf where there may be no lightpath.
	// Unless capacity is shared, the two roles have one table.
	unitCost [2][]float64
	// rideScale multiplies, per class, the prices of its rides.
	rideScale []float64
	// distance holds, per role, lower bounds on the unit cost between nodes, and indirect the same for two hops or more.
	// With the rows about lengths, both leave out the wavelengths.
	distance, indirect [][]float64
	rowPrices          []float64
	constant           float64
	magnitude          float64 // of the terms of constant

	paid                   []float64 // per class
	countPrice, affordable []float64 // per tally
	loadPrice              []float64 // per pair
	direct                 []float64
}

func newDualSolution(w *network) dualSolution {
	classes, pairs, n := len(w.classes), len(w.pairs), w.Nodes()
	d := dualSolution{
		rideScale: make([]float64, classes), paid: make([]float64, classes),
		countPrice: make([]float64, w.tallies()), affordable: make([]float64, w.tallies()), loadPrice: make([]float64, pairs), direct: make([]float64, n*n),
	}
	d.unitCost[problem.Working] = make([]float64, classes)
	d.unitCost[problem.Spare] = d.unitCost[problem.Working]
	if w.Shared {
		d.unitCost[problem.Spare] = make([]float64, classes)
	}
	for range slices.MaxFunc(w.commodities, func(x, y commodity) int { return x.routes - y.routes }).routes {
		d.distance, d.indirect = append(d.distance, make([]float64, n*n)), append(d.indirect, make([]float64, n*n))
	}
	return d
}

// derive reports false if ctx ends first.
func (d *dualSolution) derive(ctx context.Context, r *Relaxation) bool {
	clear(d.paid)
	for k := range r.routings {
		weight := r.commodities[k].weight * r.commodities[k].perLightpath
		for _, x := range r.routings[k].rides {
			d.paid[x.class] += weight * float64(x.price)
		}
	}
	d.rowPrices = d.rowPrices[:0]
	for _, row := range r.rows {
		d.rowPrices = append(d.rowPrices, float64(row.price))
	}
	d.spreadRows(r)
	if d.trimRows(r) {
		d.spreadRows(r)
	}
	for e := range int32(len(r.pairs)) {
		d.balance(r, e)
	}
	for role := range d.distance {
		if !d.measure(ctx, r, problem.Role(role)) {
			return false
		}
	}
	return true
}

// spreadRows begins the bound with the rows' multipliers.
func (d *dualSolution) spreadRows(r *Relaxation) {
	d.constant, d.magnitude = 0, 0
	clear(d.countPrice)
	clear(d.loadPrice)
	for i, row := range r.rows {
		multiplier := d.rowPrices[i]
		if multiplier == 0 {
			continue
		}
		d.add(-multiplier * row.limit)
		for _, t := range row.counts {
			d.countPrice[t.tally] += multiplier * float64(t.coefficient)
		}
		for _, pair := range row.loads {
			d.loadPrice[pair] += multiplier
		}
	}
}

// trimRows lowers the multipliers of rows that pay more for a lightpath than it costs, where a pair has room for
// many. The bound would lose the excess on each of those. It reports whether there were any.
func (d *dualSolution) trimRows(r *Relaxation) (trimmed bool) {
	const room = 2
	for t := range d.affordable {
		d.affordable[t] = 1
	}
	for c, class := range r.classes {
		for m := range class.modules.all {
			module := &r.modules[m]
			funds, net := module.price-module.capacity*r.lengthCredit(int32(c)), d.netPrice(r, m)
			paid := module.price - net
			if paid > funds && funds > 0 && module.installed == 0 && !r.supplies[m].closed && float64(r.counts[class.pair].upper) > r.Lightpaths(Tally(class.pair))+room {
				d.affordable[r.tallyOf(m)], trimmed = funds/paid, true
				d.affordable[class.pair] = min(d.affordable[class.pair], funds/paid)
			}
		}
	}
	for i := 0; trimmed && i < len(r.rows); i++ {
		share := 1.0
		for _, t := range r.rows[i].counts {
			if t.coefficient < 0 && d.affordable[t.tally] < share {
				share = d.affordable[t.tally]
			}
		}
		d.rowPrices[i] *= share
	}
	return trimmed
}

func (d *dualSolution) add(term float64) {
	d.constant += term
	d.magnitude += math.Abs(term)
}

// prove returns the bound of a dual solution whose commodities add so much to it.
func (w *network) prove(d *dualSolution, commodities float64) float64 {
	const rounding = 1e-9 // wide, since the terms cancel
	return w.sunk*(1-rounding) + w.scale*w.sides()*((d.constant+commodities)*(1-rounding)-rounding*d.magnitude)
}

// netPrice is that of a module, with what the rows add.
func (d *dualSolution) netPrice(r *Relaxation, m int32) float64 {
	return r.modules[m].price + d.countPrice[r.modules[m].pair] + d.countPrice[r.tallyOf(m)]
}

// balance spends the price of each of a pair's classes on its rides and its capacity.
func (d *dualSolution) balance(r *Relaxation, e int32) {
	limits, kept := r.counts[e], d.kept(r, e)
	d.add(min(kept*float64(limits.lower), kept*float64(limits.upper)))
	for c := range r.pairs[e].classes.all {
		modules := r.classes[c].modules
		open := slices.ContainsFunc(r.supplies[modules.first:modules.end], func(x supply) bool { return !x.closed })
		d.rideScale[c] = 0
		var capacityPrice float64
		switch {
		case !open || limits.upper == 0:
			capacityPrice = math.Inf(1)
		case r.modules[modules.first].installed > 0:
			capacityPrice = d.spendFreely(r, c, kept)
		default:
			capacityPrice = d.spend(r, c, kept)
		}
		d.unitCost[problem.Working][c] = r.transit + d.loadPrice[e] + capacityPrice
		if r.Shared {
			d.unitCost[problem.Spare][c] = r.transit
		}
		if math.IsInf(capacityPrice, 1) {
			d.unitCost[problem.Spare][c] = capacityPrice
		}
	}
}

// kept returns the multiplier of the limits on a pair's count: the part of each price that is not spent.
func (d *dualSolution) kept(r *Relaxation, e int32) float64 {
	kept, affordable := math.Inf(1), math.Inf(1)
	for c := range r.pairs[e].classes.all {
		for m := range r.classes[c].modules.all {
			if !r.supplies[m].closed && !r.modules[m].fixed {
				net, capacity := d.netPrice(r, m), r.modules[m].capacity
				kept = min(kept, net-capacity*float64(r.capacityPrices[c])-d.paid[c])
			}
			if !r.supplies[m].closed && r.modules[m].installed == 0 {
				affordable = min(affordable, d.netPrice(r, m)-r.modules[m].capacity*r.lengthCredit(c))
			}
		}
	}
	const near = 1e-3
	count, limits := r.Lightpaths(Tally(e)), r.counts[e]
	atLower, atUpper := limits.lower > 0 && count < float64(limits.lower)+near, count > float64(limits.upper)-near
	if (kept > 0 && !atLower) || (kept < 0 && !atUpper) || math.IsInf(kept, 1) {
		kept = 0
	}
	return min(kept, affordable)
}

// spend scales the rides of a class that is for sale, and returns the highest price of capacity that each of its modules can then afford.
func (d *dualSolution) spend(r *Relaxation, c int32, kept float64) (capacityPrice float64) {
	forRides, capacityPrice := d.paid[c], math.Inf(1)
	if !r.loads(r.pairs[r.classes[c].pair].Role) {
		forRides = math.Inf(1)
	}
	for m := range r.classes[c].modules.all {
		if !r.supplies[m].closed {
			forRides = min(forRides, max(0, d.netPrice(r, m)-kept-r.modules[m].capacity*r.lengthCredit(c)))
		}
	}
	for m := range r.classes[c].modules.all {
		if !r.supplies[m].closed {
			capacityPrice = min(capacityPrice, (d.netPrice(r, m)-kept-forRides)/r.modules[m].capacity)
		}
	}
	if d.paid[c] > 0 {
		d.rideScale[c] = forRides / d.paid[c]
	}
	return capacityPrice
}

// spendFreely is spend for installed lightpaths. They are so few that what they earn beyond their price can be taken off the bound.
func (d *dualSolution) spendFreely(r *Relaxation, c int32, kept float64) (capacityPrice float64) {
	m := r.classes[c].modules.first
	module := &r.modules[m]
	capacityPrice, d.rideScale[c] = max(float64(r.capacityPrices[c]), r.lengthCredit(c)), 1
	earned := module.capacity*capacityPrice + d.paid[c]
	reduced := d.netPrice(r, m) - kept - earned
	if module.fixed || reduced < 0 {
		d.add(reduced * float64(module.installed))
	}
	d.magnitude += earned * float64(module.installed)
	return capacityPrice
}

// lengthCredit is the most by which the row about length can take a ride's cost below that of its capacity.
func (w *network) lengthCredit(class int32) float64 {
	if !w.lengths {
		return 0
	}
	return max(0, w.perHop*float64(w.classes[class].hops)-w.transit)
}

// measure fills the tables of a role.
func (d *dualSolution) measure(ctx context.Context, r *Relaxation, role problem.Role) bool {
	n, distance, indirect := r.Nodes(), d.distance[role], d.indirect[role]
	for i, e := range r.layerFor(role).pairAt {
		d.direct[i], indirect[i] = math.Inf(1), math.Inf(1)
		if e < 0 {
			continue
		}
		for c := range r.pairs[e].classes.all {
			cost := d.unitCost[role][c]
			if r.lengths {
				cost = max(0, cost-r.perHop*float64(r.classes[c].hops))
			}
			d.direct[i] = min(d.direct[i], cost)
		}
	}
	copy(distance, d.direct)
	if !price.Chain(ctx, distance, n) {
		return false
	}
	for a := range n {
		if ctx.Err() != nil {
			return false
		}
		row := indirect[a*n:][:a]
		for via, first := range d.direct[a*n:][:n] {
			for b, rest := range distance[via*n:][:a] {
				if first+rest < row[b] {
					row[b] = first + rest
				}
			}
		}
		for b, cost := range row {
			indirect[b*n+a] = cost
		}
	}
	return true
}
