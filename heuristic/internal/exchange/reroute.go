package exchange

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// rerouteLightpath is the move that lays a lightpath along other fibres, and keeps its clients on it.
func (a *Annealer) rerouteLightpath() bool { return a.relay(a.pickLightpath(1)) }

// relay does that for one lightpath. It reports false if it has left it as it was.
func (a *Annealer) relay(l *plan.Lightpath) bool {
	if l.Laid() || slices.ContainsFunc(l.Clients(), plan.Client.Frozen) {
		return false
	}
	request := a.requestFor(l, a.noise)
	var paths plan.Paths
	found := false
	a.plan.Without(l, func() { paths, found = a.fibres.Lay(&request, l.A, l.B) })
	return found && a.transfer(l, paths)
}

// requestFor asks for a lightpath that suits all clients of another.
func (a *Annealer) requestFor(l *plan.Lightpath, noise fibre.Noise) fibre.Request {
	a.obstacle.Clear()
	a.failures = a.failures[:0]
	a.looks += len(l.Clients()) / 2
	var allowance plan.Allowance
	for _, c := range l.Clients() {
		a.partner.SetFor(c.LSP, c.Role)
		a.obstacle.Add(a.partner)
		allowance = allowance.And(c.InPlaceOf(c.Role, plan.Route{l}))
		if l.Role == plan.Spare {
			a.failures = append(a.failures, c.Down()...)
		}
	}
	return fibre.Request{Role: l.Role, Obstacle: a.obstacle, Failures: a.failures, Noise: noise, Allowance: allowance}
}

// transfer moves the clients of a lightpath to a new one, and removes the other routes that then break a rule.
// It reports false if that would be no different.
func (a *Annealer) transfer(old *plan.Lightpath, paths plan.Paths) bool {
	if old.Same(&paths) && a.plan.NewRate == nil {
		return false
	}
	fresh := a.plan.Add(old.Role, paths)
	a.clients = append(a.clients[:0], old.Clients()...)
	for _, c := range a.clients {
		a.route = append(a.route[:0], c.Route(c.Role)...)
		a.route[slices.Index(a.route, old)] = fresh
		a.plan.SetRoute(c.LSP, c.Role, a.route)
	}
	a.plan.Ban(old)
	for _, c := range a.clients {
		d, r := c.LSP, c.Role
		switch {
		case !a.plan.Timely(d):
			a.groomer.Remove(d, plan.Working)
			a.plan.DropRoute(d, plan.Spare)
		case r == plan.Working && fresh.Capacity < old.Capacity && fresh.ResidualFor(c) < 0:
			a.groomer.Remove(d, r)
		case !a.partner.Disjoint(d):
			a.groomer.Remove(d, r.Other())
		case !d.Fits(plan.Spare):
			a.groomer.Remove(d, plan.Spare)
		}
	}
	return true
}
