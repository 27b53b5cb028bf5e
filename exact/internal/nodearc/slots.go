package nodearc

import (
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

// slot is a possible lightpath.
type slot struct {
	role   problem.Role
	number int
	// first and last are, per router, 1 if it is the slot's lower or higher end.
	first, last   []mip.Var
	route, backup flow
	// inGroup is, per risk group, 1 if the route uses one of its links.
	inGroup []mip.Var
	// loads holds, per router, the traffic that rides the slot there.
	loads []mip.Sum
	// called is, per router, 1 if the slot protects an LSP whose working route transits it. Only a pool needs it.
	called []mip.Var
}

// flow is a path over the links.
type flow struct {
	// onLink holds both directions of each link, and touches each node.
	onLink  [][2]mip.Var
	touches []mip.Var
}

// addSlots orders the slots by their lower ends, with the unused ones last.
func (b *builder) addSlots(role problem.Role, count int) {
	parallel := map[[2]int]mip.Sum{}
	for number := range count {
		s := b.addSlot(role, number, parallel)
		if number > 0 {
			var order mip.Sum
			for v := range s.first {
				order = order.Plus(float64(v+1), s.first[v]).Plus(-float64(v+1), b.slots[role][number-1].first[v])
			}
			b.Add(order.AtMost(0))
		}
		b.slots[role] = append(b.slots[role], s)
	}
	most := count
	if b.Limits.LightpathsPerPair > 0 {
		most = min(most, b.Limits.LightpathsPerPair)
	}
	b.counts[role] = pairTable{}
	for u, v := range b.eachPair(role) {
		total := b.NewVar(ilp.Name("pair", role, u, v), 0, most, 2)
		b.counts[role][[2]int{u, v}] = total
		b.Add(parallel[[2]int{u, v}].Plus(-1, total).Equals(0))
	}
}

// addSlot adds the slot's choice of each pair of routers to that pair's sum in parallel.
func (b *builder) addSlot(role problem.Role, number int, parallel map[[2]int]mip.Sum) *slot {
	s := &slot{role: role, number: number, loads: make([]mip.Sum, b.Nodes())}
	firsts, lasts := make([]mip.Sum, b.Nodes()), make([]mip.Sum, b.Nodes())
	var used, length mip.Sum
	for u, v := range b.eachPair(role) {
		joins := b.binary("y", role, price.Of(b.Problem, role).Interfaces, u, v, number)
		b.Priority[joins] = 1
		parallel[[2]int{u, v}] = parallel[[2]int{u, v}].Plus(1, joins)
		firsts[u], lasts[v], used = firsts[u].Plus(1, joins), lasts[v].Plus(1, joins), used.Plus(1, joins)
		links := b.Hops(u)[v]
		if b.Protected(role) {
			links = b.PairHops(u)[v]
		}
		length = length.Plus(-float64(links), joins)
	}
	b.Add(used.AtMost(1))
	for v := range b.Nodes() {
		s.first = append(s.first, b.define(firsts[v], "first", role, number, v))
		s.last = append(s.last, b.define(lasts[v], "last", role, number, v))
	}
	s.route = b.addFlow(s, "route", role == spare && b.Rules.Pool)
	b.addGroups(s)
	if b.Protected(role) {
		b.addBackup(s)
	}
	// The flows imply this row for whole values. It keeps the relaxation from paying for too few links.
	for _, arcs := range append(s.route.onLink, s.backup.onLink...) {
		length = length.Plus(1, arcs[:]...)
	}
	b.Add(length.AtLeast(0))
	for v := 0; v < b.Nodes() && role == spare && b.Rules.Pool; v++ {
		s.called = append(s.called, b.binary("called", role, 0, number, v))
	}
	return s
}

// addFlow adds a simple path between a slot's ends (Eqs. 14 and 15). A pool pays for the wavelengths of a pooled one.
func (b *builder) addFlow(s *slot, kind string, pooled bool) flow {
	cost := b.Unit.Wavelength
	if pooled {
		cost = 0
	}
	var f flow
	entering, leaving := make([]mip.Sum, b.Nodes()), make([]mip.Sum, b.Nodes())
	for e := range b.Links() {
		u, v := b.Graph.Ends(e)
		forth, back := b.binary(kind, s.role, cost, s.number, u, v), b.binary(kind, s.role, cost, s.number, v, u)
		f.onLink = append(f.onLink, [2]mip.Var{forth, back})
		leaving[u], entering[v] = leaving[u].Plus(1, forth), entering[v].Plus(1, forth)
		leaving[v], entering[u] = leaving[v].Plus(1, back), entering[u].Plus(1, back)
	}
	for v := range b.Nodes() {
		f.touches = append(f.touches, b.define(entering[v].Plus(1, s.first[v]), kind+"at", s.role, s.number, v))
		b.Add(leaving[v].Plus(1, s.last[v]).Plus(-1, f.touches[v]).Equals(0))
	}
	return f
}

func (b *builder) addGroups(s *slot) {
	if !b.HasGroups() {
		return
	}
	for k := range b.Instance.RiskGroups {
		s.inGroup = append(s.inGroup, b.binary("group", s.role, 0, s.number, k))
	}
	for e, groups := range b.GroupsOf {
		for _, k := range groups {
			b.Add(mip.Of(s.route.onLink[e][:]...).Plus(-1, s.inGroup[k]).AtMost(0))
		}
	}
}

// addBackup adds a protection lightpath that shares nothing with the route but its ends (Eqs. 16 and 19).
func (b *builder) addBackup(s *slot) {
	s.backup = b.addFlow(s, "backup", b.Rules.Pool)
	for v := range b.Nodes() {
		b.Add(mip.Of(s.route.touches[v], s.backup.touches[v]).Plus(-1, s.first[v], s.last[v]).AtMost(1))
	}
	for e, arcs := range s.backup.onLink {
		b.Add(mip.Of(arcs[:]...).Plus(1, s.route.onLink[e][:]...).AtMost(1))
		for _, k := range b.GroupsOf[e] {
			b.Add(mip.Of(arcs[:]...).Plus(1, s.inGroup[k]).AtMost(1))
		}
	}
}
