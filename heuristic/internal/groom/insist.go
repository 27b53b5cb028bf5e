package groom

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// Insist gives an LSP the legs that it lacks, whatever they cost. The terms must allow no ejections.
// Limits aside, it succeeds for every LSP that problem.New has accepted.
func (g *Groomer) Insist(d *plan.LSP) bool {
	mark := g.plan.Mark()
	if g.place(d) {
		return true
	}
	g.plan.Undo(mark)
	g.plan.DropLegs(d)
	return g.place(d) || g.placeAlone(d)
}

// placeAlone gives an LSP lightpaths of its own.
func (g *Groomer) placeAlone(d *plan.LSP) bool {
	pl, p := g.plan, g.plan.Ground(d)
	pl.DropLegs(d)
	if len(d.Fallback[working]) > 0 {
		g.fallBack(d)
		return true
	}
	if !d.Protected() {
		return g.placeDirect(d, nil)
	}
	lay := func(r plan.Role, paths plan.Paths) { pl.SetLeg(d, r, plan.Leg{pl.Add(r, paths)}) }
	pair := p.Pair(d.A, d.B)
	switch {
	case !pair.Found:
		return g.placeOnRelays(d)
	case d.DirectNeedsNoSpare():
		lay(working, plan.Paths{Route: pair.Paths[0], Backup: pair.Paths[1]})
	default:
		lay(working, plan.Paths{Route: pair.Paths[0]})
		lay(spare, plan.Paths{Route: pair.Paths[1]})
	}
	return true
}

// fallBack lays the lightpaths that were found for an LSP's class before the search.
func (g *Groomer) fallBack(d *plan.LSP) {
	for _, r := range plan.Roles {
		var leg plan.Leg
		for _, l := range d.Fallback[r] {
			leg = append(leg, g.plan.Add(r, plan.Paths{Route: l.Route, Backup: l.Backup}))
		}
		if d.A > d.B {
			slices.Reverse(leg)
		}
		g.plan.SetLeg(d, r, leg)
	}
}

// placeOnRelays serves ends that have no disjoint pair, by two chains of protected lightpaths.
func (g *Groomer) placeOnRelays(d *plan.LSP) bool {
	p := g.plan.Ground(d)
	chains, found := p.Relays(d.A, d.B)
	if !found {
		return false
	}
	for _, r := range plan.Roles {
		var leg plan.Leg
		for _, l := range p.Relayed(r, chains[r]) {
			leg = append(leg, g.plan.Add(r, plan.Paths{Route: l.Route, Backup: l.Backup}))
		}
		g.plan.SetLeg(d, r, leg)
	}
	return true
}
