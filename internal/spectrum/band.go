package spectrum

import (
	"iter"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// pageSlots is the number of first slots that are searched at once. The C band fits in one page.
// In a wider band the work for a path grows with the pages that it tries, and not with all that is lit.
const pageSlots = 1024

// band holds the slots that are taken on every link.
type band struct {
	slots int
	// top is above every slot that has been taken or is reserved, and widest is the most slots of a channel.
	top, widest int
	// bookings holds, per link and page, those that a channel which begins on that page could meet.
	bookings [][][]booking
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
		slots: p.Instance.Optics.Slots, bookings: make([][][]booking, p.Links()),
		needed: make([]uint32, p.Elements()), verdicts: make([]verdict, len(paths)+p.Links()),
	}
	for _, x := range paths {
		b.widest = max(b.widest, x.rate.Slots)
	}
	b.shares[spare][protection], b.shares[protection][spare] = p.Rules.Pool, p.Rules.Pool
	b.shares[protection][protection] = p.Shared
	for e := range p.Links() {
		b.reserve(e, p.Reserved(e), len(paths)+e)
	}
	return b
}

// reserve books some slots of a link for a path that never moves, and that shares them with no other.
func (b *band) reserve(e int, ranges model.SlotRanges, number int) {
	if len(ranges) == 0 {
		return
	}
	owner := &path{number: int32(number), kind: working, weight: immovable}
	for _, slots := range ranges {
		b.book(e, booking{owner, int32(slots[0]), int32(slots[1] + 1 - slots[0])})
	}
}

// book lists a booking on the pages that could meet it.
func (b *band) book(e int, taken booking) {
	first, last := b.listedOn(int(taken.slot), int(taken.width))
	for len(b.bookings[e]) <= last {
		b.bookings[e] = append(b.bookings[e], nil)
	}
	for page := first; page <= last; page++ {
		b.bookings[e][page] = append(b.bookings[e][page], taken)
	}
	b.top = max(b.top, int(taken.slot+taken.width))
}

// window is the first slots that are worth trying for a path on one page.
type window struct{ page, first, count int }

// lastStart returns the highest first slot that is worth trying for a path.
func (b *band) lastStart(x *path) int { return min(b.slots-x.rate.Slots, b.top) }

// pages returns the number of those that a path may begin on.
func (b *band) pages(x *path) int { return b.lastStart(x)/pageSlots + 1 }

func (b *band) window(x *path, page int) window {
	first := page * pageSlots
	return window{page, first, min(pageSlots, b.lastStart(x)+1-first)}
}

// blocked returns the places in a window, from one up to another, at which a path would overlap a booking.
func (w window) blocked(x *path, other booking) (from, to int) {
	clamp := func(slot int) int { return min(w.count, max(0, slot-w.first)) }
	return clamp(int(other.slot) - x.rate.Slots + 1), clamp(int(other.slot + other.width))
}

// on returns the bookings of a link that matter on a page.
func (b *band) on(e, page int) []booking {
	if page >= len(b.bookings[e]) {
		return nil
	}
	return b.bookings[e][page]
}

// listedOn returns the first and the last page that list a channel.
func (b *band) listedOn(slot, width int) (first, last int) {
	return max(0, slot-b.widest+1) / pageSlots, (slot + width - 1) / pageSlots
}

// all yields each booking of a link once.
func (b *band) all(e int) iter.Seq[booking] {
	return func(yield func(booking) bool) {
		for page, list := range b.bookings[e] {
			for _, other := range list {
				if int(other.slot)/pageSlots == page && !yield(other) {
					return
				}
			}
		}
	}
}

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
		for _, other := range b.on(e, slot/pageSlots) {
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
		b.book(e, booking{x, int32(slot), int32(x.rate.Slots)})
	}
}

// lift frees a path's slots.
func (b *band) lift(x *path) {
	way := placement{Path: x.Path, channels: x.channels}
	for e, slot := range way.links {
		first, last := b.listedOn(slot, x.rate.Slots)
		for page := first; page <= last; page++ {
			list := b.bookings[e][page]
			end := len(list) - 1
			list[slices.IndexFunc(list, func(other booking) bool { return other.path == x })] = list[end]
			b.bookings[e][page] = list[:end]
		}
	}
	x.channels, x.kept = x.channels[:0], false
}
