package fluid

import (
	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// toll makes it dearer for the next lightpath to meet the partner of an LSP's leg.
func (a *Drafter) toll(d *plan.LSP, r plan.Role, loss float64) {
	if !a.p.Rules.DisjointFootprints {
		return
	}
	for _, l := range d.Leg(r.Other()) {
		for _, v := range l.Route.Nodes {
			if v != d.A && v != d.B {
				a.tolls[v] += loss
			}
		}
		if len(l.Route.Edges) == 1 { // a longer route's links are met only with its nodes
			a.tolls[a.p.LinkElement(l.Route.Edges[0])] += loss
		}
	}
}

// lay chooses the paths of a lightpath between u and v, and clears the tolls.
func (a *Drafter) lay(r plan.Role, u, v int) (plan.Paths, bool) {
	noise := fibre.Noise{Size: 1, Salt: a.rng.Uint64()}
	paths, found := a.fibres.Lay(&fibre.Request{Role: r, Tolls: a.tolls, Noise: noise}, u, v)
	clear(a.tolls)
	return paths, found
}

// layFor is lay for a lightpath that is to take over the riders of another.
func (a *Drafter) layFor(old *plan.Lightpath, u, v int) (plan.Paths, bool) {
	for _, d := range old.Riders() {
		a.toll(d, old.Role, a.share(d)*old.Price)
	}
	return a.lay(old.Role, u, v)
}

// offer adds a lightpath that the move's routes treat as paid for.
func (a *Drafter) offer(r plan.Role, paths plan.Paths) *plan.Lightpath {
	l := a.Plan.Add(r, paths)
	a.Plan.Prepay(l)
	return l
}

// splice puts a lightpath in place of the hops between its ends, if the LSP's other leg allows it.
func (a *Drafter) splice(d *plan.LSP, l *plan.Lightpath) bool {
	first, last, passes := d.Stretch(l.Role, l.A, l.B)
	if !passes {
		return false
	}
	old := d.Leg(l.Role)
	a.leg = append(a.leg[:0], old[:first]...)
	a.leg = append(a.leg, l)
	a.leg = append(a.leg, old[last:]...)
	if l.Role == working && !d.NeedsSpareWith(len(a.leg)) {
		a.Plan.DropLeg(d, spare)
	}
	a.obstacle.SetFor(d, l.Role)
	if !a.obstacle.Allows(l, l.B) {
		return false
	}
	a.Plan.SetLeg(d, l.Role, a.leg)
	return true
}
