package spectrum

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// detourFinder finds a route and a slot together. It is one shortest-path search over the
// routes that are at most a few links longer than the shortest, run for all first slots side by side.
type detourFinder struct {
	window
	// linkPrices holds the price of taking each link, which keeps routes short where links are full.
	linkPrices []int32
	// prices holds, per link and first slot, what the path in hand would push out.
	prices [][]pushed
	priced []uint32

	stops  []stop
	stopAt []int32 // per node: its latest stop
	steps  []step
	labels []pushed // per stop and first slot
}

// pushed is a price, and the last path that it includes. A path that is met on two links in a row counts once.
type pushed struct{ price, path int32 }

// stop is a node that is reached after some links.
type stop struct{ node, links int }

type step struct{ from, to, link int32 }

const (
	nobody    = -1
	unreached = math.MaxInt32 / 2
)

func (a *assigner) priceLinks() {
	const whenFull, power = 0.75 * fixedWeight, 4
	for e := range a.bookings {
		taken := int32(0)
		for b := range a.all(e) {
			taken += b.width
		}
		a.detours.linkPrices[e] = 1 + int32(whenFull*math.Pow(float64(taken)/float64(a.slots), power))
	}
}

// detour returns the placement in one channel, on one page, that pushes out the least. It has no channels if that is out of reach.
func (a *assigner) detour(x *path, page int) placement {
	if a.detours == nil {
		links := len(a.bookings)
		a.detours = &detourFinder{linkPrices: make([]int32, links), prices: make([][]pushed, links), priced: make([]uint32, links), stopAt: make([]int32, a.p.Nodes())}
		a.priceLinks()
	}
	a.detours.window = a.window(x, page)
	f, starts, target := a.detours, a.detours.count, x.Nodes[len(x.Edges)]
	a.takeUp(x)
	a.listSteps(x)
	f.labels = slices.Grow(f.labels[:0], len(f.stops)*starts)[:len(f.stops)*starts]
	for i := range f.labels {
		f.labels[i] = pushed{unreached, nobody}
	}
	for i := range starts {
		f.labels[i].price = 0
	}
	for _, s := range f.steps {
		relax(f.labels[int(s.from)*starts:][:starts], f.labels[int(s.to)*starts:][:starts], a.pricesOn(x, s.link), f.linkPrices[s.link])
	}
	best, least, offset := 0, int32(unreached), a.rng.IntN(starts)
	for i, end := range f.stops {
		for k := 0; end.node == target && k < starts; k++ {
			at := i*starts + (k+offset)%starts
			if f.labels[at].price < least {
				best, least = at, f.labels[at].price
			}
		}
	}
	if least >= immovable {
		return placement{}
	}
	return a.trace(x, best/starts, best%starts)
}

// relax takes one step, for every first slot.
func relax(from, to, prices []pushed, linkPrice int32) {
	to, prices = to[:len(from)], prices[:len(from)]
	for slot, label := range from {
		next := label.after(prices[slot], linkPrice)
		if next.price < to[slot].price {
			to[slot] = next
		}
	}
}

func (label pushed) after(link pushed, linkPrice int32) pushed {
	if link.path == label.path {
		link.price = 0
	}
	return pushed{label.price + link.price + linkPrice, link.path}
}

// listSteps lists the steps of all short routes, each after those that lead to it.
func (a *assigner) listSteps(x *path) {
	f, source, target := a.detours, x.Nodes[0], x.Nodes[len(x.Edges)]
	hops := a.p.Hops(target)
	const detour = 2 // links
	most := int(hops[source]) + detour
	f.stops, f.steps = append(f.stops[:0], stop{source, 0}), f.steps[:0]
	for i := 0; i < len(f.stops); i++ {
		from := f.stops[i]
		for _, arc := range a.p.Graph.Arcs(from.node) {
			to := stop{arc.To, from.links + 1}
			if from.node == target || to.node == source || to.links+int(hops[to.node]) > most || !a.p.Crosses(x.rate, arc.Edge) {
				continue
			}
			at := &f.stopAt[to.node]
			if int(*at) >= len(f.stops) || f.stops[*at] != to {
				*at, f.stops = int32(len(f.stops)), append(f.stops, to)
			}
			f.steps = append(f.steps, step{int32(i), *at, int32(arc.Edge)})
		}
	}
}

// pricesOn returns what the path in hand would push out on a link, from each first slot.
func (a *assigner) pricesOn(x *path, e int32) []pushed {
	f := a.detours
	if f.priced[e] == a.round {
		return f.prices[e]
	}
	prices := slices.Grow(f.prices[e][:0], f.count)[:f.count]
	for slot := range prices {
		prices[slot] = pushed{0, nobody}
	}
	for _, other := range a.on(int(e), f.page) {
		from, to := f.blocked(x, other)
		for slot := from; slot < to; slot++ {
			if prices[slot].price < immovable { // or else a path that counts only once could hide what cannot move
				prices[slot] = pushed{min(immovable, prices[slot].price+other.path.weight), other.path.number}
			}
		}
	}
	f.prices[e], f.priced[e] = prices, a.round
	return prices
}

// trace reads the route to a stop back from the labels of a slot.
func (a *assigner) trace(x *path, end, slot int) placement {
	f, starts := a.detours, a.detours.count
	route := graphs.Path{Nodes: []int{f.stops[end].node}}
	for _, s := range slices.Backward(f.steps) {
		if int(s.to) != end || f.labels[int(s.from)*starts+slot].after(f.prices[s.link][slot], f.linkPrices[s.link]) != f.labels[end*starts+slot] {
			continue
		}
		end = int(s.from)
		if slices.Contains(route.Nodes, f.stops[end].node) {
			return placement{}
		}
		route.Nodes, route.Edges = append(route.Nodes, f.stops[end].node), append(route.Edges, int(s.link))
	}
	if !x.rate.Spans(a.p.Stretch(route.Edges)) {
		return placement{}
	}
	slices.Reverse(route.Nodes)
	slices.Reverse(route.Edges)
	free := !slices.ContainsFunc(route.Edges, func(e int) bool { return f.prices[e][slot].path != nobody })
	return placement{Path: route, channels: []problem.Channel{{Links: len(route.Edges), Slot: f.first + slot}}, free: free}
}
