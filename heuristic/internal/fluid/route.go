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

// arcsPerRouter is the work of taking a router off the queue.
const arcsPerRouter = 8

// routeFinder finds the cheapest route over the lightpaths that exist, and new ones to a neighbouring router.
type routeFinder struct {
	plan   *plan.Plan
	tuning *tuning.Fluid
	greed  float64 // the factor on estimates
	// patterns holds, per role and router, the lightpaths to its neighbours. They are no part of the plan.
	patterns  [2][][]plan.Arc
	distances [2][]distanceTable

	surveyor routing.Surveyor
	surveyed []float32
	labels   []label
	spans    routing.Spans
	round    int32
	queue    heap.Min
	route    plan.Route
	rates    []rateCost
	arcsSeen int
}

type label struct {
	cost    float64
	via     *plan.Lightpath
	round   int32
	closed  bool
	pattern bool // via is one
}

func newRouteFinder(pl *plan.Plan, fibres *fibre.Finder) *routeFinder {
	p := pl.Problem
	f := &routeFinder{
		plan: pl, tuning: &pl.Tuning.Fluid, greed: 1 + float64(pl.Tuning.Routing.Greed),
		labels: make([]label, p.Nodes()), surveyor: routing.NewSurveyor(p), surveyed: make([]float32, p.Nodes()),
	}
	for _, r := range plan.Roles {
		if p.Layer(r) != r && !p.Shared {
			f.patterns[r], f.distances[r] = f.patterns[working], f.distances[working]
			continue
		}
		f.patterns[r], f.distances[r] = make([][]plan.Arc, p.Nodes()), make([]distanceTable, p.Nodes())
		for _, path := range neighbourPaths(p) {
			paths, found := fibres.Complete(&fibre.Request{Role: r}, path)
			if !found {
				continue
			}
			l := pl.Describe(r, paths)
			for _, v := range [2]int{l.A, l.B} {
				arc := plan.Arc{To: int32(l.Other(v)), Price: float32(l.Price), Rate: l.RateNumber(), Footprint: l.Footprint.Head(), Residual: l.Capacity, Lightpath: l}
				f.patterns[r][v] = append(f.patterns[r][v], arc)
			}
		}
	}
	return f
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
	// The other route is a wall, and the distances know nothing of it. A search that does not end soon looks for the way around.
	patience := math.MaxInt
	if avoid.Optical() {
		patience = f.tuning.Survey
	}
	found, finished := f.search(&q, patience)
	if !finished && f.survey(&q) {
		found, _ = f.search(&q, math.MaxInt)
	}
	if !found {
		return nil
	}
	return f.trace(d, r)
}

// search reports whether it has found a route, and whether it knew that before it had left so many routers.
func (f *routeFinder) search(q *query, patience int) (found, finished bool) {
	d, r := q.client.LSP, q.client.Role
	f.round++
	f.labels[d.A] = label{round: f.round, cost: -q.transit} // the first router is no transit
	f.queue = f.queue[:0]
	f.queue.Push(0, d.A)
	f.spans.Start(f.plan, d, r, len(f.labels))
	for leastPrice := f.plan.Nominal(r).Least; len(f.queue) > 0; {
		_, u := f.queue.Pop()
		from := &f.labels[u]
		switch {
		case u == d.B:
			return true, true
		case from.closed:
			continue
		case patience <= 0 && f.labels[d.B].round != f.round:
			return false, false
		}
		from.closed = true
		patience--
		f.arcsSeen += arcsPerRouter + len(f.plan.Arcs(r, u))
		f.scan(q, f.plan.Arcs(r, u), u, from.cost+q.transit, false)
		opening := from.cost + q.transit + leastPrice
		if opening < q.limit {
			f.scan(q, f.patterns[r][u], u, opening, true)
		}
	}
	return false, true
}

// scan takes some arcs from router u, none of which leads anywhere for less than least. The quickest tests come first.
func (f *routeFinder) scan(q *query, arcs []plan.Arc, u int, least float64, pattern bool) {
	distances, scale, leastGrowth, barred := q.distances, q.scale, q.leastGrowth, q.avoid.Head()
	for i := range arcs {
		a := &arcs[i]
		floor, rest := least+leastGrowth*float64(a.Marginal), scale*float64(distances[a.To])
		if floor+rest >= q.limit || barred.Meets(&a.Footprint) {
			continue
		}
		to := &f.labels[a.To]
		known := to.round == f.round
		if known && (to.closed || to.cost <= floor) {
			continue
		}
		cost := f.labels[u].cost + q.on(a)
		if pattern {
			cost += f.plan.RentFor(&a.Lightpath.Paths)
		}
		if (known && to.cost <= cost) || cost+rest >= q.limit || a.Banned || !q.avoid.AllowsArc(a) {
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
