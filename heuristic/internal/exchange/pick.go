package exchange

import "github.com/otnplan/otnplan/heuristic/internal/plan"

// pickRoute returns a movable LSP and one of its routes.
func (a *Annealer) pickRoute() (*plan.LSP, plan.Role) {
	movable := a.plan.Movable()
	d := movable[a.rng.IntN(len(movable))]
	if d.Has(plan.Spare) && (a.plan.Restraints().SpareOnly || a.coin()) {
		return d, plan.Spare
	}
	return d, plan.Working
}

// pickLightpath returns the emptiest of a few lightpaths, those that are not owned first, or, while limits are
// exceeded, rather one that exceeds them.
func (a *Annealer) pickLightpath(samples int) *plan.Lightpath {
	const tries = 20
	if a.plan.Violated() && a.coin() {
		for range tries {
			l := a.anyLightpath()
			if a.plan.Violates(l) || a.plan.OverbooksALink(l) {
				return l
			}
		}
	}
	emptiest := a.anyLightpath()
	for range samples - 1 {
		l := a.anyLightpath()
		if l.Dispensable(emptiest) {
			emptiest = l
		}
	}
	return emptiest
}

// anyLightpath returns one with a movable client. It draws among lightpaths first, since clients would lead to the full ones.
func (a *Annealer) anyLightpath() *plan.Lightpath {
	const tries = 4
	for range tries {
		l := a.plan.DrawLightpath(a.rng)
		if l != nil && !l.Clients()[0].Frozen() && (l.Role == plan.Spare || !a.plan.Restraints().SpareOnly) {
			return l
		}
	}
	d, r := a.pickRoute()
	route := d.Route(r)
	return route[a.rng.IntN(len(route))]
}
