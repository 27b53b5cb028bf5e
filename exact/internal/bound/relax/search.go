package relax

import (
	"math"
	"math/bits"

	"github.com/otnplan/otnplan/internal/heap"
	"github.com/otnplan/otnplan/internal/problem"
)

// routeSearch finds a commodity's cheapest route under a dual solution, and others that are nearly as cheap.
// A route pays each node price once, however often it touches that node, so this is an A* search with several labels per node.
type routeSearch struct {
	*network
	dual *dualSolution

	// The prices of the commodity in hand, per unit of its weight.
	commodity  *commodity
	perWeight  float64
	surcharge  []float64 // per class
	detour     float64
	nodePrices [64]float64
	pays       footprint

	// These are for the route in hand. direct is set if it needs no partner when it is one hop.
	role     problem.Role
	unitCost []float64
	direct   bool
	// confined is set if some class may not suit the commodity.
	confined bool

	labels []label
	latest []int32 // per node, its last label, or -1
	queue  heap.Min
	// offers are the routes that were found, as their last labels.
	offers []offer
}

// label is the start of a route.
type label struct {
	node, class     int32
	parent, earlier int32 // labels: the one that it extends, and the one before it at its node
	hops            int32
	cost, km        float64
	touched         footprint
}

type offer struct {
	cost         float64
	label, class int32
}

// outcome holds lower bounds on the cost of a route of one hop, and of one that must have a partner.
type outcome struct{ direct, protected float64 }

func newRouteSearch(w *network, dual *dualSolution) *routeSearch {
	return &routeSearch{network: w, dual: dual, surcharge: make([]float64, len(w.classes)), latest: make([]int32, w.Nodes())}
}

// begin turns to one of the commodity's routes.
func (s *routeSearch) begin(role problem.Role) {
	c := s.commodity
	s.role, s.unitCost, s.direct = role, s.dual.unitCost[role], c.exempts && role == problem.Working
	s.confined = c.avoided != 0 || s.inUnits(c.bandwidth) > s.sizes[0]
}

// hopCost leaves out the node prices.
func (s *routeSearch) hopCost(class int32) float64 {
	if s.confined && (s.classes[class].footprint&s.commodity.avoided != 0 || s.classes[class].holds < s.commodity.bandwidth) {
		return math.Inf(1)
	}
	cost := s.perWeight*s.unitCost[class] + s.surcharge[class]
	if s.detour > 0 {
		cost -= s.detour * float64(s.classes[class].hops)
	}
	return cost
}

func (s *routeSearch) nodePrice(touched footprint) (total float64) {
	for f := uint64(touched & s.pays); f != 0; f &= f - 1 {
		total += s.nodePrices[bits.TrailingZeros64(f)]
	}
	return total
}

// run offers the routes that cost less than a margin above the level, or above the cheapest.
// The search runs from the commodity's lower node to its higher one.
func (s *routeSearch) run(level, margin float64) outcome {
	const mostHops = 200
	c, n, role := s.commodity, s.Nodes(), s.role
	s.labels = append(s.labels[:0], label{node: int32(c.a), parent: -1, earlier: -1})
	s.queue, s.offers = s.queue[:0], s.offers[:0]
	for v := range s.latest {
		s.latest[v] = -1
	}
	distance, indirect := s.dual.distance[role][c.b*n:][:n], s.dual.indirect[role][c.b*n:][:n]
	pairs, hopsLeft, perLink := s.layerFor(role).pairAt[c.b*n:][:n], s.Hops(c.b), 0.0
	if s.lengths {
		perLink = s.perWeight*s.perHop - s.detour
	}
	found := s.offerDirect()
	s.queue.Push(0, 0)
	for expansions := 0; len(s.queue) > 0; expansions++ {
		key, from := s.queue.Pop()
		parent := s.labels[from]
		if key >= max(level, found.protected) && from > 0 {
			break
		}
		if expansions > 3*n || parent.hops > mostHops {
			found.protected = min(found.protected, key)
			break
		}
		for _, step := range s.layerFor(role).arcs[parent.node] {
			limit := max(level, found.protected) + margin
			rest := perLink * float64(hopsLeft[step.to])
			next := label{cost: parent.cost + s.hopCost(step.class)}
			if next.cost+rest+s.perWeight*distance[step.to] >= limit || int(step.to) == c.a || int(step.to) == c.b {
				continue
			}
			next.node, next.class, next.parent, next.hops = step.to, step.class, int32(from), parent.hops+1
			next.touched = (parent.touched | s.classes[step.class].footprint) &^ ownLink
			if s.tooLong(parent.km, step, &next.km) || (from > 0 && s.dominated(&next)) {
				continue
			}
			next.earlier, s.latest[step.to] = s.latest[step.to], int32(len(s.labels))
			s.labels = append(s.labels, next)
			found.protected = min(found.protected, s.finish(len(s.labels)-1, pairs[step.to], limit))
			key := next.cost + s.nodePrice(next.touched) + rest + s.perWeight*indirect[step.to]
			if key < limit-margin {
				s.queue.Push(key, len(s.labels)-1)
			}
		}
	}
	return found
}

// tooLong reports whether a route that takes a step after so many km must break its limit on delay. If it has one, km becomes its new length.
func (s *routeSearch) tooLong(before float64, step arc, km *float64) bool {
	limit := s.commodity.mostKm[s.role]
	if math.IsInf(limit, 1) {
		return false
	}
	*km = before + s.classes[step.class].km
	return *km+s.Distances(s.commodity.b)[step.to] > limit
}

// offerDirect offers every route of one hop.
func (s *routeSearch) offerDirect() outcome {
	found, c := outcome{math.Inf(1), math.Inf(1)}, s.commodity
	for class := range s.pairs[s.pairOf(s.role, c.a, c.b)].classes.all {
		if s.classes[class].km > c.mostKm[s.role] {
			continue
		}
		cost := s.hopCost(class)
		if s.direct {
			found.direct = min(found.direct, cost)
		} else {
			cost += s.nodePrice(s.classes[class].footprint)
			found.protected = min(found.protected, cost)
		}
		s.offers = append(s.offers, offer{cost: cost, class: class})
	}
	return found
}

// finish offers the routes that end after a label with one more hop, and returns the cost of the cheapest.
func (s *routeSearch) finish(from int, pair int32, limit float64) float64 {
	cheapest, l := math.Inf(1), &s.labels[from]
	for class := s.pairs[pair].classes.first; class < s.pairs[pair].classes.end; class++ {
		cost := l.cost + s.hopCost(class)
		if cost >= limit || l.km+s.classes[class].km > s.commodity.mostKm[s.role] {
			continue
		}
		cost += s.nodePrice((l.touched | s.classes[class].footprint) &^ ownLink)
		cheapest = min(cheapest, cost)
		if cost < limit {
			s.offers = append(s.offers, offer{cost, int32(from), class})
		}
	}
	return cheapest
}

// dominated reports whether a label at the same node is no longer and no dearer, even with the node prices that the new one has not met.
func (s *routeSearch) dominated(l *label) bool {
	for i := s.latest[l.node]; i >= 0; i = s.labels[i].earlier {
		other := &s.labels[i]
		if other.cost <= l.cost && other.km <= l.km && other.cost+s.nodePrice(other.touched&^l.touched) <= l.cost {
			return true
		}
	}
	return false
}

// classesOf appends the classes of an offered route, from its last hop to its first.
func (s *routeSearch) classesOf(o offer, classes []int32) []int32 {
	classes = append(classes, o.class)
	for i := o.label; i > 0; i = s.labels[i].parent {
		classes = append(classes, s.labels[i].class)
	}
	return classes
}
