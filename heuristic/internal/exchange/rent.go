package exchange

import (
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// changeRent is the move that gives up a rented link, or rents one, with all the lightpaths that this concerns.
func (a *Annealer) changeRent() bool {
	links := a.plan.ForRent()
	e := links[a.rng.IntN(len(links))]
	if a.plan.InUse(e) {
		return a.vacateLink(e)
	}
	a.plan.PrepayLink(e)
	for _, l := range a.lightpathsThat(func(l *plan.Lightpath) bool { return a.shortens(e, l) }) {
		if l.Lit() {
			a.relay(l)
		}
	}
	return a.plan.InUse(e)
}

// vacateLink lays each lightpath on a link around it. Where the other routes of its LSPs leave no way round, those LSPs begin again.
func (a *Annealer) vacateLink(e int) bool {
	crosses := func(l *plan.Lightpath) bool { return l.Crosses(e) }
	a.plan.BanLink(e)
	for _, l := range a.lightpathsThat(crosses) {
		if l.Lit() {
			a.relay(l)
		}
	}
	for _, l := range a.lightpathsThat(crosses) {
		a.clients = append(a.clients[:0], l.Clients()...)
		for _, c := range a.clients {
			a.groomer.Remove(c.LSP, plan.Spare)
			a.groomer.Remove(c.LSP, plan.Working)
		}
	}
	for l := range a.plan.Lightpaths {
		if crosses(l) {
			a.plan.Ban(l)
		}
	}
	return !a.plan.InUse(e)
}

// shortens reports whether link e could take a link off one of a lightpath's paths.
func (a *Annealer) shortens(e int, l *plan.Lightpath) bool {
	p := a.plan.Problem
	u, v := p.Graph.Ends(e)
	fromU, fromV := p.Hops(u), p.Hops(v)
	through := 1 + int(min(fromU[l.A]+fromV[l.B], fromV[l.A]+fromU[l.B]))
	return through < max(len(l.Route.Edges), len(l.Backup.Edges))
}

// lightpathsThat returns the lit ones that pass a test. The list is valid until the next call.
func (a *Annealer) lightpathsThat(test func(*plan.Lightpath) bool) []*plan.Lightpath {
	const perLook = 8
	seen := 0
	a.lightpaths = a.lightpaths[:0]
	for l := range a.plan.Lightpaths {
		seen++
		if l.Lit() && test(l) {
			a.lightpaths = append(a.lightpaths, l)
		}
	}
	a.looks += seen / perLook
	return a.lightpaths
}
