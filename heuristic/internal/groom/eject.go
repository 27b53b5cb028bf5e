package groom

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/load"
)

// ride sets a route, and pushes other LSPs off where it does not fit, or where the move cannot afford a higher rate.
func (g *Groomer) ride(d *plan.LSP, r plan.Role, route plan.Route) bool {
	newcomer := plan.Client{LSP: d, Role: r}
	g.unpaid = g.unpaid[:0]
	for _, l := range route {
		unpaid := load.Units(0)
		if g.terms.Ejections > 0 && l.Headroom() > 0 && l.Lit() && l.UpgradeFor(newcomer) > g.budget() {
			unpaid = l.Headroom()
		}
		g.unpaid = append(g.unpaid, unpaid)
	}
	g.plan.SetRoute(d, r, route)
	for hop, l := range d.Route(r) {
		for l.ResidualFor(newcomer) < g.unpaid[hop] {
			victim := g.chooseVictim(l, newcomer, g.unpaid[hop])
			if victim.LSP == nil {
				return false
			}
			g.terms.Ejections--
			g.Remove(victim.LSP, victim.Role)
		}
	}
	return true
}

// chooseVictim picks a client that is not much larger than the capacity that a newcomer needs.
// It spares those that this move has just placed, so that two LSPs do not take turns.
func (g *Groomer) chooseVictim(l *plan.Lightpath, newcomer plan.Client, unpaid load.Units) (victim plan.Client) {
	recent, reprieve := g.plan.Tuning.Routing.Recent, g.plan.Tuning.Routing.Reprieve
	need, least := unpaid-l.ResidualFor(newcomer), math.Inf(1)
	justPlaced := g.queue[max(0, g.placed-recent):g.placed]
	for _, d := range l.Clients() {
		if d == newcomer || d.Frozen() || !l.Competes(d, newcomer, unpaid) {
			continue
		}
		score := float64(max(d.Bandwidth, need)) * (1 + g.rng.Float64())
		if slices.ContainsFunc(justPlaced, func(w waiting) bool { return w.lsp == d.LSP }) {
			score *= reprieve
		}
		if score < least {
			victim, least = d, score
		}
	}
	return victim
}
