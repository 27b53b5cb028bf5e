package fluid

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// distanceTable holds the costs per capacity from each router to one, as they were a few searches ago.
type distanceTable struct {
	costs []float32
	// usesLeft counts down to when they are worked out again.
	usesLeft int
}

// forget has every table worked out again before its next use.
func (f *routeFinder) forget() {
	for _, tables := range f.distances {
		for v := range tables {
			tables[v].usesLeft = 0
		}
	}
}

// transit returns the price of a lightpath's capacity at one transit router.
func (f *routeFinder) transit() float64 { return f.plan.TransitPrice(f.plan.Capacity()) }

// weight returns the part of a lightpath's marginal charge that a route of the role is expected to pay.
func (f *routeFinder) weight(r plan.Role) float64 {
	if f.plan.SharesCapacity(r) {
		return f.plan.Pooled()
	}
	return 1
}

// distancesTo returns the estimates for the searches that end at a router.
func (f *routeFinder) distancesTo(r plan.Role, target int) []float32 {
	table := &f.distances[r][target]
	if table.costs == nil {
		table.costs = make([]float32, len(f.labels))
	}
	if table.usesLeft == 0 {
		table.usesLeft = f.tuning.Refresh
		f.measure(table.costs, r, target)
	}
	table.usesLeft--
	return table.costs
}

// measure is Dijkstra's algorithm.
func (f *routeFinder) measure(costs []float32, r plan.Role, target int) {
	transit, weight := float32(f.transit()), float32(f.weight(r))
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
		onward, arcs, patterns := costs[u]+transit, f.plan.Arcs(r, u), f.patterns[r][u]
		f.arcsSeen += (arcsPerRouter + len(arcs)) / 2
		for i := range arcs {
			reach(arcs[i].To, onward+weight*arcs[i].Marginal)
		}
		for i := range patterns {
			reach(patterns[i].To, onward+float32(patterns[i].Lightpath.UnitPrice))
		}
	}
}

// knownDistance returns that between an LSP's ends as it was last worked out, or 0.
func (f *routeFinder) knownDistance(d *plan.LSP, r plan.Role) float64 {
	costs := f.distances[r][d.B].costs
	if costs == nil {
		return 0
	}
	return float64(costs[d.A])
}

// leastCost estimates what an LSP's route costs at least.
func (f *routeFinder) leastCost(d *plan.LSP, r plan.Role) float64 {
	share := float64(d.Bandwidth) / float64(f.plan.Capacity())
	return f.greed*share*float64(f.distancesTo(r, d.B)[d.A]) - f.plan.TransitPrice(d.Bandwidth)
}

// survey adds to a query's estimates the links that its obstacle adds to the way. It reports false if there is no way.
func (f *routeFinder) survey(q *query) bool {
	const short = 3 // the links of a lightpath whose price per link is the most that is added
	d := q.client
	around, plain := f.surveyor.Survey(d.A, d.B, q.avoid), f.plan.Problem.Hops(d.B)
	f.arcsSeen += 2 * len(plain)
	if around == nil {
		return false
	}
	perLink := min(q.distances[d.A]/float32(plain[d.A]), float32(f.plan.Nominal(d.Role).Of(short, short)/short))
	for v, distance := range q.distances {
		f.surveyed[v] = distance + perLink*float32(around[v]-plain[v])
	}
	q.distances = f.surveyed
	return true
}
