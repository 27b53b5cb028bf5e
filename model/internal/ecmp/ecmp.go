// Package ecmp routes traffic as OSPF and IS-IS do: each router splits what it has for a
// destination equally among the links that begin a shortest path there.
//
// The routes are worked out once for each destination. A failure then recomputes only what it touches.
package ecmp

import (
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/heap"
)

// Link joins two routers. Its metric is a whole number, so that equal sums are equal.
type Link struct {
	A, B   int
	Metric float64
}

// Demand sends as much in both directions.
type Demand struct {
	A, B int
	Gbps float64
}

// Loads is the traffic on link k from A to B at 2k, and that back at 2k+1.
type Loads []float64

// Busier returns the traffic in that direction of a link which has more.
func (l Loads) Busier(link int) float64 { return max(l[2*link], l[2*link+1]) }

// hop is a link as seen from one end.
type hop struct {
	to int32
	// number is its place in Loads. That of the opposite hop is number^1.
	number int32
}

// arc is a hop with its metric.
type arc struct {
	hop
	metric float64
}

// router is what one has to do with one destination.
type router struct {
	distance float64
	// own is the traffic that begins here, and flow all that leaves, over so many ways.
	own, flow float64
	ways      int32
	// first is where its ways begin in the destination's hops.
	first int32
}

// destination holds the routes to a router, per router.
type destination struct {
	node    int
	routers []router
	hops    []hop
}

// waysFrom returns the hops that begin a shortest path at a router.
func (d *destination) waysFrom(v int32) []hop {
	r := &d.routers[v]
	return d.hops[r.first : r.first+r.ways]
}

// Network is routed with nothing failed. It does not change, so goroutines may share it.
type Network struct {
	// Loads and LostGbps are with nothing failed. Lost traffic counts each demand once.
	Loads    Loads
	LostGbps float64

	links        []Link
	arcs         [][]arc
	destinations []destination
	// lostAt is, per router, the part of LostGbps that ends there.
	lostAt []float64
}

// New routes some demands. It fails only if ctx ends.
func New(ctx context.Context, nodes int, links []Link, demands []Demand) (*Network, error) {
	n := &Network{Loads: make(Loads, 2*len(links)), links: links, arcs: make([][]arc, nodes), lostAt: make([]float64, nodes)}
	for k, l := range links {
		n.arcs[l.A] = append(n.arcs[l.A], arc{hop{int32(l.B), int32(2 * k)}, l.Metric})
		n.arcs[l.B] = append(n.arcs[l.B], arc{hop{int32(l.A), int32(2*k + 1)}, l.Metric})
	}
	towards := make([][]router, nodes)
	for _, d := range demands {
		for _, way := range [2][2]int{{d.A, d.B}, {d.B, d.A}} {
			if towards[way[1]] == nil {
				towards[way[1]] = make([]router, nodes)
			}
			towards[way[1]][way[0]].own += d.Gbps
		}
	}
	for v, routers := range towards {
		if routers == nil {
			continue
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		hops := n.forward(routers, n.measure(routers, v))
		n.destinations = append(n.destinations, destination{v, routers, hops})
	}
	return n, nil
}

// measure is Dijkstra's algorithm. It returns the routers that reach the target, the nearest first.
func (n *Network) measure(routers []router, target int) (order []int) {
	for v := range routers {
		routers[v].distance = math.Inf(1)
	}
	routers[target].distance = 0
	var queue heap.Min
	for queue.Push(0, target); len(queue) > 0; {
		distance, u := queue.Pop()
		if distance > routers[u].distance {
			continue
		}
		order = append(order, u)
		for _, a := range n.arcs[u] {
			next := &routers[a.to]
			through := distance + a.metric
			switch {
			case through < next.distance:
				next.distance, next.ways = through, 1
				queue.Push(through, int(a.to))
			case through == next.distance:
				next.ways++
			}
		}
	}
	return order
}

// forward sends the traffic to the first router of an order. It returns the ways of all routers.
func (n *Network) forward(routers []router, order []int) (hops []hop) {
	for v := range routers {
		r := &routers[v]
		r.flow = r.own
		if math.IsInf(r.distance, 1) {
			n.lostAt[v] += r.own
			n.LostGbps += r.own / 2
		}
	}
	for _, u := range slices.Backward(order[1:]) {
		share := routers[u].flow / float64(routers[u].ways)
		routers[u].first = int32(len(hops))
		for _, a := range n.arcs[u] {
			if routers[a.to].distance+a.metric == routers[u].distance {
				n.Loads[a.number] += share
				routers[a.to].flow += share
				hops = append(hops, a.hop)
			}
		}
	}
	return hops
}
