package spectrum

import (
	"context"
	"math"
	"slices"
	"time"
)

// cheapRegenerator is a price at which no path is pushed out to spare regenerators.
const cheapRegenerator = 1e-3

// effort is what an assignment may spend.
type effort struct {
	ctx   context.Context
	began time.Time
	moves int // unlimited if below 0
}

func newEffort(ctx context.Context, moves int) effort { return effort{ctx, time.Now(), moves} }

// spent returns the share of it that is gone after some moves.
func (e effort) spent(moves int) (share float64) {
	if e.ctx.Err() != nil || e.moves == 0 {
		return 1
	}
	end, timed := e.ctx.Deadline()
	if timed {
		share = float64(time.Since(e.began)) / float64(end.Sub(e.began))
	}
	return max(share, float64(moves)/float64(e.moves))
}

// repair lets waiting paths push others out, with no further regenerators, for as long as that makes headway.
// It keeps at it for far longer where paths can go round each other.
func (a *assigner) repair(e effort) {
	share, patience := 0.4, 50
	if a.waiting[0].movable {
		share, patience = 0.9, 1000
	}
	fewest, since := len(a.waiting), 0
	for len(a.waiting) > 0 && e.spent(a.moves) < share && a.moves < 4*since+patience*len(a.paths) {
		a.batch()
		if len(a.waiting) < fewest {
			fewest, since = len(a.waiting), a.moves
		}
	}
}

// regenerate goes on with regenerators at a price that falls, from that of many paths to nothing.
func (a *assigner) regenerate(e effort) {
	// The price reaches last after so many moves per path, or after a share of the effort that is left. It then falls for twice as long.
	const first, last, sweeps, lastShare = 40.0 * fixedWeight, 2.0 * fixedWeight, 100, 0.6
	from, fromShare := a.moves, e.spent(a.moves)
	for len(a.waiting) > 0 && e.spent(a.moves) < 1 {
		at := max(float64(a.moves-from)/(sweeps*float64(len(a.paths))), (e.spent(a.moves)-fromShare)/(lastShare*(1-fromShare)))
		if at > 3 {
			break
		}
		a.regenerator = first * math.Pow(last/first, at)
		a.batch()
	}
	a.regenerator = cheapRegenerator
	a.firstFit(e.ctx)
}

// batch makes a few moves.
func (a *assigner) batch() {
	const size, forgetsPerSweep = 16, 5
	for i := 0; i < size && len(a.waiting) > 0; i++ {
		a.moves++
		if a.moves%(len(a.paths)/forgetsPerSweep+1) == 0 {
			a.forget()
		}
		a.push(a.rng.IntN(len(a.waiting)))
	}
}

// push places one of the waiting paths, at the cost of those in its way.
func (a *assigner) push(turn int) {
	x, page := a.waiting[turn], 0
	if a.pages(x) > 1 {
		page = a.rng.IntN(a.pages(x))
	}
	var way placement
	if x.movable && (a.regenerator == 0 || a.rng.IntN(2) == 0) {
		way = a.detour(x, page)
	}
	if way.channels == nil {
		way = a.cut(x, page)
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
	for other := range b.all(e) {
		for slot := other.slot; slot < other.slot+other.width; slot++ {
			if !inUse[slot] {
				inUse[slot] = true
				count++
			}
		}
	}
	return count
}
