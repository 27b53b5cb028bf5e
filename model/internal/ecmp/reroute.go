package ecmp

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/heap"
)

// rerouter applies an outage to the routes of one destination.
type rerouter struct {
	*Outage
	destination
	links []Link
	arcs  [][]arc
	down  []bool // per link

	changes []change // per router
	round   int
	// split lists the routers that have lost a way, and cut those of them that have lost all.
	split, cut []int32
	queue      heap.Min
	ways       []hop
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

// Outage is a failure, and what comes of it.
type Outage struct {
	// Down lists links. Router is out of service, or -1: its links must be down, and its traffic is exempt.
	Down   []int
	Router int
	// Loads and LostGbps, the traffic that has no path, are the results.
	Loads    Loads
	LostGbps float64
}

// Fail works out some outages, each alone. It is faster with a few dozen than with one, since a destination's routes then stay in the cache.
func (n *Network) Fail(outages ...*Outage) {
	for _, o := range outages {
		o.Loads, o.LostGbps = slices.Clone(n.Loads), n.LostGbps
		if o.Router >= 0 {
			o.LostGbps -= n.lostAt[o.Router]
		}
	}
	r := &rerouter{arcs: n.arcs, links: n.links, down: make([]bool, len(n.links)), changes: make([]change, len(n.arcs))}
	for _, r.destination = range n.destinations {
		for _, r.Outage = range outages {
			r.mark(true)
			r.reroute()
			r.mark(false)
		}
	}
}

func (r *rerouter) mark(down bool) {
	for _, k := range r.Down {
		r.down[k] = down
	}
}

func (r *rerouter) reroute() {
	r.round++
	r.split, r.cut = r.split[:0], r.cut[:0]
	for _, k := range r.Down {
		l := &r.links[k]
		a, b := r.routers[l.A].distance, r.routers[l.B].distance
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
	r.resend(r.node)
}

// at returns the change to a router in this round.
func (r *rerouter) at(v int32) *change {
	c := &r.changes[v]
	if c.round != r.round {
		*c = change{round: r.round, distance: r.routers[v].distance, waysLeft: r.routers[v].ways}
	}
	return c
}

// distance returns that of a router after the failure.
func (r *rerouter) distance(v int32) float64 {
	if r.changes[v].round == r.round {
		return r.changes[v].distance
	}
	return r.routers[v].distance
}

func (r *rerouter) loseWay(v int32) {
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
func (r *rerouter) spreadLoss() {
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
func (r *rerouter) remeasure() {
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
func (r *rerouter) withdraw() {
	for _, u := range r.split {
		old := &r.routers[u]
		share := old.flow / float64(old.ways)
		for _, h := range r.waysFrom(u) {
			r.send(h, -share)
		}
		r.at(u).more += old.flow
		r.enqueue(u)
	}
}

func (r *rerouter) send(h hop, gbps float64) {
	r.Loads[h.number] += gbps
	r.at(h.to).more += gbps
	r.enqueue(h.to)
}

// enqueue puts the furthest routers first.
func (r *rerouter) enqueue(v int32) {
	c := r.at(v)
	if !c.queued {
		c.queued = true
		r.queue.Push(-c.distance, int(v))
	}
}

// resend passes each change of traffic on along the new shortest paths.
func (r *rerouter) resend(target int) {
	for len(r.queue) > 0 {
		_, u := r.queue.Pop()
		c := &r.changes[u]
		switch {
		case u == target:
		case !math.IsInf(c.distance, 1):
			r.sendOn(int32(u), c)
		case u != r.Router && target != r.Router:
			r.LostGbps += r.routers[u].own / 2
		}
	}
}

func (r *rerouter) sendOn(u int32, c *change) {
	ways := r.waysFrom(u) // a router that is not split keeps them all, and gains none
	if c.split {
		r.ways = r.ways[:0]
		for _, a := range r.arcs[u] {
			if r.distance(a.to)+a.metric == c.distance && !r.down[a.number/2] {
				r.ways = append(r.ways, a.hop)
			}
		}
		ways = r.ways
	}
	share := c.more / float64(len(ways))
	for _, h := range ways {
		r.send(h, share)
	}
}
