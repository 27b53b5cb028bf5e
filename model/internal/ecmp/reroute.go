package ecmp

import (
	"math"

	"github.com/otnplan/otnplan/internal/heap"
)

// Rerouter applies one failure after another. It belongs to one goroutine.
type Rerouter struct {
	*Network
	loads Loads
	down  []bool // per link
	// failed is the router that is out of service, or -1.
	failed int
	lost   float64

	// These are for the destination in hand.
	routers []router
	changes []change // per router
	round   int
	// split lists the routers that have lost a way, and cut those of them that have lost all.
	split, cut []int32
	queue      heap.Min
}

// change is what a failure does to a router. It holds only in its round.
type change struct {
	round    int
	distance float64
	// more is what it has to send beside what it did. If it is split, it sends that too anew.
	more          float64
	waysLeft      int32
	split, queued bool
}

// NewRerouter returns one for a network.
func (n *Network) NewRerouter() *Rerouter {
	return &Rerouter{Network: n, loads: make(Loads, len(n.Loads)), down: make([]bool, len(n.links)), changes: make([]change, len(n.arcs))}
}

// Fail returns the loads while some links are down, and the traffic that has no path. The loads are valid until
// its next call. failed is a router that is out of service, or -1. Its links must be down, and its traffic is exempt.
func (r *Rerouter) Fail(links []int, failed int) (loads Loads, lostGbps float64) {
	copy(r.loads, r.Loads)
	r.failed, r.lost = failed, r.LostGbps
	if failed >= 0 {
		r.lost -= r.lostAt[failed]
	}
	for _, k := range links {
		r.down[k] = true
	}
	for _, d := range r.destinations {
		r.reroute(d, links)
	}
	for _, k := range links {
		r.down[k] = false
	}
	return r.loads, max(0, r.lost)
}

func (r *Rerouter) reroute(d destination, links []int) {
	r.round++
	r.routers, r.split, r.cut = d.routers, r.split[:0], r.cut[:0]
	for _, k := range links {
		l := &r.links[k]
		a, b := d.routers[l.A].distance, d.routers[l.B].distance
		switch {
		case a-b == l.Metric:
			r.loseWay(int32(l.A))
		case b-a == l.Metric:
			r.loseWay(int32(l.B))
		}
	}
	if len(r.split) == 0 {
		return
	}
	r.spreadLoss()
	r.remeasure()
	r.withdraw()
	r.resend(d.node)
}

// at returns the change to a router in this round.
func (r *Rerouter) at(v int32) *change {
	c := &r.changes[v]
	if c.round != r.round {
		*c = change{round: r.round, distance: r.routers[v].distance, waysLeft: r.routers[v].ways}
	}
	return c
}

// distance returns that of a router after the failure.
func (r *Rerouter) distance(v int32) float64 {
	if r.changes[v].round == r.round {
		return r.changes[v].distance
	}
	return r.routers[v].distance
}

func (r *Rerouter) loseWay(v int32) {
	c := r.at(v)
	if !c.split {
		c.split, r.split = true, append(r.split, v)
	}
	c.waysLeft--
	if c.waysLeft == 0 {
		c.distance, r.cut = math.Inf(1), append(r.cut, v)
	}
}

// spreadLoss takes from each router its ways through those that are cut.
func (r *Rerouter) spreadLoss() {
	for i := 0; i < len(r.cut); i++ {
		u := r.cut[i]
		for _, a := range r.arcs[u] {
			if r.routers[u].distance+a.metric == r.routers[a.to].distance && !r.down[a.number/2] {
				r.loseWay(a.to)
			}
		}
	}
}

// remeasure is Dijkstra's algorithm on the routers that are cut. All others keep their distances.
func (r *Rerouter) remeasure() {
	reach := func(v int32, distance float64) {
		if distance < r.distance(v) {
			r.at(v).distance = distance
			r.queue.Push(distance, int(v))
		}
	}
	for _, u := range r.cut {
		nearest := math.Inf(1)
		for _, a := range r.arcs[u] {
			if !r.down[a.number/2] {
				nearest = min(nearest, r.distance(a.to)+a.metric)
			}
		}
		reach(u, nearest)
	}
	for len(r.queue) > 0 {
		distance, u := r.queue.Pop()
		if distance > r.changes[u].distance {
			continue
		}
		for _, a := range r.arcs[u] {
			if !r.down[a.number/2] {
				reach(a.to, distance+a.metric)
			}
		}
	}
}

// withdraw takes back all that the split routers had sent.
func (r *Rerouter) withdraw() {
	for _, u := range r.split {
		old := &r.routers[u]
		share := old.flow / float64(old.ways)
		for _, a := range r.arcs[u] {
			if r.routers[a.to].distance+a.metric == old.distance {
				r.send(a, -share)
			}
		}
		r.at(u).more += old.flow
		r.enqueue(u)
	}
}

func (r *Rerouter) send(a arc, gbps float64) {
	r.loads[a.number] += gbps
	r.at(a.to).more += gbps
	r.enqueue(a.to)
}

// enqueue puts the furthest routers first.
func (r *Rerouter) enqueue(v int32) {
	c := r.at(v)
	if !c.queued {
		c.queued = true
		r.queue.Push(-c.distance, int(v))
	}
}

// resend passes each change of traffic on along the new shortest paths.
func (r *Rerouter) resend(target int) {
	for len(r.queue) > 0 {
		_, u := r.queue.Pop()
		c := &r.changes[u]
		switch {
		case u == target:
		case !math.IsInf(c.distance, 1):
			r.sendOn(u, c)
		case u != r.failed && target != r.failed:
			r.lost += r.routers[u].own / 2
		}
	}
}

func (r *Rerouter) sendOn(u int, c *change) {
	shortest := func(a arc) bool { return r.distance(a.to)+a.metric == c.distance && !r.down[a.number/2] }
	ways := c.waysLeft
	if ways == 0 {
		for _, a := range r.arcs[u] {
			if shortest(a) {
				ways++
			}
		}
	}
	share := c.more / float64(ways)
	for _, a := range r.arcs[u] {
		if shortest(a) {
			r.send(a, share)
		}
	}
}
