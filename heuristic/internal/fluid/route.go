package fluid

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/heap"
)

// routeFinder finds the cheapest leg over the lightpaths that exist, and new ones of one link.
type routeFinder struct {
	*network
	patterns  [2][][]arc // per role and router
	distances [2][]distanceTable
	obstacle  obstacle

	labels []label
	round  int
	queue  heap.Min
	leg    []*lightpath
}

type label struct {
	round  int
	cost   float64
	via    *lightpath
	closed bool
}

// distanceTable holds the fares per capacity from each router to one, as they were a few searches ago.
type distanceTable struct {
	fares []float64
	uses  int
}

func newRouteFinder(n *network, patterns []*lightpath) *routeFinder {
	r := &routeFinder{network: n, obstacle: newObstacle(n.p), labels: make([]label, n.p.Nodes())}
	for layer := range r.patterns {
		r.patterns[layer] = make([][]arc, n.p.Nodes())
		r.distances[layer] = make([]distanceTable, n.p.Nodes())
	}
	for _, l := range patterns {
		for _, v := range [2]int{l.a, l.b} {
			r.patterns[l.role][v] = append(r.patterns[l.role][v], arc{l.other(v), l})
		}
	}
	return r
}

// faresTo returns the estimates for the searches that end at a router.
func (r *routeFinder) faresTo(layer role, target int) []float64 {
	table := &r.distances[layer][target]
	table.uses++
	if table.fares != nil && table.uses%r.tuning.refresh != 0 {
		return table.fares
	}
	if table.fares == nil {
		table.fares = make([]float64, r.p.Nodes())
	}
	fares, transit := table.fares, r.transitPrice()
	for v := range fares {
		fares[v] = math.Inf(1)
	}
	reach := func(v int, fare float64) {
		if fare < fares[v] {
			fares[v] = fare
			r.queue.Push(fare, v)
		}
	}
	r.queue = r.queue[:0]
	for reach(target, 0); len(r.queue) > 0; {
		fare, u := r.queue.Pop()
		if fare > fares[u] {
			continue
		}
		for _, l := range r.ends[layer][u] {
			reach(l.to, fare+transit+l.marginal)
		}
		for _, l := range r.patterns[layer][u] {
			reach(l.to, fare+transit+l.price)
		}
	}
	return fares
}

// find is an A* search for a flow's missing leg that avoids the obstacle and raises the objective by less than limit.
// The leg is valid until the next search, and may hold patterns. It is nil if there is none.
func (r *routeFinder) find(f *flow, layer role, limit float64) []*lightpath {
	fares, scale := r.faresTo(layer, f.b), r.tuning.greed*f.share
	r.round++
	r.labels[f.a] = label{round: r.round, cost: -f.transit} // the first router is no transit
	r.queue = r.queue[:0]
	r.queue.Push(0, f.a)
	for len(r.queue) > 0 {
		_, u := r.queue.Pop()
		from := &r.labels[u]
		if u == f.b {
			return r.trace(f)
		}
		if from.closed {
			continue
		}
		from.closed = true
		scan := func(arcs []arc, least float64) {
			for _, x := range arcs {
				to, rest := &r.labels[x.to], scale*fares[x.to]
				if least+rest >= limit || (to.round == r.round && (to.closed || to.cost <= least)) {
					continue
				}
				cost := from.cost + r.fare(x.lightpath, f)
				dominated := to.round == r.round && to.cost <= cost
				if dominated || cost+rest >= limit || x.offer == banned || !r.obstacle.allows(x.lightpath, x.to) {
					continue
				}
				*to = label{round: r.round, cost: cost, via: x.lightpath}
				r.queue.Push(cost+rest, x.to)
				if x.to == f.b {
					limit = cost
				}
			}
		}
		scan(r.ends[layer][u], from.cost+f.transit)
		scan(r.patterns[layer][u], from.cost+f.transit+r.p.Unit.Lightpath)
	}
	return nil
}

// leastFare estimates what a flow's leg costs at least.
func (r *routeFinder) leastFare(f *flow, layer role) float64 {
	return r.tuning.greed*f.share*r.faresTo(layer, f.b)[f.a] - f.transit
}

func (r *routeFinder) trace(f *flow) []*lightpath {
	r.leg = r.leg[:0]
	for v := f.b; v != f.a; v = r.labels[v].via.other(v) {
		r.leg = append(r.leg, r.labels[v].via)
	}
	slices.Reverse(r.leg)
	return r.leg
}
