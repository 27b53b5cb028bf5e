package fluid

// reassign is the move that gives an installed lightpath its other role, or brings routes to one that is empty.
func (a *Annealer) reassign() bool {
	l := a.Plan.DrawInstalled(a.rng)
	if l == nil || (l.Lit() && l.Twin() == nil) {
		return false
	}
	if l.Lit() {
		gain := a.saving(a.findProspects(l.Role.Other(), l.A, l.B))
		if !a.withBonus(a.tuning.Promise*gain, func() bool { return a.rerouteClients(l) }) {
			return false
		}
		l = l.Twin()
	}
	if !l.Lit() && (l.Twin() == nil || !l.Twin().Lit()) {
		a.Plan.Prepay(l)
		a.fill(l, a.findProspects(l.Role, l.A, l.B))
	}
	return true
}
