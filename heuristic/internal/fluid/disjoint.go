package fluid

import (
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// elementSet is a bit set of nodes, links and risk groups.
type elementSet []uint64

func newElementSet(size int) elementSet { return make(elementSet, (size+63)/64) }

func (s elementSet) has(x int) bool { return s[x>>6]>>(x&63)&1 == 1 }
func (s elementSet) insert(x int)   { s[x>>6] |= 1 << (x & 63) }
func (s elementSet) remove(x int)   { s[x>>6] &^= 1 << (x & 63) }

func (s elementSet) add(elements []int) {
	for _, x := range elements {
		s.insert(x)
	}
}

// obstacle is what a leg must avoid: its flow's other leg. It alone says whether a leg is allowed.
type obstacle struct {
	p                 *problem.Problem
	routers, elements elementSet
}

func newObstacle(p *problem.Problem) obstacle {
	return obstacle{p, newElementSet(p.Nodes()), newElementSet(p.Elements())}
}

// set makes the obstacle that of a flow's leg of the given role.
func (o obstacle) set(f *flow, r role) {
	clear(o.routers)
	clear(o.elements)
	at := f.a
	for _, l := range f.legs[r.Other()] {
		at = l.other(at)
		o.routers.insert(at)
		for i, word := range l.footprint {
			o.elements[i] |= word
		}
	}
	o.routers.remove(f.b)
	o.exempt(f)
}

// keepFree makes the obstacle a path between a flow's ends, so that its first leg cannot be a trap.
func (o obstacle) keepFree(f *flow, path graphs.Path) {
	clear(o.routers)
	clear(o.elements)
	o.elements.add(o.p.Touches(nil, path))
	o.routers.add(path.Nodes[1:len(path.Edges)])
	o.exempt(f)
}

// exempt takes out what a flow's two legs may share.
func (o obstacle) exempt(f *flow) {
	o.elements.remove(f.a)
	o.elements.remove(f.b)
	if o.p.Policy.BestEffort && o.p.Rules.Survivable() {
		for _, x := range o.p.Waived(f.a, f.b) {
			o.elements.remove(x)
		}
	}
}

// allows reports whether the leg may take a lightpath to the router at its end.
func (o obstacle) allows(l *lightpath, end int) bool {
	for i, word := range l.footprint {
		if o.elements[i]&word != 0 {
			return false
		}
	}
	return !o.routers.has(end)
}
