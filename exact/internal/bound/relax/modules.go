package relax

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// listSizes sets the grain, the unit and the sizes. A capacity counts only as far as whole grains fill it.
func (b *builder) listSizes(owner *problem.Problem) {
	_, b.grain = price.Usable(b.Problem)
	capacities := slices.Clone(b.tariff.Capacities)
	for _, l := range owner.Installed {
		capacities = append(capacities, b.tariff.Holds(l))
	}
	for i, capacity := range capacities {
		capacities[i] = b.usable(capacity)
	}
	slices.Sort(capacities)
	capacities = slices.DeleteFunc(slices.Compact(capacities), func(capacity load.Units) bool { return capacity == 0 })
	for _, b.unit = range capacities {
		if b.unit >= b.usable(b.Typical) {
			break
		}
	}
	for _, capacity := range capacities {
		b.sizes = append(b.sizes, b.inUnits(capacity))
	}
}

func (w *network) usable(capacity load.Units) load.Units { return capacity / w.grain * w.grain }

func (w *network) inUnits(bandwidth load.Units) float64 { return float64(bandwidth) / float64(w.unit) }

// uniform reports whether all lightpaths hold the same, which is then 1.
func (w *network) uniform() bool { return len(w.sizes) == 1 }

// addClass begins one, without modules, in the pair that is being built.
func (b *builder) addClass(path path) {
	first := int32(len(b.modules))
	b.classes = append(b.classes, class{
		footprint: path.footprint, km: path.Km, hops: int16(path.Hops), pair: int32(len(b.pairs)), modules: span{first, first},
	})
}

// addModule gives the last class one that is larger than its others.
func (b *builder) addModule(m module, holds load.Units) {
	c := &b.classes[len(b.classes)-1]
	m.price, m.capacity, m.pair = m.price/b.scale, b.inUnits(b.usable(holds)), c.pair
	m.size = max(0, slices.Index(b.sizes, m.capacity))
	b.modules = append(b.modules, m)
	c.holds, c.modules.end = holds, int32(len(b.modules))
}

// addForSale adds the new lightpaths on a path, at the rates that are worth having.
func (b *builder) addForSale(path path) {
	first := true
	for k, holds := range b.tariff.Capacities {
		if b.needless(path.prices, k) {
			continue
		}
		if first || b.Detail.Rates {
			b.addClass(path)
		}
		b.addModule(module{price: path.prices[k]}, holds)
		first = false
	}
}

// needless reports whether rate k cannot be had or holds nothing, or another one holds as much of the traffic and is no dearer.
func (b *builder) needless(prices []float64, k int) bool {
	holds := func(rate int) float64 { return min(b.inUnits(b.usable(b.tariff.Capacities[rate])), b.volume*(1+1e-9)) }
	for other, price := range prices {
		tied := holds(other) == holds(k) && price == prices[k]
		if holds(other) >= holds(k) && price <= prices[k] && (!tied || other < k) {
			return true
		}
	}
	return math.IsInf(prices[k], 1) || holds(k) == 0
}

// stock is installed lightpaths that the relaxation cannot tell apart.
type stock struct {
	likeness
	count int
	// modules lists those that it has got, one for each role.
	modules []int32
}

// likeness is what the relaxation knows of an installed lightpath.
type likeness struct {
	price.Extent
	footprint footprint
	holds     load.Units
	// surcharges holds, per role, what it costs beyond the cheapest, or +Inf.
	surcharges [2]float64
}

// takeStock sorts the installed lightpaths, and sums what they cost in any plan.
func (b *builder) takeStock(installed []*problem.Installed, roles []problem.Role) {
	b.installed = map[problem.RouterPair][]*stock{}
	for _, l := range installed {
		like := likeness{
			Extent: price.Extent{Hops: len(l.Route.Edges), Km: b.Length(l.Route)}, footprint: b.footprintOn(l.Route.Nodes),
			holds: b.tariff.Holds(l), surcharges: [2]float64{math.Inf(1), math.Inf(1)},
		}
		for _, role := range roles {
			like.surcharges[role] = b.tariff.Installed(l, role)
		}
		least := slices.Min(like.surcharges[:])
		b.sunk += least
		for _, role := range roles {
			like.surcharges[role] -= least
		}
		u, v := l.Ends()
		ends := problem.RouterPair{A: min(u, v), B: max(u, v)}
		at := slices.IndexFunc(b.installed[ends], func(s *stock) bool { return s.likeness == like })
		if at < 0 {
			at, b.installed[ends] = len(b.installed[ends]), append(b.installed[ends], &stock{likeness: like})
		}
		b.installed[ends][at].count++
	}
}

// addInstalled gives a pair a class for each stock that can have its role.
func (b *builder) addInstalled(ends problem.RouterPair) {
	// Without protection, a plan could call an idle lightpath spare, and so keep it out of Q.
	mayIdle := !b.Rules.Survivable() && b.Limits.LightpathsPerPair > 0
	for _, s := range b.installed[problem.RouterPair{A: ends.A, B: ends.B}] {
		if math.IsInf(s.surcharges[ends.Role], 1) {
			continue
		}
		s.modules = append(s.modules, int32(len(b.modules)))
		b.addClass(path{Extent: s.Extent, footprint: s.footprint})
		b.addModule(module{
			price: s.surcharges[ends.Role], installed: float32(float64(s.count) / b.sides()),
			fixed: math.IsInf(s.surcharges[ends.Role.Other()], 1) && !mayIdle,
		}, s.holds)
	}
}

// addRoleRows gives each installed lightpath one role at most and, for branching, at least.
func (b *builder) addRoleRows() {
	for _, pair := range b.pairs {
		for _, s := range b.installed[pair.RouterPair] {
			if len(s.modules) == 0 || b.modules[s.modules[0]].fixed {
				continue
			}
			tallies := b.talliesOf(s.modules)
			b.rules = append(b.rules, countCut(tallies, 1, float64(s.count)))
			if b.Branchable && len(tallies) > 1 {
				b.rules = append(b.rules, countCut(tallies, -1, -float64(s.count)))
			}
		}
	}
}
