package exchange

// reassign is the move that gives an installed lightpath its other role, or brings routes to one that is empty.
func (a *Annealer) reassign() bool {
	l := a.plan.DrawInstalled(a.rng)
	if l != nil && l.Lit() && l.Twin() != nil {
		a.evict(l, 1)
		a.plan.Ban(l)
		l = l.Twin()
	}
	if l == nil || l.Lit() || (l.Twin() != nil && l.Twin().Lit()) {
		return false
	}
	a.offer(l)
	return true
}
