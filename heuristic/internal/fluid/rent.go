package fluid

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// vacateLink is the move that gives up a rented link. Each lightpath on it is closed, if that is free, or else laid around it.
func (a *Annealer) vacateLink() bool {
	pl := a.Plan
	e := pl.ForRent()[a.rng.IntN(len(pl.ForRent()))]
	if !pl.InUse(e) {
		return false
	}
	crossing := slices.DeleteFunc(slices.Collect(pl.Lightpaths), func(l *plan.Lightpath) bool { return !l.Crosses(e) })
	a.looks += len(crossing)
	pl.BanLink(e)
	for _, l := range crossing {
		pl.Ban(l)
	}
	for _, l := range crossing {
		if !a.withBonus(pl.RentOn(e), func() bool { return !l.Lit() || a.closeForFree(l) || a.relay(l) }) {
			return false
		}
	}
	return !pl.InUse(e)
}

// closeForFree undoes the attempt unless it raises the objective by nothing.
func (a *Annealer) closeForFree(l *plan.Lightpath) bool {
	mark := a.Plan.Mark()
	closed := a.within(a.Plan.Objective(), func() bool { return a.rerouteClients(l) && a.budget() >= 0 })
	if !closed {
		a.Plan.Undo(mark)
	}
	return closed
}
