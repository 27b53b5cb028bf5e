package relax

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// columns builds a commodity's next routing, from the routes of the old one that are still of use and from new offers.
type columns struct {
	*worker
	old, next *routing
	oldHops   []uint16
	// level is the cost of the dearest route in use in the present role.
	level float64
	// seen has a bit for the hash of each route of the role. A collision puts a route off until the next round.
	seen [16]uint64
}

func (w *worker) newColumns(old *routing) columns {
	next := &w.spareRouting
	*next = routing{
		rides: next.rides[:0], routes: [2][]route{next.routes[0][:0], next.routes[1][:0]}, hops: next.hops[:0],
		terms: next.terms[:0], nodePrices: next.nodePrices[:0],
		level: old.level, exemption: old.exemption, detour: old.detour,
	}
	for _, r := range old.rides {
		if r.price > 0 && w.dual.rideScale[r.class] > 0 {
			next.rides = append(next.rides, r)
			w.rideOf[r.class] = uint16(len(next.rides))
		}
	}
	return columns{worker: w, old: old, next: next, oldHops: old.hops}
}

func (b *columns) keepRoutes(role problem.Role) {
	clear(b.seen[:])
	b.level = float64(positive(b.old.level[role])) // which is never NaN, so the search prunes soundly
	if len(b.old.routes[role]) == 0 && b.optional(role) {
		b.add(role, nil, 0)
	}
	var buffer [16]int32
	for _, l := range b.old.routes[role] {
		classes, cost := buffer[:0], 0.0
		for _, i := range b.oldHops[:l.hops] {
			classes = append(classes, b.old.rides[i].class)
			cost += b.search.hopCost(b.old.rides[i].class)
		}
		b.oldHops = b.oldHops[l.hops:]
		cost += b.search.nodePrice(b.footprintOf(classes))
		if l.hops == 0 || (!math.IsInf(cost, 1) && (l.share > 0 || cost < b.level+keptMargin)) {
			b.firstSight(classes)
			b.add(role, classes, l.share)
		}
	}
}

// addOffers takes the cheapest of the search's routes.
func (b *columns) addOffers(role problem.Role, found outcome) {
	const mostRoutes, mostNew = 400, 24 // per commodity and role
	limit := max(b.level, found.protected) + b.margin()
	var buffer [16]int32
	offers := slices.DeleteFunc(b.search.offers, func(o offer) bool {
		exempt := o.label == 0 && b.search.direct
		return math.IsInf(o.cost, 1) || (o.cost >= limit && !exempt) || !b.firstSight(b.search.classesOf(o, buffer[:0]))
	})
	wanted := max(1, min(mostNew, mostRoutes-len(b.next.routes[role])))
	if len(offers) > wanted {
		slices.SortFunc(offers, func(x, y offer) int { return cmp.Compare(x.cost, y.cost) })
		offers = offers[:wanted]
	}
	for _, o := range offers {
		b.add(role, b.search.classesOf(o, buffer[:0]), 0)
	}
}

func (b *columns) firstSight(classes []int32) bool {
	hash := b.round
	for _, class := range classes {
		hash = (hash ^ uint64(class)) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	word, bit := &b.seen[hash>>60], uint64(1)<<(hash>>54&63)
	first := *word&bit == 0
	*word |= bit
	return first
}

// footprintOf returns what a route denies to the other.
func (b *columns) footprintOf(classes []int32) (f footprint) {
	switch {
	case !b.Footprints, !b.search.commodity.protected, len(classes) == 1 && b.search.direct:
		return 0
	case len(classes) == 0:
		return ^footprint(0)
	}
	for _, class := range classes {
		f |= b.classes[class].footprint
	}
	if len(classes) > 1 {
		f &^= ownLink
	}
	return b.search.commodity.inner(f)
}

// add leaves the route's footprint in its field pays, for finish.
func (b *columns) add(role problem.Role, classes []int32, share float32) {
	next := b.next
	l := route{share: share, hops: uint8(len(classes)), pays: uint64(b.footprintOf(classes))}
	if len(next.rides)+len(classes) >= math.MaxUint16 {
		return
	}
	for _, class := range classes {
		if b.rideOf[class] == 0 {
			next.rides = append(next.rides, ride{class: class})
			b.rideOf[class] = uint16(len(next.rides))
		}
		next.hops = append(next.hops, b.rideOf[class]-1)
		l.length += uint16(b.classes[class].hops)
	}
	next.routes[role] = append(next.routes[role], l)
}

// finish adds the terms of the cuts, and the node prices.
func (b *columns) finish(terms []flowTerm) {
	next := b.next
	for _, t := range terms {
		for _, ride := range b.rideOf[b.pairs[t.pair].classes.first:b.pairs[t.pair].classes.end] {
			if ride > 0 {
				next.terms = append(next.terms, rideTerm{row: t.row, ride: ride - 1, coefficient: float32(t.coefficient)})
			}
		}
	}
	for _, r := range next.rides {
		b.rideOf[r.class] = 0
	}
	if b.Footprints {
		b.addNodePrices()
	}
}

// addNodePrices keeps a row for each node that has a node price, or that the routes nearly fill.
func (b *columns) addNodePrices() {
	var through [64]float32
	var touched uint64
	unprotected := float32(0)
	for _, routes := range b.next.routes {
		for _, l := range routes {
			if l.hops == 0 {
				unprotected = l.share
				continue
			}
			for f := l.pays; f != 0 && l.share > 0; f &= f - 1 {
				through[bits.TrailingZeros64(f)] += l.share
				touched |= l.pays
			}
		}
	}
	s, rows := b.search, uint64(0)
	for f := touched | uint64(s.pays); f != 0; f &= f - 1 {
		element := bits.TrailingZeros64(f)
		t := nodePrice{element: uint8(element)}
		if s.pays>>element&1 == 1 {
			t.price = float32(s.nodePrices[element])
		}
		if t.price > 0 || float64(through[element])/s.commodity.perNode > nearlyFull*float64(1-unprotected) {
			b.next.nodePrices = append(b.next.nodePrices, t)
			rows |= 1 << element
		}
	}
	for _, routes := range b.next.routes {
		for j := range routes {
			f := routes[j].pays & rows
			for routes[j].pays = 0; f != 0; f &= f - 1 {
				routes[j].pays |= 1 << bits.OnesCount64(rows&(f&-f-1))
			}
		}
	}
}
