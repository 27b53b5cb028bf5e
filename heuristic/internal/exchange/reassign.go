package exchange

// reassign is the move that offers an installed lightpath to the routes of a role in which it has none. Any others must leave it.
func (a *Annealer) reassign() bool {
	l := a.plan.DrawUnlit(a.rng)
	if l == nil {
		return false
	}
	twin := l.Twin()
	if twin != nil {
		a.evict(twin, 1)
		a.plan.Ban(twin)
	}
	if twin != nil && twin.Lit() { // with an LSP that may not move
		return false
	}
	a.offer(l)
	return true
}
