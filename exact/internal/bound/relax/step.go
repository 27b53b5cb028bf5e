package relax

import (
	"math/bits"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// step is one iteration of the primal-dual hybrid gradient method (Chambolle and Pock, 2011).
// Shares and counts go down their reduced costs. Each multiplier then goes up its row's
// violation at a point that lies as far ahead again.
func (s *Solver) step() {
	s.each((*worker).stepCommodities)
	sum := s.sumClasses()
	for _, w := range s.workers[1:] {
		add(sum.activity, w.activity)
	}
	s.stepCapacities(sum.load)
	s.stepRows(sum.activity)
	s.stepCounts(sum.paid)
}

// sumClasses adds every worker's load and paid to the first's, and returns that worker.
func (s *Solver) sumClasses() *worker {
	sum := s.workers[0]
	for _, w := range s.workers[1:] {
		add(sum.load, w.load)
		add(sum.paid, w.paid)
	}
	return sum
}

func add(sum, more []float32) {
	for i, x := range more {
		sum[i] += x
	}
}

// positive is max(0, x) without the care for NaN, which slows the inner loops.
func positive(x float32) float32 {
	if x > 0 {
		return x
	}
	return 0
}

func (w *worker) stepCommodities() {
	clear(w.load)
	clear(w.paid)
	w.activity = resize(w.activity, len(w.rows))
	clear(w.activity)
	for k := w.from; k < w.to; k++ {
		w.stepCommodity(&w.commodities[k], &w.routings[k])
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// usage is what a commodity's routes add up to, other than on its rides.
type usage struct {
	length float32
	// exempt is the share without a protection route, less the share with a direct working route.
	exempt float32
	pays   [64]float32
}

func (w *worker) stepCommodity(c *commodity, x *routing) {
	volume, weight := float32(c.volume), float32(c.weight)
	perWeight, inverse := volume/weight, 1/weight
	w.price, w.flow = resize(w.price, len(x.rides)), resize(w.flow, len(x.rides))
	price, flow, unitCost, rowPrice := w.price, w.flow, w.unitCost, w.rowPrice
	clear(flow)
	for i, r := range x.rides {
		price[i] = perWeight*unitCost[r.class] + r.price
	}
	for _, t := range x.terms {
		price[t.ride] += t.coefficient * rowPrice[t.row] * inverse
	}
	var used usage
	hops := w.stepRoutes(c, x, problem.Working, x.hops, &used)
	if !w.Shared {
		w.stepRoutes(c, x, problem.Spare, hops, &used)
	}
	w.book(x, volume)
	if w.Shared {
		for i, r := range x.rides {
			price[i] = perWeight*float32(w.transit) + r.price
		}
		w.stepRoutes(c, x, problem.Spare, hops, &used)
	}
	ahead, paid, perLightpath := w.ahead, w.paid, float32(c.perLightpath)
	for i := range x.rides {
		r := &x.rides[i]
		r.price = positive(r.price + r.step*(flow[i]-perLightpath*ahead[r.class]))
		paid[r.class] += perLightpath * weight * r.price
	}
	for i := range x.nodePrices {
		t := &x.nodePrices[i]
		t.price = positive(t.price + t.step*(used.pays[i]-float32(c.perNode)))
	}
	x.exemption += exemptionStep * used.exempt / w.stride
	if w.lengths {
		x.detour = min(positive(x.detour+detourStep*(float32(c.length)-used.length)/w.stride), perWeight*float32(w.perHop))
	}
}

// book adds a commodity's flows so far to the loads and the rows.
func (w *worker) book(x *routing, volume float32) {
	flow, load, activity := w.flow, w.load, w.activity
	for i, r := range x.rides {
		load[r.class] += volume * flow[i]
	}
	for _, t := range x.terms {
		activity[t.row] += t.coefficient * flow[t.ride]
	}
}

// stepRoutes moves a commodity's shares in one role. It takes that role's hops off the list, and returns the rest.
func (w *worker) stepRoutes(c *commodity, x *routing, role problem.Role, hops []uint16, used *usage) []uint16 {
	routes, step, perWeight := x.routes[role], w.damping*w.stride*routeStep, float32(c.volume/c.weight)
	if len(routes) == 0 {
		return hops
	}
	w.targets = resize(w.targets, len(routes))
	price, flow, targets := w.price, w.flow, w.targets
	direct := uint8(0) // the hops of a route that takes part in the exemption
	if role == problem.Working && c.exempts {
		direct = 1
	}
	rest := hops
	for j := range routes {
		l := &routes[j]
		cost := -x.detour * float32(l.length)
		for _, i := range rest[:l.hops] {
			cost += price[i]
		}
		rest = rest[l.hops:]
		for pays := l.pays; pays != 0; pays &= pays - 1 {
			cost += x.nodePrices[bits.TrailingZeros64(pays)].price
		}
		switch l.hops {
		case 0:
			cost += perWeight*float32(w.transit) + x.exemption // every other route pays for a hop that is no transit
		case direct:
			cost -= x.exemption
		}
		targets[j] = l.share - step*cost
	}
	shift := project(targets, 1, step*x.level[role])
	x.level[role] = shift / step
	for j := range routes {
		l := &routes[j]
		own := hops[:l.hops]
		hops = hops[l.hops:]
		if l.share == 0 && targets[j] <= -shift {
			continue
		}
		share := positive(targets[j] + shift)
		ahead := 2*share - l.share
		l.share = share
		for _, i := range own {
			flow[i] += ahead
		}
		for pays := l.pays; pays != 0; pays &= pays - 1 {
			used.pays[bits.TrailingZeros64(pays)] += ahead
		}
		used.length += ahead * float32(l.length)
		switch l.hops {
		case 0:
			used.exempt += ahead
		case direct:
			used.exempt -= ahead
		}
	}
	return hops
}

// project returns the shift with which the positive values add up to a total, by Newton's method from a guess.
func project(values []float32, total, shift float32) float32 {
	if len(values) == 0 {
		return shift
	}
	for before, rounds := -1, 0; rounds < 8; rounds++ {
		sum, count := float32(0), 0
		for _, v := range values {
			if v > -shift {
				sum += v
				count++
			}
		}
		switch count {
		case before:
			return shift
		case 0:
			shift = total - slices.Max(values)
		default:
			shift = (total - sum) / float32(count)
		}
		before = count
	}
	return shift
}
