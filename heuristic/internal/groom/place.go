package groom

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
)

const (
	working = plan.Working
	spare   = plan.Spare
)

var unlimited = math.Inf(1)

// place gives an LSP the routes that it lacks. If it fails, the caller undoes what it did.
func (g *Groomer) place(d *plan.LSP) bool {
	switch {
	case g.goHome(d):
		return true
	case d.Has(working):
		return g.protect(d)
	case d.DirectNeedsNoSpare():
		return g.placeDirectOrProtected(d)
	}
	return g.placeAnyHops(d)
}

// goHome mostly puts an LSP back on its routes of the starting plan, if they have room.
func (g *Groomer) goHome(d *plan.LSP) bool {
	if d.Home() == nil || g.rng.Float64() < float64(g.plan.Tuning.Routing.Roaming) {
		return false
	}
	mark := g.plan.Mark()
	for _, r := range plan.Roles {
		route := d.Home()[r]
		g.plan.SetRoute(d, r, route)
		if !d.Fits(r) || slices.ContainsFunc(route, (*plan.Lightpath).Banned) {
			g.plan.Undo(mark)
			return false
		}
	}
	return true
}

// placeAnyHops serves an LSP whose protection does not depend on the number of hops.
func (g *Groomer) placeAnyHops(d *plan.LSP) bool {
	mark, fresh := g.plan.Mark(), d.Protected() && !d.Has(spare)
	g.obstacle.SetFor(d, working)
	if fresh && g.terms.Paired {
		g.obstacle.KeepFree(g.plan, d, g.rng.IntN(2))
	}
	if !g.findRoute(d, working, unlimited) {
		return false
	}
	if g.protect(d) {
		return true
	}
	if !fresh || !g.mayOpen(spare) {
		return false
	}
	g.plan.Undo(mark)
	g.obstacle.KeepFree(g.plan, d, 1)
	return g.findRoute(d, working, unlimited) && g.protect(d)
}

// placeDirectOrProtected weighs one working hop, which needs no spare route, against several hops with their spare route.
func (g *Groomer) placeDirectOrProtected(d *plan.LSP) bool {
	g.obstacle.Clear()
	g.obstacle.Confine(d.Subnetwork)
	request := g.request(d, working, unlimited)
	direct := g.router.Direct(&request)
	limit := (direct.Price - g.terms.Surcharge*direct.Saving) * (1 - 1e-9)
	mark := g.plan.Mark()
	g.obstacle.SetFor(d, working)
	routed := g.findRoute(d, working, limit)
	if routed && g.protect(d) {
		return true
	}
	g.plan.Undo(mark)
	// A move can afford to fall into a trap; a construction would be left with a lightpath for each LSP.
	if routed && g.terms.Ceiling == unlimited && !d.Has(spare) {
		g.obstacle.KeepFree(g.plan, d, 1)
		if g.findRoute(d, working, limit) && g.protect(d) {
			return true
		}
		g.plan.Undo(mark)
	}
	return direct.Price < unlimited && g.placeDirect(d, direct.Lightpath)
}

// placeDirect puts an LSP on one working lightpath, or on a new one if that is nil.
func (g *Groomer) placeDirect(d *plan.LSP, l *plan.Lightpath) bool {
	g.plan.DropRoute(d, spare)
	if l == nil {
		g.obstacle.SetFor(d, working)
		paths, found := g.fibres.Lay(&fibre.Request{Role: working, Obstacle: g.obstacle, Noise: g.terms.Style.Noise, Allowance: d.Allowance(working)}, d.A, d.B)
		if !found {
			return false
		}
		l = g.plan.Add(working, paths)
	}
	return g.ride(d, working, plan.Route{l}) && g.plan.Timely(d)
}

// protect gives an LSP with a working route the spare route that it needs, if any.
func (g *Groomer) protect(d *plan.LSP) bool {
	if d.NeedsSpare() && d.Has(spare) && d.Fits(spare) && g.plan.Timely(d) {
		return true
	}
	g.plan.DropRoute(d, spare)
	if !d.NeedsSpare() {
		return true
	}
	g.obstacle.SetFor(d, spare)
	return g.findRoute(d, spare, unlimited)
}

// mayOpen reports whether a new lightpath is allowed, and could pay.
func (g *Groomer) mayOpen(r plan.Role) bool {
	return !g.sparing && g.plan.Problem.Offered == nil && g.budget() >= g.plan.Nominal(r).Least
}

func (g *Groomer) request(d *plan.LSP, r plan.Role, limit float64) routing.Request {
	return routing.Request{
		LSP: d, Role: r, Obstacle: g.obstacle, Style: g.terms.Style, Limit: limit,
		MayOpen: g.mayOpen(r), MayEject: g.terms.Ejections > 0, Budget: g.budget(), Late: g.terms.Late,
	}
}

// findRoute finds and takes the cheapest route below limit that avoids the obstacle.
func (g *Groomer) findRoute(d *plan.LSP, r plan.Role, limit float64) bool {
	request := g.request(d, r, limit)
	hops := g.router.Find(&request)
	g.route = g.route[:0]
	slack := d.Allowance(r)
	for i := 0; slack.Limited && i < len(hops); i++ {
		slack = slack.Less(hops[i].Km(g.plan))
	}
	for _, hop := range hops {
		l := hop.Lightpath
		if l == nil {
			l = g.open(r, hop, slack)
		}
		if l == nil {
			return false
		}
		g.route = append(g.route, l)
	}
	if hops == nil || !g.ride(d, r, g.route) {
		return false
	}
	if r == working && !g.plan.Timely(d) { // a spare route that was kept may now be switched
		g.plan.DropRoute(d, spare)
	}
	return g.plan.Timely(d)
}

// open adds the new lightpath of a hop. It returns nil if that has no backup, or meets the obstacle with both its paths.
// slack is what its route leaves of its allowance.
func (g *Groomer) open(r plan.Role, hop routing.Hop, slack plan.Allowance) *plan.Lightpath {
	request := fibre.Request{Role: r, Obstacle: g.obstacle, Noise: g.terms.Style.Noise}
	if slack.Limited {
		request.Allowance = slack.Less(-hop.Km(g.plan))
	}
	paths, found := g.fibres.Complete(&request, hop.Fibres)
	if !found {
		return nil
	}
	l := g.plan.Add(r, paths)
	if !g.obstacle.Allows(l, hop.To) {
		return nil
	}
	return l
}
