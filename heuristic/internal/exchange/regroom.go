package exchange

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// regroom is the move that takes out the longer of two routes.
func (a *Annealer) regroom() bool {
	d, r := a.pickRoute()
	rival, rivalRole := a.pickRoute()
	if len(rival.Route(rivalRole)) > len(d.Route(r)) {
		d, r = rival, rivalRole
	}
	a.groomer.Remove(d, r)
	return true
}

// closeLightpath is the move that empties a lightpath.
func (a *Annealer) closeLightpath() bool {
	l := a.pickLightpath(a.tuning.Samples)
	a.evict(l, 1)
	a.plan.Ban(l)
	return true
}

// evict removes each client of a lightpath with the given chance.
func (a *Annealer) evict(l *plan.Lightpath, chance tuning.Share) {
	// The last client takes the place of one that leaves, and has had its turn.
	for _, c := range slices.Backward(l.Clients()) {
		if a.chance(chance) {
			a.groomer.Remove(c.LSP, c.Role)
		}
	}
}
