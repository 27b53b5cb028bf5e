package exchange

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// regroom is the move that takes out the longer of two legs.
func (a *Annealer) regroom() bool {
	d, r := a.pickLeg()
	rival, rivalRole := a.pickLeg()
	if len(rival.Leg(rivalRole)) > len(d.Leg(r)) {
		d, r = rival, rivalRole
	}
	a.groomer.Unseat(d, r)
	a.makeRoomFor(d, r)
	return true
}

// closeLightpath is the move that empties a lightpath.
func (a *Annealer) closeLightpath() bool {
	l := a.pickLightpath(a.tuning.Samples)
	rider := l.Riders()[0]
	a.evict(l, 1)
	a.plan.Ban(l)
	a.makeRoomFor(rider, l.Role)
	return true
}

// makeRoomFor thins out a lightpath that leads from one end of an LSP towards the other.
func (a *Annealer) makeRoomFor(d *plan.LSP, r plan.Role) {
	from, to := d.A, d.B
	if a.coin() {
		from, to = to, from
	}
	arcs, hops := a.plan.Arcs(r, from), a.plan.Problem.Hops(to)
	var nearest *plan.Lightpath
	least := int16(math.MaxInt16)
	for range a.rng.IntN(len(arcs) + 1) {
		arc := &arcs[a.rng.IntN(len(arcs))]
		if arc.Lit && hops[arc.To] < least {
			nearest, least = arc.Lightpath, hops[arc.To]
		}
	}
	if nearest != nil {
		a.evict(nearest, a.tuning.Thinning)
	}
}

// evict unseats each rider of a lightpath with the given chance.
func (a *Annealer) evict(l *plan.Lightpath, chance tuning.Share) {
	// The last rider takes the place of one that leaves, and has had its turn.
	for _, d := range slices.Backward(l.Riders()) {
		if a.chance(chance) {
			a.groomer.Unseat(d, l.Role)
		}
	}
}
