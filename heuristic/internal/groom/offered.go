package groom

import (
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// placeAsOffered gives an LSP its routes in the plan whose lightpaths are on offer. Those that it pushes off find other
// routes, or take theirs in that plan too. All fit there together, so this comes to an end.
func (g *Groomer) placeAsOffered(d *plan.LSP) bool {
	pushed, fits := g.takeOfferedRoutes(d, nil)
	for fits && len(pushed) > 0 {
		next := pushed[len(pushed)-1]
		pushed = pushed[:len(pushed)-1]
		if !g.placeOnInstalled(next) {
			pushed, fits = g.takeOfferedRoutes(next, pushed)
		}
	}
	return fits
}

// takeOfferedRoutes appends the LSPs that must make room to a list.
func (g *Groomer) takeOfferedRoutes(d *plan.LSP, pushed []*plan.LSP) (_ []*plan.LSP, fits bool) {
	for _, r := range plan.Roles {
		g.plan.SetRoute(d, r, g.plan.OfferedRoute(d, r))
	}
	for _, r := range plan.Roles {
		newcomer := plan.Client{LSP: d, Role: r}
		for _, l := range d.Route(r) {
			for l.ResidualFor(newcomer) < 0 {
				at := slices.IndexFunc(l.Clients(), func(c plan.Client) bool { return l.Competes(c, newcomer, 0) && !g.isAsOffered(c.LSP) })
				if at < 0 {
					return pushed, false
				}
				victim := l.Clients()[at].LSP
				g.plan.DropRoutes(victim)
				pushed = append(pushed, victim)
			}
		}
	}
	return pushed, true
}

func (g *Groomer) isAsOffered(d *plan.LSP) bool {
	return slices.Equal(d.Route(working), g.plan.OfferedRoute(d, working)) && slices.Equal(d.Route(spare), g.plan.OfferedRoute(d, spare))
}
