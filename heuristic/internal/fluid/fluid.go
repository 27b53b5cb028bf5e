// Package fluid designs the lightpaths of both layers for many small LSPs.
//
// Where one LSP fills a few percent of a lightpath, no move of one LSP changes the
// topology, and hard capacities block the moves of many. So capacity is relaxed to a
// congestion charge that steepens as the run goes on, and simulated annealing opens,
// closes and moves whole lightpaths. It begins on a weighted sample of the LSPs.
//
// The result is a draft: a lightpath may be a little overloaded, and an LSP may lack a route.
package fluid

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/internal/problem"
)

type role = problem.Role

const (
	working = problem.Working
	spare   = problem.Spare
)

// Suits reports whether a problem is of the kind that Design is made for.
func Suits(p *problem.Problem) bool {
	const (
		largestMeanShare = 0.06 // of a lightpath
		fewestLSPs       = 100
		fewestNodes      = 20  // below it, branch exchange does as well
		mostNodes        = 400 // the route finder keeps a table per destination
	)
	count := len(p.Demands)
	small := p.Instance.TotalGbps() <= largestMeanShare*p.Instance.CapacityGbps*float64(count)
	limited := p.Limits.InterfacesPerRouter+p.Limits.LightpathsPerPair+p.Limits.WavelengthsPerLink > 0
	sized := count >= fewestLSPs && p.Nodes() >= fewestNodes && p.Nodes() <= mostNodes
	return small && sized && !limited && !p.Shared
}

// annealer changes a network by moves.
type annealer struct {
	*network
	rng    *rand.Rand
	routes *routeFinder
	fibres *fibreFinder
	sample []*flow // the flows that are being planned

	temperature float64
	ceiling     float64 // the objective above which the current move is lost

	evacuees  []*flow
	shortcuts []shortcut
	chain     []*lightpath
}

// Design anneals until progress, which is told the number of moves so far, reaches 1, or until ctx ends.
func Design(ctx context.Context, p *problem.Problem, rng *rand.Rand, progress func(moves int) float64) *problem.Design {
	const stages = 100
	a := newAnnealer(p, rng)
	a.enterStage(ctx, 0)
	a.joinHops(ctx)
	for moves, stage := 0, 0; stage < stages && ctx.Err() == nil; moves++ {
		a.step()
		now := int(stages * min(1, progress(moves)))
		if now > stage {
			stage = now
			a.enterStage(ctx, float64(stage)/stages)
		}
	}
	return a.design()
}

func newAnnealer(p *problem.Problem, rng *rand.Rand) *annealer {
	n := newNetwork(p)
	a := &annealer{network: n, rng: rng, fibres: newFibreFinder(n, rng)}
	a.routes = newRouteFinder(n, a.fibres.oneLinkLightpaths())
	a.drawPriorities()
	return a
}

// enterStage sets the schedules' values for a point of the run, and routes the flows that join the sample.
func (a *annealer) enterStage(ctx context.Context, at float64) {
	const typicalHops = 3
	t := a.tuning
	a.temperature = t.temperature.at(at) * a.nominalPrice(working, typicalHops, typicalHops)
	a.charge = newCharge(t.steepness.at(math.Pow(at, t.steepnessDelay)))
	if at > t.overloadFrom {
		a.overloadPrice = t.overloadPrice.at((at - t.overloadFrom) / (1 - t.overloadFrom))
	}
	grain := 0.0
	if at < t.sampleUntil {
		grain = t.grain.at(at / t.sampleUntil)
	}
	newcomers := a.resample(grain)
	a.reprice()
	a.ceiling = math.Inf(1)
	for _, f := range newcomers {
		if ctx.Err() != nil {
			return
		}
		if a.place(f) {
			a.sample = append(a.sample, f)
		} else {
			a.undo(0)
		}
		a.commit()
	}
}

// joinHops turns the first routes, whose lightpaths have one link each, into something that is quick to search.
func (a *annealer) joinHops(ctx context.Context) {
	for range a.tuning.joins * len(a.sample) {
		if ctx.Err() != nil {
			return
		}
		a.try(0, a.openShortcut)
	}
}

// step tries one change of the topology, and then lets some flows adapt.
func (a *annealer) step() {
	if len(a.sample) == 0 {
		return
	}
	moves := [...]func() bool{a.openShortcut, a.openShortcut, a.closeLightpath, a.moveEnd, a.relay}
	a.try(a.temperature, moves[a.rng.IntN(len(moves))])
	for range a.tuning.reroutes {
		a.try(0, a.rerouteFlow)
	}
}

// try keeps a move by the Metropolis rule. The threshold is drawn first, so that a lost move can stop half way.
func (a *annealer) try(temperature float64, move func() bool) {
	a.ceiling = a.objective + temperature*a.rng.ExpFloat64()
	if !move() || a.objective > a.ceiling {
		a.undo(0)
	}
	a.commit()
}
