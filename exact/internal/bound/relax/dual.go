package relax

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
)

// dualSolution is the multipliers, adjusted so that no lightpath earns more than it costs.
// By weak duality, its constant plus every commodity's cheapest routes is then a bound.
type dualSolution struct {
	// unitCost is, per class, what a unit of traffic pays. It is +Inf where there may be no lightpath.
	unitCost []float64
	// rideScale multiplies, per class, the prices of its rides.
	rideScale []float64
	// distance holds, per layer, lower bounds on the unit cost between nodes, and indirect the same for two hops or more.
	// In a folded network, both leave out the wavelengths.
	distance, indirect [][]float64
	constant           float64
	magnitude          float64 // of the terms of constant

	paid                  []float64 // per class
	countPrice, loadPrice []float64 // per pair
	direct                []float64
}

func newDualSolution(w *network) dualSolution {
	classes, pairs, n := len(w.classes), len(w.pairs), w.Nodes()
	d := dualSolution{
		unitCost: make([]float64, classes), rideScale: make([]float64, classes), paid: make([]float64, classes),
		countPrice: make([]float64, pairs), loadPrice: make([]float64, pairs), direct: make([]float64, n*n),
	}
	for range w.layers {
		d.distance, d.indirect = append(d.distance, make([]float64, n*n)), append(d.indirect, make([]float64, n*n))
	}
	return d
}

// derive reports false if ctx ends first.
func (d *dualSolution) derive(ctx context.Context, r *Relaxation) bool {
	d.constant, d.magnitude = 0, 0
	clear(d.paid)
	clear(d.countPrice)
	clear(d.loadPrice)
	for k := range r.routings {
		weight := r.commodities[k].weight
		for _, x := range r.routings[k].rides {
			d.paid[x.class] += weight * float64(x.price)
		}
	}
	for _, row := range r.rows {
		multiplier := float64(row.price)
		d.add(-multiplier * row.limit)
		for _, t := range row.counts {
			d.countPrice[t.pair] += multiplier * float64(t.coefficient)
		}
		for _, pair := range row.loads {
			d.loadPrice[pair] += multiplier
		}
	}
	for e := range r.pairs {
		d.balance(r, e)
	}
	for i := range r.layers {
		if !d.measure(ctx, r, i) {
			return false
		}
	}
	return true
}

func (d *dualSolution) add(term float64) {
	d.constant += term
	d.magnitude += math.Abs(term)
}

// balance spends the price of each of a pair's classes on its rides and its capacity.
func (d *dualSolution) balance(r *Relaxation, e int) {
	pair, limits := r.pairs[e], r.counts[e]
	if limits.upper == 0 {
		for c := pair.first; c < pair.end; c++ {
			d.unitCost[c], d.rideScale[c] = math.Inf(1), 0
		}
		return
	}
	// kept is the multiplier of the limits on the count: the part of each price that is not spent.
	kept, affordable := math.Inf(1), math.Inf(1)
	for c := pair.first; c < pair.end; c++ {
		cost := r.classes[c].price + d.countPrice[e]
		kept = min(kept, cost-float64(r.supplies[c].price)-d.paid[c])
		affordable = min(affordable, cost-r.lengthCredit(c))
	}
	const near = 1e-3
	count := r.Lightpaths(e)
	atLower, atUpper := limits.lower > 0 && count < float64(limits.lower)+near, count > float64(limits.upper)-near
	if (kept > 0 && !atLower) || (kept < 0 && !atUpper) {
		kept = 0
	}
	kept = min(kept, affordable)
	d.add(min(kept*float64(limits.lower), kept*float64(limits.upper)))
	for c := pair.first; c < pair.end; c++ {
		budget := r.classes[c].price + d.countPrice[e] - kept
		forRides := min(d.paid[c], max(0, budget-r.lengthCredit(c)))
		d.unitCost[c], d.rideScale[c] = r.transit+r.classes[c].perLoad+d.loadPrice[e], 0
		if r.layers[pair.Role].Uncapacitated {
			forRides = budget
		}
		d.unitCost[c] += budget - forRides
		if d.paid[c] > 0 {
			d.rideScale[c] = forRides / d.paid[c]
		}
	}
}

// lengthCredit is the most by which the row about length can take a ride's cost below that of its capacity.
func (w *network) lengthCredit(class int32) float64 {
	if !w.folded {
		return 0
	}
	return max(0, w.perHop*float64(w.classes[class].hops)-w.transit)
}

// measure fills the tables of a layer.
func (d *dualSolution) measure(ctx context.Context, r *Relaxation, layer int) bool {
	n, distance, indirect := r.Nodes(), d.distance[layer], d.indirect[layer]
	for i, e := range r.layers[layer].pairAt {
		d.direct[i], indirect[i] = math.Inf(1), math.Inf(1)
		if e < 0 {
			continue
		}
		for c := r.pairs[e].first; c < r.pairs[e].end; c++ {
			cost := d.unitCost[c]
			if r.folded {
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
