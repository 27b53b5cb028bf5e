package spectrum

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// band holds the slots that are taken on every link.
type band struct {
	slots int
	// top is above every slot that has been taken.
	top      int
	bookings [][]booking // per link
	// shares tells which kinds of path may overlap, if no failure needs both.
	shares [3][3]bool

	// The path in hand has the present round as the mark on its needs, and on the verdicts about other paths.
	round    uint32
	needed   []uint32
	verdicts []verdict
}

// booking is a channel on one link.
type booking struct {
	path        *path
	slot, width int32
}

type verdict struct {
	round   uint32
	clashes bool
}

// placement is a way to light a path.
type placement struct {
	graphs.Path
	channels []problem.Channel
	// price is that of the paths that it pushes out. It is free if there are none.
	price float64
	free  bool
}

func newBand(p *problem.Problem, paths []*path) band {
	b := band{
		slots: p.Instance.Optics.Slots, bookings: make([][]booking, p.Links()),
		needed: make([]uint32, p.Elements()), verdicts: make([]verdict, len(paths)),
	}
	b.shares[spare][protection], b.shares[protection][spare] = p.Rules.Pool, p.Rules.Pool
	b.shares[protection][protection] = p.Shared
	return b
}

// starts returns the number of first slots that are worth trying for a path.
func (b *band) starts(x *path) int { return min(b.slots-x.rate.Slots, b.top) + 1 }

// takeUp makes a path the one in hand.
func (b *band) takeUp(x *path) {
	b.round++
	for _, element := range x.needs {
		b.needed[element] = b.round
	}
}

// clashes reports whether the path in hand may not overlap another.
func (b *band) clashes(x, other *path) bool {
	if !b.shares[x.kind][other.kind] {
		return true
	}
	v := &b.verdicts[other.number]
	if v.round != b.round {
		*v = verdict{b.round, slices.ContainsFunc(other.needs, func(element int) bool { return b.needed[element] == b.round })}
	}
	return v.clashes
}

// links yields each link of a placement with its first slot there.
func (way *placement) links(yield func(e, slot int) bool) {
	edges := way.Edges
	for _, c := range way.channels {
		for _, e := range edges[:c.Links] {
			if !yield(e, c.Slot) {
				return
			}
		}
		edges = edges[c.Links:]
	}
}

// rivals yields the paths that stand in the way of a placement, each with a link on which it does.
func (b *band) rivals(x *path, way placement, found func(rival *path, e int)) {
	b.takeUp(x)
	for e, slot := range way.links {
		for _, other := range b.bookings[e] {
			if int(other.slot) < slot+x.rate.Slots && slot < int(other.slot+other.width) && b.clashes(x, other.path) {
				found(other.path, e)
			}
		}
	}
}

// place books a placement, which must be free.
func (b *band) place(x *path, way placement) {
	x.Path, x.channels = way.Path, append(x.channels[:0], way.channels...)
	for e, slot := range way.links {
		b.bookings[e] = append(b.bookings[e], booking{x, int32(slot), int32(x.rate.Slots)})
		b.top = max(b.top, slot+x.rate.Slots)
	}
}

// lift frees a path's slots.
func (b *band) lift(x *path) {
	for _, e := range x.Edges {
		list := b.bookings[e]
		last := len(list) - 1
		list[slices.IndexFunc(list, func(other booking) bool { return other.path == x })] = list[last]
		b.bookings[e] = list[:last]
	}
	x.channels, x.kept = x.channels[:0], false
}
