package exchange

import (
	"context"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/groom"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// Shorten takes fibre out of a valid plan at no cost, until it finds no more or ctx ends.
// It leaves alone the lightpaths that it would be a change to move.
func (a *Annealer) Shorten(ctx context.Context) {
	const coldMoves = 1000                  // these choose among equally cheap ways to groom
	a.plan.Penalties.Excess = a.plan.Cost() // no saving is worth exceeding a limit
	a.shortenLightpaths(ctx)
	if a.plan.Restraints() != plan.Unrestrained() {
		return
	}
	late := func() bool { return ctx.Err() != nil }
	for moves := 0; moves < coldMoves && !late(); moves++ {
		a.Step(Conditions{Diversify: a.tuning.Diversify, Late: late})
	}
	a.shortenLightpaths(ctx)
}

func (a *Annealer) shortenLightpaths(ctx context.Context) {
	for _, l := range slices.Collect(a.plan.Lightpaths) {
		if ctx.Err() != nil {
			return
		}
		a.shorten(l)
	}
}

// shorten lays a lightpath along other paths, if they are shorter and cost no more.
func (a *Annealer) shorten(l *plan.Lightpath) {
	if !l.Lit() || l.Pinned() || slices.ContainsFunc(l.Clients(), plan.Client.Frozen) {
		return
	}
	request := a.requestFor(l, fibre.Noise{})
	var paths plan.Paths
	found := false
	a.plan.Without(l, func() { paths, found = a.fibres.Shorter(&request, l.Paths) })
	if !found {
		return
	}
	objective, length := a.plan.Objective(), a.plan.Length()
	a.groomer.Begin(groom.Terms{Ceiling: objective + plan.Rounding(objective)})
	if a.transfer(l, paths) && a.groomer.Finish() && a.plan.Length() < length {
		a.plan.Commit()
	} else {
		a.plan.Rollback()
	}
}
