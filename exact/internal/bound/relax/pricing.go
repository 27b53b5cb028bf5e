package relax

import (
	"context"

	"github.com/otnplan/otnplan/internal/problem"
)

// priceRoutes adds up the cheapest routes of the worker's commodities, and renews their columns.
func (w *worker) priceRoutes(ctx context.Context) {
	w.value = 0
	for k := w.from; k < w.to; k++ {
		if k%16 == 0 && ctx.Err() != nil {
			return
		}
		w.value += w.commodities[k].weight * w.priceCommodity(k)
	}
}

// priceCommodity returns what a commodity adds to the bound, per unit of its weight.
func (w *worker) priceCommodity(k int) float64 {
	c, x, s := &w.commodities[k], &w.routings[k], w.search
	nodePrices := w.setPrices(k)
	b := w.newColumns(x)
	var found [2]outcome
	for role := range problem.Role(c.routes) {
		s.begin(role)
		if !w.loads(role) {
			w.clearPrices(k)
			w.chargeRides(k)
		}
		b.keepRoutes(role)
		found[role] = s.run(b.level, w.margin())
		b.addOffers(role, found[role])
	}
	b.finish(w.termsOf[k])
	w.clearPrices(k)
	*x, w.spareRouting = w.spareRouting, *x

	firstHop := s.perWeight * w.transit // it is no transit
	value := s.detour*c.length - nodePrices*c.perNode
	for role := range c.routes {
		value += found[role].protected - firstHop
	}
	return min(value, found[problem.Working].direct-firstHop)
}

// setPrices gives the search a commodity's own multipliers, and returns the sum of its node prices.
func (w *worker) setPrices(k int) (nodePrices float64) {
	c, x, s := &w.commodities[k], &w.routings[k], w.search
	s.commodity, s.perWeight, s.pays = c, c.volume/c.weight, 0
	s.detour = min(float64(x.detour), s.perWeight*w.perHop)
	w.chargeRides(k)
	for _, t := range w.termsOf[k] {
		for class := range w.pairs[t.pair].classes.all {
			s.surcharge[class] += w.dual.rowPrices[t.row] * t.coefficient / c.weight
		}
	}
	for _, t := range x.nodePrices {
		if t.price > 0 {
			s.nodePrices[t.element] = float64(t.price)
			s.pays |= 1 << t.element
			nodePrices += float64(t.price)
		}
	}
	return nodePrices
}

func (w *worker) chargeRides(k int) {
	for _, r := range w.routings[k].rides {
		w.search.surcharge[r.class] = float64(r.price) * w.dual.rideScale[r.class]
	}
}

func (w *worker) clearPrices(k int) {
	for _, r := range w.routings[k].rides {
		w.search.surcharge[r.class] = 0
	}
	for _, t := range w.termsOf[k] {
		clear(w.search.surcharge[w.pairs[t.pair].classes.first:w.pairs[t.pair].classes.end])
	}
}

// margin is how much dearer than those in use a new route may be. The first prices are rough, so the first is wide.
func (r *Relaxation) margin() float64 {
	if r.round == 1 {
		return firstMargin
	}
	return laterMargin
}
