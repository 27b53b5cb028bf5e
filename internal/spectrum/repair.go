package spectrum

import (
	"context"
	"slices"
	"time"
)

// effort is a part of the time that is left, and a number of moves, which is unlimited if it is below 0.
type effort struct {
	share float64
	moves int
}

// repair lets waiting paths push others out, until none waits or the effort is spent.
func (a *assigner) repair(ctx context.Context, e effort) {
	const lookEvery, forgetsPerSweep = 16, 5
	end, timed := ctx.Deadline()
	end = time.Now().Add(time.Duration(e.share * float64(time.Until(end))))
	for moves := 0; len(a.waiting) > 0 && moves != e.moves; moves++ {
		if moves%lookEvery == 0 && (ctx.Err() != nil || (timed && time.Now().After(end))) {
			return
		}
		if moves%(len(a.paths)/forgetsPerSweep+1) == 0 {
			a.forget()
		}
		a.push(a.rng.IntN(len(a.waiting)))
	}
}

// push places one of the waiting paths, at the cost of those in its way.
func (a *assigner) push(turn int) {
	x := a.waiting[turn]
	var way placement
	if x.movable && !a.regenerates {
		way = a.detour(x)
	}
	if way.channels == nil {
		way = a.cut(x)
	}
	if way.price >= immovable {
		return
	}
	last := len(a.waiting) - 1
	a.waiting[turn], a.waiting = a.waiting[last], a.waiting[:last]
	a.rivals(x, way, func(rival *path, _ int) {
		if !slices.Contains(a.waiting[last:], rival) {
			a.waiting = append(a.waiting, rival)
		}
	})
	for _, rival := range a.waiting[last:] {
		a.lift(rival)
	}
	a.place(x, way)
	if !way.free {
		const gain = fixedWeight / 4
		x.weight = min(x.weight+gain+a.rng.Int32N(gain), immovable>>8)
	}
}

// forget lets the weights fall back, so that old fights do not decide new ones.
func (a *assigner) forget() {
	const percentKept = 97
	for _, x := range a.paths {
		if x.weight < immovable {
			first := a.firstWeight(x)
			x.weight = first + (x.weight-first)*percentKept/100
		}
	}
	if a.detours != nil {
		a.priceLinks()
	}
}

// shortage blames each waiting path on the fullest of its links.
func (a *assigner) shortage() []int {
	const nearly = 0.9
	taken, short := make([]int, len(a.bookings)), make([]int, len(a.bookings))
	for e := range taken {
		taken[e] = a.taken(e)
	}
	for _, x := range a.waiting {
		fullest := 0
		for _, e := range x.Edges {
			fullest = max(fullest, taken[e])
		}
		for _, e := range x.Edges {
			if float64(taken[e]) >= nearly*float64(fullest) {
				short[e] += x.rate.Slots
			}
		}
	}
	return short
}

// taken counts the slots in use on a link.
func (b *band) taken(e int) (count int) {
	inUse := make([]bool, b.top)
	for _, other := range b.bookings[e] {
		for slot := other.slot; slot < other.slot+other.width; slot++ {
			if !inUse[slot] {
				inUse[slot] = true
				count++
			}
		}
	}
	return count
}
