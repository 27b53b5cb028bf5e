package price

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Tariff holds the least prices of lightpaths, rate by rate. Without optics there is one rate.
// It is quickest when asked about one node after another, and belongs to one goroutine.
type Tariff struct {
	p *problem.Problem
	// Capacities holds those of the rates that are sold.
	Capacities []load.Units

	// reached holds, per rate, the links that it can cross.
	reached []*graphs.Graph
	// noise holds that of each link, or is nil if no rate minds it.
	noise []float64
	// longest holds, per rate, a length that no channel exceeds.
	longest []float64
	// quietest holds the least noise between two nodes. Its rows are filled in on demand.
	quietest [][]float64
	// from holds, per rate, the ways from the node that was last asked about.
	from   []ways
	source int
	// pair is no more than two disjoint paths from there to target add up to.
	pair   model.Stretch
	target int
}

// ways holds, for each node, what it takes at least to get there at one rate.
type ways struct {
	km []float64
	// channels and pairHops are -1 where there is no path, or no disjoint pair.
	channels, pairHops []int
}

// Extent is no more than the length of a path, in links and in km.
type Extent struct {
	Hops int
	Km   float64
}

// NewTariff returns the prices of a problem, which must have a Greenfield.
func NewTariff(p *problem.Problem) *Tariff {
	t := &Tariff{p: p, source: -1, from: make([]ways, len(p.Rates))}
	for _, r := range p.Rates {
		t.Capacities = append(t.Capacities, r.Capacity)
		t.reached = append(t.reached, p.Graph.Subgraph(func(e int) bool { return p.Crosses(r, e) }))
		t.longest = append(t.longest, longestChannel(p, r))
	}
	if p.Instance.Optics.BySignal() {
		t.quietest = make([][]float64, p.Nodes())
		for _, link := range p.Stretches {
			t.noise = append(t.noise, link.Noise)
		}
	}
	if !p.Optical() {
		t.Capacities = []load.Units{p.Capacity}
	}
	return t
}

// Between returns, per rate, the least price of a new lightpath with its protection lightpath, or +Inf if there is none.
// route and backup may tell that its paths are longer than the shortest.
func (t *Tariff) Between(role problem.Role, a, b int, route, backup Extent) []float64 {
	if !t.p.Optical() {
		least, shortest := Of(t.p, role), int(t.p.Hops(a)[b])
		hops := max(route.Hops, shortest)
		if least.Paired {
			hops += max(backup.Hops, shortest)
		}
		return []float64{least.Interfaces + max(least.Wavelengths(a, b), least.PerHop*float64(hops))}
	}
	t.survey(a, b, t.p.Protected(role))
	prices := make([]float64, len(t.p.Rates))
	for k, r := range t.p.Rates {
		prices[k] = t.atRate(r, role, b, route.Km, backup.Km)
	}
	return prices
}

// survey fills in the ways from a and, if paired is set, the stretch of a pair to b.
func (t *Tariff) survey(a, b int, paired bool) {
	const mostNodes = 100 // beyond that, a search for each pair takes too long
	p := t.p
	if t.source != a {
		t.source, t.target = a, -1
		for k, g := range t.reached {
			t.from[k] = ways{g.Distances(a, p.Km), t.fewestChannels(p.Rates[k], a), g.PairHops(a)}
		}
	}
	if !paired || t.target == b {
		return
	}
	t.target, t.pair = b, model.Stretch{}
	if p.Nodes() <= mostNodes && !p.Policy.BestEffort {
		t.pair = model.Stretch{Km: t.lightestPair(p.Km), Noise: t.lightestPair(t.noise)}
	}
}

// lightestPair returns no more than two disjoint paths from the source to the target weigh.
func (t *Tariff) lightestPair(weights []float64) (total float64) {
	if weights == nil {
		return 0
	}
	pair, _ := t.p.Graph.LightestPair(t.source, t.target, weights)
	for _, e := range slices.Concat(pair[0].Edges, pair[1].Edges) {
		total += weights[e]
	}
	return total - 1e-6*slices.Max(weights) // it is not quite the lightest
}

// leastNoise returns no more than that of any path between two nodes.
func (t *Tariff) leastNoise(a, b int) float64 {
	if t.noise == nil {
		return 0
	}
	if t.quietest[a] == nil {
		t.quietest[a] = t.p.Graph.Distances(a, t.noise)
	}
	return t.quietest[a][b]
}

// fewestChannels is a breadth-first search over the pairs of nodes that one channel can join.
func (t *Tariff) fewestChannels(r *problem.Rate, source int) []int {
	channels, longest := slices.Repeat([]int{-1}, t.p.Nodes()), t.longest[r.Number]
	channels[source] = 0
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		for v, km := range t.p.Distances(queue[0]) {
			if channels[v] < 0 && km <= longest && t.leastNoise(queue[0], v) <= r.Reach.Noise*rounding {
				channels[v], queue = channels[queue[0]]+1, append(queue, v)
			}
		}
	}
	return channels
}

func (t *Tariff) atRate(r *problem.Rate, role problem.Role, b int, routeKm, backupKm float64) float64 {
	p, way := t.p, t.from[r.Number]
	if way.channels[b] < 0 || math.IsInf(way.km[b], 1) || (p.Protected(role) && way.pairHops[b] < 0 && !p.Policy.BestEffort) {
		return math.Inf(1)
	}
	fewest := func(s model.Stretch) float64 {
		return max(float64(way.channels[b]), math.Ceil(s.Km/t.longest[r.Number]), math.Ceil(s.Noise/(r.Reach.Noise*rounding)))
	}
	km := max(routeKm, way.km[b])
	channels := fewest(model.Stretch{Km: km})
	if p.Protected(role) {
		backupKm = max(backupKm, way.km[b])
		shortest, half := model.Stretch{Km: way.km[b]}, model.Stretch{Km: t.pair.Km / 2, Noise: t.pair.Noise / 2}
		channels = max(channels+fewest(model.Stretch{Km: backupKm}), fewest(shortest)+fewest(half), fewest(t.pair))
		km = max(km+backupKm, t.pair.Km)
	}
	return float64(p.Copies(role))*r.LightpathPrice() + channels*r.ChannelPrice() + p.Instance.Optics.SlotKmPrice*float64(r.Slots)*km
}

// Installed returns the least price of an installed lightpath in a role, or +Inf if it cannot have that role.
func (t *Tariff) Installed(l *problem.Installed, role problem.Role) float64 {
	p, given := t.p, len(l.Backup.Edges) > 0
	if given && !p.Protected(role) {
		return math.Inf(1)
	}
	if !p.Optical() {
		least := Of(p, role)
		hops := len(l.Route.Edges)
		if least.Paired && given {
			hops += len(l.Backup.Edges)
		} else if least.Paired {
			a, b := l.Ends()
			hops = max(hops+int(p.Hops(a)[b]), int(PairHops(p, a, b)))
		}
		return least.Interfaces + least.PerHop*float64(hops)
	}
	least, backup := math.Inf(1), 0.0
	for _, m := range p.ModulesOf(&l.Lightpath) {
		least = min(least, m.Price)
	}
	if p.Protected(role) && !given && l.Rate != nil {
		backup = l.Rate.EndsPrice()
	}
	return least + backup
}

// Holds returns the most that an installed lightpath can hold.
func (t *Tariff) Holds(l *problem.Installed) load.Units {
	if l.Rate != nil {
		return l.Rate.Capacity
	}
	return t.p.Greenfield().Capacity
}

// rounding is more than a sum can gain by being added up in another order.
const rounding = 1 + 1e-12

// longestChannel returns a length that no channel of a rate exceeds. Its noise allows no more than on the quietest fibre.
func longestChannel(p *problem.Problem, r *problem.Rate) float64 {
	if math.IsInf(r.Reach.Noise, 1) {
		return r.Reach.Km * rounding
	}
	byNoise := 0.0
	for _, link := range p.Stretches {
		byNoise = max(byNoise, r.Reach.Noise*link.Km/link.Noise)
	}
	return min(r.Reach.Km, byNoise) * rounding
}

// ReachShare returns a part of a rate's reach for link e, such that those of a channel add up to at most 1.
func ReachShare(p *problem.Problem, r *problem.Rate, e int) float64 {
	return p.ReachShare(r, e) / rounding
}
