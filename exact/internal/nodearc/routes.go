package nodearc

import (
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

// route is a demand's chain of lightpaths in one layer.
type route struct {
	rides []mip.Var // per slot
	// transits holds the routers other than its ends.
	transits map[int]mip.Var
	// hops holds both directions of each pair.
	hops map[[2]int][]mip.Var
}

func (b *builder) addRoutes(i int) {
	b.routes[i][working] = b.addRoute(i, working, nil)
	if !b.Rules.Survivable() {
		return
	}
	var exempt []mip.Var
	if !b.Rules.ProtectsLSP(1) {
		exempt = append(exempt, b.binary("direct", working, 0, i))
	}
	b.routes[i][spare] = b.addRoute(i, spare, exempt)
	own, other := b.routes[i][working], b.routes[i][spare]
	for v := range b.Nodes() {
		transit, inner := own.transits[v]
		if !inner {
			continue
		}
		b.Add(mip.Of(transit, other.transits[v]).Plus(1, exempt...).AtMost(1))
		for l, s := range b.slots[spare] {
			if b.Rules.Pool {
				b.Add(mip.Of(other.rides[l], transit).Plus(-1, s.called[v]).AtMost(1))
			}
		}
	}
	if b.Rules.DisjointFootprints {
		b.addFootprints(i)
	}
}

// addRoute makes the slots that a demand rides meet each of its ends once, unless it is exempt, and every other router twice or not at all.
func (b *builder) addRoute(i int, role problem.Role, exempt []mip.Var) *route {
	d := &b.Demands[i]
	l, degrees := &route{transits: map[int]mip.Var{}}, make([]mip.Sum, b.Nodes())
	for _, s := range b.slots[role] {
		ride := b.binary("x", role, 0, i, s.number)
		l.rides = append(l.rides, ride)
		ends := mip.Sum{{Var: ride, Coef: -2}}
		for v := range b.Nodes() {
			end := b.binary("at", role, 0, i, s.number, v)
			ends, degrees[v] = ends.Plus(1, end), degrees[v].Plus(1, end)
			s.loads[v] = s.loads[v].Plus(b.share(i), end)
		}
		b.Add(ends.Equals(0))
	}
	for v, degree := range degrees {
		if v == d.A || v == d.B {
			b.Add(degree.Plus(1, exempt...).Equals(1))
			continue
		}
		l.transits[v] = b.binary("transit", role, b.Unit.Total(d.Gbps, 0, 0), i, v)
		b.Add(degree.Plus(-2, l.transits[v]).Equals(0))
	}
	b.addHops(i, role, l, exempt)
	return l
}

func (b *builder) share(demand int) float64 {
	return float64(b.Demands[demand].Bandwidth) / float64(b.Capacity)
}

// addHops lays a route once more, over pairs of routers (Eqs. 9 and 10). That adds no rule, but gives the relaxation its strength.
func (b *builder) addHops(i int, role problem.Role, l *route, exempt []mip.Var) {
	d := &b.Demands[i]
	l.hops = map[[2]int][]mip.Var{}
	entering, leaving := make([]mip.Sum, b.Nodes()), make([]mip.Sum, b.Nodes())
	for u, v := range b.eachPair(role) {
		pair := [2]int{u, v}
		for _, way := range [][2]int{{u, v}, {v, u}} {
			if way[0] != d.B && way[1] != d.A {
				hop := b.binary("hop", role, 0, i, way[0], way[1])
				l.hops[pair] = append(l.hops[pair], hop)
				leaving[way[0]], entering[way[1]] = leaving[way[0]].Plus(1, hop), entering[way[1]].Plus(1, hop)
			}
		}
		b.Add(mip.Of(l.hops[pair]...).Plus(-1, b.counts[role][pair]).AtMost(0))
	}
	b.Add(leaving[d.A].Plus(1, exempt...).Equals(1))
	for v := range b.Nodes() {
		transit, inner := l.transits[v]
		if inner {
			b.Add(entering[v].Plus(-1, transit).Equals(0))
			b.Add(leaving[v].Plus(-1, transit).Equals(0))
		}
	}
}

// addFootprints gives each node and risk group, and the link between a demand's ends, to one of its routes.
// Two routes that share any other link share a node too.
func (b *builder) addFootprints(i int) {
	d := &b.Demands[i]
	separate := func(element int, touches func(*slot) []mip.Var) {
		side := b.binary("side", working, 0, i, element)
		for l, s := range b.slots[working] {
			b.Add(mip.Of(touches(s)...).Plus(1, b.routes[i][working].rides[l]).Plus(-1, side).AtMost(1))
		}
		for l, s := range b.slots[spare] {
			b.Add(mip.Of(touches(s)...).Plus(1, b.routes[i][spare].rides[l], side).AtMost(2))
		}
	}
	for v := range b.Nodes() {
		if v != d.A && v != d.B {
			separate(v, func(s *slot) []mip.Var { return s.route.touches[v : v+1] })
		}
	}
	link, linked := b.Graph.Edge(d.A, d.B)
	if linked {
		separate(b.LinkElement(link), func(s *slot) []mip.Var { return s.route.onLink[link][:] })
	}
	for k := range b.Instance.RiskGroups {
		separate(b.GroupElement(k), func(s *slot) []mip.Var { return s.inGroup[k : k+1] })
	}
}
