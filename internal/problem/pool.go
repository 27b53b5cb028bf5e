package problem

import "slices"

// litChannel is one of an installed lightpath, on one link.
type litChannel struct {
	owner      *Installed
	first, end int
}

// findShunned sets Shuns. Under a pool, an installed lightpath may share its slots with installed protection lightpaths.
func (p *Problem) findShunned() {
	if !p.Optical() || !p.Rules.Pool {
		return
	}
	protections := make([][]litChannel, p.Links())
	for _, l := range p.Installed {
		l.eachLit(1, func(e int, c litChannel) { protections[e] = append(protections[e], c) })
	}
	for _, l := range p.Installed {
		l.eachLit(0, func(e int, own litChannel) {
			for _, other := range protections[e] {
				if own.first < other.end && other.first < own.end {
					l.Shuns = append(l.Shuns, p.Switching(&other.owner.Lightpath)...)
				}
			}
		})
		slices.Sort(l.Shuns)
		l.Shuns = slices.Compact(l.Shuns)
	}
}

// eachLit visits the links of one of its Paths on which its slots are known.
func (l *Installed) eachLit(side int, visit func(e int, c litChannel)) {
	edges := l.Paths()[side].Edges
	for _, c := range l.Channels[side] {
		for i := 0; l.Rate != nil && c.Slot != OpenSlot && i < c.Links; i++ {
			visit(edges[i], litChannel{l, c.Slot, c.Slot + l.Rate.Slots})
		}
		edges = edges[c.Links:]
	}
}

// Switching returns the elements whose failure moves a lightpath to its protection lightpath.
func (p *Problem) Switching(l *Lightpath) []int {
	a, b := l.Ends()
	return slices.DeleteFunc(p.Touches(nil, l.Route), func(x int) bool { return x == a || x == b })
}
