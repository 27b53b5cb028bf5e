package bound

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/internal/bound/price"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// commodity is a number of LSPs with the same ends and size.
type commodity struct {
	a, b  int
	size  load.Units
	count float64
	share float64 // of a lightpath
	// reach is, in a mirrored problem, half the links that its two routes need together.
	reach float64
}

// relaxation drops flow conservation, at a price per commodity, layer and node.
// What remains is one knapsack for each pair of routers: which LSPs would pay
// enough to open lightpaths there (Crainic, Frangioni and Gendron, 2001).
//
// A vector of multipliers holds rows of one entry per commodity: a row per layer
// and node, then a row that prices the length of a mirrored problem's routes.
type relaxation struct {
	p           *problem.Problem
	commodities []commodity
	transit     []float64 // per commodity and hop
	tariffs     []price.Least
	mirrored    bool
	own         map[[2]int][]int // the commodities between two nodes
	knapsack    knapsack
}

func newRelaxation(p *problem.Problem) *relaxation {
	capacity, grain := price.Usable(p)
	x := &relaxation{p: p, mirrored: price.Symmetric(p), own: map[[2]int][]int{}, tariffs: []price.Least{price.Of(p, problem.Working)}}
	x.knapsack = knapsack{capacity: capacity, grain: grain, most: p.Limits.LightpathsPerPair}
	if p.Rules.Survivable() && !x.mirrored {
		x.tariffs = append(x.tariffs, price.Of(p, problem.Spare))
	}
	for k, same := range group.By(p.Demands, func(d problem.Demand) problem.Demand {
		return problem.Demand{A: min(d.A, d.B), B: max(d.A, d.B), Gbps: d.Gbps}
	}) {
		d := same[0]
		c := commodity{a: min(d.A, d.B), b: max(d.A, d.B), size: d.Bandwidth, count: float64(len(same)), share: float64(d.Bandwidth) / float64(capacity)}
		if x.mirrored {
			c.reach = price.PairHops(p, c.a, c.b) / 2
		}
		x.commodities, x.transit = append(x.commodities, c), append(x.transit, p.Unit.Total(d.Gbps, 0, 0))
		x.own[[2]int{c.a, c.b}] = append(x.own[[2]int{c.a, c.b}], k)
	}
	return x
}

func (x *relaxation) row(vector []float64, layer, node int) []float64 {
	k := len(x.commodities)
	return vector[(layer*x.p.Nodes()+node)*k:][:k]
}

func (x *relaxation) lengths(vector []float64) []float64 { return x.row(vector, len(x.tariffs), 0) }

// start prices each hop at most of its share of a lightpath.
func (x *relaxation) start() []float64 {
	const portion = 0.75
	prices := make([]float64, (len(x.tariffs)*x.p.Nodes()+1)*len(x.commodities))
	for layer, t := range x.tariffs {
		for k, c := range x.commodities {
			hop := func(a, b int) float64 {
				if a == b || !x.p.Graph.Connected(a, b) || t.Uncapacitated {
					return 0
				}
				return x.transit[k] + portion*c.share*(t.Interfaces+t.Wavelengths(a, b)) - x.lengths(prices)[k]*float64(x.p.Hops(a)[b])
			}
			if x.mirrored {
				x.lengths(prices)[k] = portion / 3 * c.share * t.PerHop
			}
			for v := range x.p.Nodes() {
				x.row(prices, layer, v)[k] = (hop(c.a, v) - hop(c.b, v)) / 2
			}
		}
	}
	return prices
}

// evaluate returns the bound at the given multipliers, and fills slope with a subgradient.
func (x *relaxation) evaluate(ctx context.Context, prices, slope []float64) (float64, bool) {
	clear(slope)
	total := 0.0
	for k, c := range x.commodities {
		for layer := range x.tariffs {
			total += c.count * x.fare(prices, layer, k)
			x.send(slope, layer, k, c.a, c.b, -c.count)
		}
		total += c.count * c.reach * x.lengths(prices)[k]
		x.lengths(slope)[k] = c.count * c.reach
	}
	for layer := range x.tariffs {
		for b := range x.p.Nodes() {
			for a := range b {
				total -= x.profit(prices, slope, layer, a, b)
			}
			if ctx.Err() != nil {
				return 0, false
			}
		}
	}
	return total, true
}

// fare is what a commodity's leg earns. Its first hop is no transit.
func (x *relaxation) fare(prices []float64, layer, k int) float64 {
	c := &x.commodities[k]
	return x.row(prices, layer, c.b)[k] - x.row(prices, layer, c.a)[k] - x.transit[k]
}

func (x *relaxation) send(slope []float64, layer, k, from, to int, amount float64) {
	x.row(slope, layer, from)[k] += amount
	x.row(slope, layer, to)[k] -= amount
}

// profit returns what lightpaths between a and b could earn above their price.
func (x *relaxation) profit(prices, slope []float64, layer, a, b int) float64 {
	t := x.tariffs[layer]
	price, hops := t.Interfaces+t.Wavelengths(a, b), float64(x.p.Hops(a)[b])
	if math.IsInf(price, 1) {
		return 0
	}
	atA, atB, perLength := x.row(prices, layer, a), x.row(prices, layer, b), x.lengths(prices)
	// A direct working hop also earns the fare of the protection leg that it spares.
	var spared []int
	if layer == int(problem.Working) && len(x.tariffs) > 1 && !x.p.Rules.ProtectsLSP(1) {
		spared = x.own[[2]int{a, b}]
	}
	offers, offered := x.knapsack.offers[:0], 0.0
	for k, transit := range x.transit {
		gain := math.Abs(atB[k]-atA[k]) - transit + perLength[k]*hops
		if len(spared) > 0 && spared[0] == k {
			gain, spared = atB[k]-atA[k]-transit+x.fare(prices, int(problem.Spare), k), spared[1:]
		}
		if gain > 0 {
			c := &x.commodities[k]
			offers, offered = append(offers, offer{commodity: k, gain: gain, size: c.size, count: c.count}), offered+gain*c.count
		}
	}
	if x.knapsack.offers = offers; offered <= price {
		return 0
	}
	profit := x.knapsack.solve(price, t.Uncapacitated)
	for _, o := range offers {
		if o.taken == 0 {
			continue
		}
		k, c := o.commodity, &x.commodities[o.commodity]
		direct := layer == int(problem.Working) && len(x.tariffs) > 1 && !x.p.Rules.ProtectsLSP(1) && c.a == a && c.b == b
		if direct {
			x.send(slope, int(problem.Spare), k, a, b, o.taken)
		}
		if direct || atB[k] > atA[k] {
			x.send(slope, layer, k, a, b, o.taken)
		} else {
			x.send(slope, layer, k, b, a, o.taken)
		}
		if x.mirrored {
			x.lengths(slope)[k] -= o.taken * hops
		}
	}
	return profit
}

// Lagrangian returns a lower bound that is stronger than Quick if it has time.
// It climbs by the volume algorithm (Barahona and Anbil, 2000) until that stalls,
// ctx ends, or it has looked at a commodity on a router pair work times. It
// gives up early if it lags far behind a bound that is already known.
func Lagrangian(ctx context.Context, p *problem.Problem, work, toBeat float64) float64 {
	const fewestRounds = 100
	if len(p.Demands) == 0 {
		return 0
	}
	x := newRelaxation(p)
	rounds := work / float64(len(x.commodities)*len(x.tariffs)) / (float64(p.Nodes()*p.Nodes()) / 2)
	if rounds < fewestRounds {
		return 0
	}
	centre := x.start()
	trial, slope, direction := make([]float64, len(centre)), make([]float64, len(centre)), make([]float64, len(centre))
	best, _ := x.evaluate(ctx, centre, direction)
	pace, memory, layers := 0.02, 0.1, 1.0
	if x.mirrored {
		layers = 2
	}
	for round, failures := 0, 0; float64(round) < rounds && pace > 1e-5; round++ {
		if float64(round) > rounds/3 && best*layers < 0.9*toBeat {
			break
		}
		x.step(trial, centre, direction, pace*math.Abs(best))
		value, ok := x.evaluate(ctx, trial, slope)
		if !ok {
			break
		}
		agreement := 0.0
		for i, s := range slope {
			agreement += s * direction[i]
			direction[i] += memory * (s - direction[i])
		}
		if failures++; value > best {
			if best, centre, trial, failures = value, trial, centre, 0; agreement > 0 {
				pace = min(0.5, pace*1.1)
			}
		} else if failures%20 == 0 {
			pace, memory = pace*0.66, max(0.01, memory*0.8)
		}
	}
	const rounding = 1e-9 // wide, since fares and profits cancel
	return max(0, layers*best*(1-rounding))
}

// step moves from centre along direction, far enough to gain rise if the bound were linear.
func (x *relaxation) step(trial, centre, direction []float64, rise float64) {
	count, norm := len(x.commodities), 1e-12
	scale := make([]float64, count)
	for k, c := range x.commodities {
		scale[k] = c.share / c.count
	}
	for start := 0; start < len(centre); start += count {
		for k, d := range direction[start : start+count] {
			norm += d * d * scale[k]
		}
	}
	for start := 0; start < len(centre); start += count {
		for k, d := range direction[start : start+count] {
			trial[start+k] = centre[start+k] + rise/norm*d*scale[k]
		}
	}
	// Within these limits, no lightpath gains by taking a longer route than it must.
	for k, price := range x.lengths(trial) {
		x.lengths(trial)[k] = min(max(0, price), x.commodities[k].share*x.p.Unit.Wavelength)
	}
}
