package heuristic

import (
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// nominalPrice estimates what a lightpath of one role costs. It guides the
// route search; moves are judged by the true cost.
type nominalPrice struct {
	fixed                float64
	perHop, perBackupHop float64
}

func newNominalPrice(p *problem.Problem, r role, t *tuning) nominalPrice {
	n := nominalPrice{fixed: float64(p.Copies(r)) * p.Unit.Lightpath, perHop: p.Unit.Wavelength}
	if r == spare && p.Rules.Pool {
		n.perHop *= t.Sharing
	}
	if p.Protected(r) {
		n.perBackupHop = p.Unit.Wavelength
		if p.Shared {
			n.perBackupHop *= t.Sharing
		}
	}
	return n
}

func (n *nominalPrice) of(hops, backupHops int) float64 {
	return n.fixed + n.perHop*float64(hops) + n.perBackupHop*float64(backupHops)
}

func copyPath(to *graphs.Path, from graphs.Path) {
	to.Nodes, to.Edges = append(to.Nodes[:0], from.Nodes...), append(to.Edges[:0], from.Edges...)
}

// newSlot gives a lightpath's lists room for the usual sizes, side by side in memory.
func newSlot() *lightpath {
	const room = 8
	l := &lightpath{}
	lists := []*[]int{&l.riders, &l.touch, &l.kill, &l.switchOn, &l.route.Nodes, &l.route.Edges, &l.backup.Nodes, &l.backup.Edges}
	store := make([]int, room*len(lists))
	for i, list := range lists {
		*list = store[i*room : i*room : (i+1)*room]
	}
	return l
}

// create adds an unlit lightpath. It is swept at commit unless a leg rides it.
func (s *state) create(r role, route, backup graphs.Path) int {
	if len(s.vacant) == 0 {
		s.vacant = append(s.vacant, len(s.lightpaths))
		s.lightpaths = append(s.lightpaths, newSlot())
	}
	k := s.vacant[len(s.vacant)-1]
	s.vacant = s.vacant[:len(s.vacant)-1]
	l := s.lightpaths[k]
	l.a, l.b, l.role, l.live, l.reserved = route.Nodes[0], route.Nodes[len(route.Edges)], r, true, 0
	s.lastTag++
	l.tag, l.id = s.lastTag, ""
	l.price = s.nominal[r].of(len(route.Edges), len(backup.Edges))
	copyPath(&l.route, route)
	copyPath(&l.backup, backup)
	l.called.reset()
	s.describe(l)
	probes := [4]int16{int16(l.a), int16(l.a), int16(l.b), int16(l.b)}
	if hops := len(route.Edges); s.p.Rules.DisjointFootprints {
		for i, position := range [4]int{1, hops / 3, 2 * hops / 3, hops - 1} {
			probes[i] = int16(route.Nodes[position])
		}
	}
	for side, v := range [2]int{l.a, l.b} {
		at := &s.routers[r][v]
		l.place[side] = len(at.arcs)
		at.arcs = append(at.arcs, arc{to: int32(l.other(v)), lightpath: int32(k), price: float32(l.price), probes: probes})
	}
	s.addLoad(l, 0)
	s.dark = append(s.dark, k)
	return k
}

// describe derives from a lightpath's paths which elements matter to it.
func (s *state) describe(l *lightpath) {
	p := s.p
	l.touch, l.kill, l.switchOn = l.touch[:0], l.kill[:0], l.switchOn[:0]
	if !p.Rules.Survivable() {
		return
	}
	l.touch = p.Touches(l.touch, l.route)
	if len(l.backup.Edges) == 0 {
		if l.kill = append(l.kill, l.touch...); !p.Rules.DisjointFootprints {
			l.touch = append(l.touch[:0], l.a, l.b)
		}
		return
	}
	l.kill = append(append(l.kill, l.a, l.b), p.Waived(l.a, l.b)...)
	if len(l.kill) > 2 {
		s.keepCommon(l)
	}
	for _, x := range l.touch {
		// A dedicated pool has room for all that a link or a group switches, unless spares are called too.
		if s.byFailure && x != l.a && x != l.b && (x < p.Nodes() || p.Shared || p.Policy.BestEffort) {
			l.switchOn = append(l.switchOn, x)
		}
	}
	if !p.Rules.DisjointFootprints {
		l.touch = append(l.touch[:0], l.kill...)
	}
}

// keepCommon reduces kill to the elements that both paths touch.
func (s *state) keepCommon(l *lightpath) {
	s.seen.clear()
	l.kill = s.p.Touches(l.kill[:0], l.backup)
	for _, x := range l.kill {
		s.seen.add(x)
	}
	l.kill = l.kill[:0]
	for _, x := range l.touch {
		if s.seen.has(x) {
			l.kill = append(l.kill, x)
		}
	}
}

func (s *state) discard(k int) {
	l := s.lightpaths[k]
	for side, v := range [2]int{l.a, l.b} {
		at := &s.routers[l.role][v]
		if l.place[side] < at.open {
			at.open--
			s.swapArcs(at, v, l.place[side], at.open)
		}
		s.swapArcs(at, v, l.place[side], len(at.arcs)-1)
		at.arcs = at.arcs[:len(at.arcs)-1]
	}
	l.live = false
	s.vacant = append(s.vacant, k)
}

func (s *state) swapArcs(at *router, v, i, j int) {
	at.arcs[i], at.arcs[j] = at.arcs[j], at.arcs[i]
	for _, position := range [2]int{i, j} {
		if l := s.lightpaths[at.arcs[position].lightpath]; l.a == v {
			l.place[0] = position
		} else {
			l.place[1] = position
		}
	}
}

func (s *state) addLoad(l *lightpath, delta int64) {
	l.load += delta
	room := s.capacity - l.load - l.reserved
	open := room >= s.smallest || (s.p.Shared && l.role == spare)
	for side, v := range [2]int{l.a, l.b} {
		at := &s.routers[l.role][v]
		i := l.place[side]
		at.arcs[i].room, at.arcs[i].unlit = room, l.load == 0
		switch {
		case open && i >= at.open:
			s.swapArcs(at, v, i, at.open)
			at.open++
		case !open && i < at.open:
			at.open--
			s.swapArcs(at, v, i, at.open)
		}
	}
}
