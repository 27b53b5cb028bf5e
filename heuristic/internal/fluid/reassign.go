package fluid

// reassign is the move that brings routes to an installed lightpath in a role in which it has none.
// If that does not pay for a copy, it takes the routes of the other role off it.
func (a *Annealer) reassign() bool {
	l := a.Plan.DrawUnlit(a.rng)
	if l == nil {
		return false
	}
	a.Plan.Prepay(l)
	a.fill(l, a.findProspects(l.Role, l.A, l.B))
	if a.budget() >= 0 || !l.Clashes() {
		return true
	}
	return l.Twin().Due()+a.budget() > 0 && a.rerouteClients(l.Twin())
}
