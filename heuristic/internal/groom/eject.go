package groom

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// ride sets a leg, and pushes other LSPs off where it does not fit.
func (g *Groomer) ride(d *plan.LSP, r plan.Role, leg plan.Leg) bool {
	g.plan.SetLeg(d, r, leg)
	for _, l := range d.Leg(r) {
		for l.RoomFor(d) < 0 {
			victim := g.chooseVictim(l, d)
			if victim == nil {
				return false
			}
			g.terms.Ejections--
			g.Unseat(victim, r)
		}
	}
	return true
}

// chooseVictim picks a rider that is not much larger than the room that a newcomer needs.
// It spares those that this move has just placed, so that two LSPs do not take turns.
func (g *Groomer) chooseVictim(l *plan.Lightpath, newcomer *plan.LSP) (victim *plan.LSP) {
	const recent, reprieve = 16, 10
	need, least := -l.RoomFor(newcomer), math.Inf(1)
	justPlaced := g.queue[max(0, g.placed-recent):g.placed]
	for _, d := range l.Riders() {
		if d == newcomer || d.Frozen() || !l.Crowds(d, newcomer) {
			continue
		}
		score := float64(max(d.Bandwidth, need)) * (1 + g.rng.Float64())
		if slices.ContainsFunc(justPlaced, func(w waiting) bool { return w.lsp == d }) {
			score *= reprieve
		}
		if score < least {
			victim, least = d, score
		}
	}
	return victim
}
