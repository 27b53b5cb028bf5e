package fluid

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// penalise makes it dearer for the next lightpath to meet the partner of an LSP's route.
func (a *Annealer) penalise(d *plan.LSP, r plan.Role, loss float64) {
	if !a.p.Rules.DisjointFootprints {
		return
	}
	a.looks++
	for _, l := range d.Route(r.Other()) {
		for _, v := range l.Route.Nodes {
			if v != d.A && v != d.B {
				a.penalties[v] += loss
			}
		}
		if len(l.Route.Edges) == 1 { // a longer route's links are met only with its nodes
			a.penalties[a.p.LinkElement(l.Route.Edges[0])] += loss
		}
	}
}

// lay chooses the paths of a lightpath between u and v, and clears the penalties and the confines.
func (a *Annealer) lay(r plan.Role, u, v int, allowance plan.Allowance) (plan.Paths, bool) {
	noise := fibre.Noise{Size: a.tuning.Noise, Salt: a.rng.Uint64()}
	paths, found := a.fibres.Lay(&fibre.Request{Role: r, Penalties: a.penalties, Noise: noise, Obstacle: a.confines, Allowance: allowance}, u, v)
	clear(a.penalties)
	a.confines.Clear()
	return paths, found
}

// layFor is lay for a lightpath that is to take over the clients of another.
func (a *Annealer) layFor(old *plan.Lightpath, u, v int) (plan.Paths, bool) {
	var allowance plan.Allowance
	for _, c := range old.Clients() {
		a.penalise(c.LSP, c.Role, a.share(c.LSP)*old.Price)
		a.confines.Confine(c.Subnetwork)
		if c.Timed && old.Other(u) == v {
			allowance = allowance.And(c.InPlaceOf(c.Role, plan.Route{old}))
		}
	}
	if a.p.Timed && old.Other(u) != v { // it is to be no more of a detour than the old one
		detour := old.Km - a.p.Distances(old.A)[old.B]
		allowance = plan.Allowance{Limited: true, Km: (a.p.Distances(u)[v] + detour) * (1 + 1e-9), SwitchedKm: math.Inf(1)}
	}
	return a.lay(old.Role, u, v, allowance)
}

// offer adds a lightpath that the move's routes treat as paid for.
func (a *Annealer) offer(r plan.Role, paths plan.Paths) *plan.Lightpath {
	l := a.Plan.Add(r, paths)
	a.Plan.Prepay(l)
	return l
}

// splice puts a lightpath in place of the hops between its ends, if the LSP's other route allows it.
func (a *Annealer) splice(c plan.Client, l *plan.Lightpath) bool {
	d, r := c.LSP, c.Role
	first, last, passes := d.Stretch(r, l.A, l.B)
	old := d.Route(r)
	if !passes || !d.InPlaceOf(r, old[first:last]).Allows(l.Km, l.Detour) {
		return false
	}
	a.route = append(a.route[:0], old[:first]...)
	a.route = append(a.route, l)
	a.route = append(a.route, old[last:]...)
	mark := a.Plan.Mark()
	if r == working && !d.NeedsSpareWith(len(a.route)) {
		a.Plan.DropRoute(d, spare)
	}
	a.obstacle.SetFor(d, r)
	if !a.obstacle.Allows(l, l.B) {
		a.Plan.Undo(mark)
		return false
	}
	a.Plan.SetRoute(d, r, a.route)
	return a.keepIfTimely(d, mark)
}

// keepIfTimely undoes the move back to a point if an LSP now breaks a limit on delay.
func (a *Annealer) keepIfTimely(d *plan.LSP, mark plan.Mark) bool {
	timely := a.Plan.Timely(d)
	if !timely {
		a.Plan.Undo(mark)
	}
	return timely
}
