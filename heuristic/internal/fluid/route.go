package fluid

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/heap"
)

// routeFinder finds the cheapest route over the lightpaths that exist, and new ones to a neighbouring router.
type routeFinder struct {
	plan    *plan.Plan
	refresh int
	greed   float64 // the factor on estimates
	// patterns holds, per role and router, the lightpaths to its neighbours. They are no part of the plan.
	patterns  [2][][]plan.Arc
	distances [2][]distanceTable

	labels []label
	spans  routing.Spans
	round  int32
	queue  heap.Min
	route  plan.Route
	rates  []rateCost
	// work counts the routers that searches have left.
	work int
}

type label struct {
	cost    float64
	via     *plan.Lightpath
	round   int32
	closed  bool
	pattern bool // via is one
}

// distanceTable holds the costs per capacity from each router to one, as they were a few searches ago.
type distanceTable struct {
	costs []float32
	uses  int
}

func newRouteFinder(pl *plan.Plan, fibres *fibre.Finder, t *tuning.Values) *routeFinder {
	p := pl.Problem
	f := &routeFinder{plan: pl, refresh: t.Fluid.Refresh, greed: 1 + float64(t.Greed), labels: make([]label, p.Nodes())}
	for _, r := range plan.Roles {
		f.patterns[r], f.distances[r] = make([][]plan.Arc, p.Nodes()), make([]distanceTable, p.Nodes())
		for _, path := range neighbourPaths(p) {
			paths, found := fibres.Complete(&fibre.Request{Role: r}, path)
			if !found {
				continue
			}
			l := pl.Describe(r, paths)
			for _, v := range [2]int{l.A, l.B} {
				arc := plan.Arc{To: int32(l.Other(v)), Price: float32(l.Price), Rate: l.RateNumber(), Probes: pl.Probes(l), Residual: l.Capacity, Lightpath: l}
				f.patterns[r][v] = append(f.patterns[r][v], arc)
			}
		}
	}
	return f
}

// distancesTo returns the estimates for the searches that end at a router.
func (f *routeFinder) distancesTo(r plan.Role, target int) []float32 {
	table := &f.distances[r][target]
	table.uses++
	if table.costs != nil && table.uses%f.refresh != 0 {
		return table.costs
	}
	if table.costs == nil {
		table.costs = make([]float32, len(f.labels))
	}
	costs, transit := table.costs, float32(f.plan.TransitPrice(f.plan.Capacity()))
	weight := float32(1)
	if f.plan.SharesCapacity(r) {
		weight = float32(f.plan.Pooled())
	}
	for v := range costs {
		costs[v] = math.MaxFloat32
	}
	reach := func(v int32, cost float32) {
		if cost < costs[v] {
			costs[v] = cost
			f.queue.Push(float64(cost), int(v))
		}
	}
	f.queue = f.queue[:0]
	for reach(int32(target), 0); len(f.queue) > 0; {
		key, u := f.queue.Pop()
		if float32(key) > costs[u] {
			continue
		}
		onward := costs[u] + transit
		for _, a := range f.plan.Arcs(r, u) {
			reach(a.To, onward+weight*a.Marginal)
		}
		for _, a := range f.patterns[r][u] {
			reach(a.To, onward+float32(a.Lightpath.UnitPrice))
		}
	}
	return costs
}

// leastCost estimates what an LSP's route costs at least.
func (f *routeFinder) leastCost(d *plan.LSP, r plan.Role) float64 {
	share := float64(d.Bandwidth) / float64(f.plan.Capacity())
	return f.greed*share*float64(f.distancesTo(r, d.B)[d.A]) - f.plan.TransitPrice(d.Bandwidth)
}

// query is the search in progress.
type query struct {
	pricer
	avoid *obstacle.Obstacle
	// limit is a cost that the route must stay below.
	limit float64
	// distances, times scale, estimate what is left from each router.
	distances []float32
	scale     float64
}

// find is an A* search for a route that avoids an obstacle and raises the objective by less than limit.
// It adds the new lightpaths to the plan. The route is valid until the next search, and nil if there is none.
func (f *routeFinder) find(d *plan.LSP, r plan.Role, avoid *obstacle.Obstacle, limit float64) plan.Route {
	q := query{pricer: f.pricerFor(d, r), avoid: avoid, limit: limit, distances: f.distancesTo(r, d.B)}
	q.scale = f.greed * q.share
	f.round++
	f.labels[d.A] = label{round: f.round, cost: -q.transit} // the first router is no transit
	f.queue = f.queue[:0]
	f.queue.Push(0, d.A)
	f.spans.Start(f.plan, d, r, len(f.labels))
	for leastPrice := f.plan.Nominal(r).Least; len(f.queue) > 0; {
		_, u := f.queue.Pop()
		from := &f.labels[u]
		if u == d.B {
			return f.trace(d, r)
		}
		if from.closed {
			continue
		}
		from.closed = true
		f.work++
		f.scan(&q, f.plan.Arcs(r, u), u, from.cost+q.transit, false)
		opening := from.cost + q.transit + leastPrice
		if opening < q.limit {
			f.scan(&q, f.patterns[r][u], u, opening, true)
		}
	}
	return nil
}

// scan takes some arcs from router u, none of which leads anywhere for less than least. The quickest tests come first.
func (f *routeFinder) scan(q *query, arcs []plan.Arc, u int, least float64, pattern bool) {
	distances, scale, leastGrowth := q.distances, q.scale, q.leastGrowth
	for i := range arcs {
		a := &arcs[i]
		floor, rest := least+leastGrowth*float64(a.Marginal), scale*float64(distances[a.To])
		if floor+rest >= q.limit {
			continue
		}
		to := &f.labels[a.To]
		known := to.round == f.round
		if (known && (to.closed || to.cost <= floor)) || !q.avoid.AllowsArc(a) || a.Lightpath.Banned() {
			continue
		}
		cost := f.labels[u].cost + q.on(a)
		if (known && to.cost <= cost) || cost+rest >= q.limit {
			continue
		}
		if f.spans.Limited() && !f.spans.Take(u, routing.Over(a.Lightpath), int(a.To), int(a.To)) {
			continue
		}
		*to = label{round: f.round, cost: cost, via: a.Lightpath, pattern: pattern}
		f.queue.Push(cost+rest, int(a.To))
		if int(a.To) == q.client.B {
			q.limit = cost
		}
	}
}

func (f *routeFinder) trace(d *plan.LSP, r plan.Role) plan.Route {
	f.route = f.route[:0]
	for v := d.B; v != d.A; {
		l := f.labels[v].via
		if f.labels[v].pattern {
			l = f.plan.Add(r, l.Paths)
		}
		f.route = append(f.route, l)
		v = l.Other(v)
	}
	slices.Reverse(f.route)
	return f.route
}
