// Package fluid chooses the lightpaths of both layers for many small LSPs.
//
// Where one LSP fills a few percent of a lightpath, no move of one LSP changes the
// topology, and hard capacities block the moves of many. So capacity is relaxed to a
// congestion charge that steepens as the run goes on, and simulated annealing opens,
// closes and moves whole lightpaths. It begins on a weighted sample of the LSPs.
//
// The result is a fluid plan: a lightpath may be a little overloaded, and an LSP may lack a route.
package fluid

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

const (
	working = plan.Working
	spare   = plan.Spare
)

// The charge's first steepness is near the least that it can have. The price of overload, in
// lightpath prices per capacity, rises from one that bars nothing to one that bars nearly all.
const (
	gentlest                    = 1.5
	cheapOverload, dearOverload = 0.3, 100
)

// Annealer anneals one fluid plan.
type Annealer struct {
	Plan *plan.Plan
	// Pressure is as for Plan.AdaptShadowPrices.
	Pressure float64

	p         *problem.Problem
	tuning    *tuning.Values
	rng       *rand.Rand
	router    *routeFinder
	fibres    *fibre.Finder
	obstacle  *obstacle.Obstacle
	confines  *obstacle.Obstacle // the subnetworks of a new lightpath's clients
	sample    sample
	meanShare float64

	temperature float64
	ceiling     float64 // the objective above which the current move is lost

	evacuees  []plan.Client
	shortcuts []shortcut
	route     plan.Route
	penalties []float64 // per node and link: what a new lightpath's clients lose if it touches that
}

// New returns an annealer without routes. Annealers with the same phase, from 0 to 1, take the same samples.
func New(p *problem.Problem, t *tuning.Values, rng *rand.Rand, phase float64) *Annealer {
	pl := plan.NewFluid(p, t.Fluid.Pooled, plan.NewCharge(gentlest, 0))
	a := &Annealer{
		Plan: pl, p: p, tuning: t, rng: rng, fibres: fibre.New(pl), obstacle: obstacle.New(p), confines: obstacle.New(p),
		sample: newSample(p, phase), meanShare: p.MeanShare(), penalties: make([]float64, p.Elements()),
	}
	a.router = newRouteFinder(pl, a.fibres, t)
	return a
}

func geometric(first, last, at float64) float64 { return first * math.Pow(last/first, at) }

// Enter sets the schedules' values for a point of the run, from 0 to 1, and returns the LSPs that join the sample.
func (a *Annealer) Enter(at float64) (newcomers []*plan.LSP) {
	t := &a.tuning.Fluid
	a.temperature = geometric(float64(t.Hot), float64(t.Cold), at) * a.Plan.Scale()
	a.Plan.Penalties.Excess = geometric(0.1, 10, at) * a.Plan.Scale()
	packing := float64(t.Packing)
	overloadPrice, grain := 0.0, 0.0
	if at < packing {
		grain = geometric(float64(t.Grain), a.meanShare/2, at/packing)
	} else {
		overloadPrice = geometric(cheapOverload, dearOverload, (at-packing)/(1-packing))
	}
	steepness := geometric(gentlest, float64(t.Steepness), math.Pow(at, float64(t.Delay)))
	if a.p.Optical() {
		a.Plan.AdaptShadowPrices(a.Pressure)
	}
	return a.sample.refine(a.Plan, grain, plan.NewCharge(steepness, overloadPrice))
}

// Admit routes a newcomer, if it can.
func (a *Annealer) Admit(d *plan.LSP) { a.try(math.Inf(1), func() bool { return a.place(d) }) }

// JoinHops turns the first routes, whose lightpaths have one link each, into something that is quick to search.
func (a *Annealer) JoinHops(ctx context.Context) {
	for range a.tuning.Fluid.Joins * len(a.sample.members) {
		if ctx.Err() != nil {
			return
		}
		a.try(0, a.openShortcut)
	}
}

// Step tries one change of the topology, and then lets some LSPs adapt.
func (a *Annealer) Step() {
	moves := [...]func() bool{a.openShortcut, a.openShortcut, a.closeLightpath, a.moveEnd, a.rerouteLightpath}
	a.try(a.allowance(), moves[a.rng.IntN(len(moves))])
	for range a.tuning.Fluid.Reroutes {
		a.try(0, a.rerouteLSP)
	}
}

// allowance draws the rise of the objective that the Metropolis rule accepts.
func (a *Annealer) allowance() float64 { return a.temperature * a.rng.ExpFloat64() }

// try keeps a move that raises the objective by at most an allowance.
func (a *Annealer) try(allowance float64, move func() bool) {
	a.ceiling = a.Plan.Objective() + allowance
	if move() && a.budget() >= 0 {
		a.Plan.Commit()
	} else {
		a.Plan.Rollback()
	}
}

// budget is how much the current move may still spend.
func (a *Annealer) budget() float64 { return a.ceiling - a.Plan.Objective() }

// share returns the part of a typical lightpath that an LSP weighs.
func (a *Annealer) share(d *plan.LSP) float64 { return float64(d.Bandwidth) / float64(a.p.Typical) }
