package groom

import (
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// ForcePlace gives an LSP the routes that it lacks, whatever they cost. The terms must allow no ejections.
// Limits aside, it succeeds for every LSP that problem.New has accepted, unless only installed lightpaths reach its ends.
func (g *Groomer) ForcePlace(d *plan.LSP) bool {
	if g.plan.Problem.Offered != nil {
		return g.placeOnInstalled(d) || g.placeAsOffered(d)
	}
	return g.placeOnInstalled(d) || g.plan.Thriftily(func() bool { return g.placeOrBeginAgain(d) }) || g.placeAlone(d)
}

// placeOnInstalled opens no lightpath. So if the installed ones suffice, even a first plan is likely to buy nothing.
func (g *Groomer) placeOnInstalled(d *plan.LSP) bool {
	if len(g.plan.Problem.Installed) == 0 {
		return false
	}
	mark := g.plan.Mark()
	g.sparing = true
	placed := g.place(d)
	g.sparing = false
	if !placed {
		g.plan.Undo(mark)
	}
	return placed
}

// placeOrBeginAgain drops the route that an LSP has, if that leaves no other.
func (g *Groomer) placeOrBeginAgain(d *plan.LSP) bool {
	mark := g.plan.Mark()
	if g.place(d) {
		return true
	}
	g.plan.Undo(mark)
	g.plan.DropRoutes(d)
	return g.place(d)
}

// placeAlone gives an LSP lightpaths of its own.
func (g *Groomer) placeAlone(d *plan.LSP) bool {
	pl := g.plan
	pl.DropRoutes(d)
	if !d.Protected() && len(d.Fallback[working]) == 0 {
		return g.placeDirect(d, nil)
	}
	router, found := pl.Problem.OwnRoutes(&pl.Problem.Demands[d.Index])
	if !found {
		return false
	}
	for _, r := range plan.Roles {
		var route plan.Route
		for _, l := range router[r] {
			route = append(route, pl.Add(r, plan.Paths{Route: l.Route, Backup: l.Backup}))
		}
		pl.SetRoute(d, r, route)
	}
	return true
}
