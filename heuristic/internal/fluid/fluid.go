// Package fluid is the coarse part of a round, which chooses the lightpaths.
//
// No move of one LSP changes the topology much, and hard capacities block the moves of many.
// So capacity is relaxed to a congestion charge that steepens as the round goes on, and simulated
// annealing opens, closes and moves whole lightpaths. It begins on a weighted sample of the LSPs.
//
// The result is a fluid plan: a lightpath may be a little overloaded, and an LSP may lack a route.
package fluid

import (
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/rota"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

const (
	working = plan.Working
	spare   = plan.Spare
)

// Annealer anneals one fluid plan after another.
type Annealer struct {
	Plan *plan.Plan
	// Pressure is as for Plan.AdaptShadowPrices.
	Pressure float64

	p        *problem.Problem
	tuning   *tuning.Fluid
	rng      *rand.Rand
	router   *routeFinder
	fibres   *fibre.Finder
	obstacle *obstacle.Obstacle
	confines *obstacle.Obstacle // the subnetworks of a new lightpath's clients
	sample   sample
	// meanShare and size are the problem's MeanShare and TypicalShare.
	meanShare, size float64
	moves           []func() bool
	rota            rota.Rota
	// looks counts the routes that moves have looked at.
	looks int

	warmth      float64 // the factor on all temperatures
	temperature float64
	ceiling     float64 // the objective above which the current move is lost

	evacuees  []plan.Client
	prospects []prospect
	route     plan.Route
	penalties []float64 // per node and link: what a new lightpath's clients lose if it touches that
}

// New returns an annealer without routes.
func New(p *problem.Problem, t *tuning.Values, rng *rand.Rand) *Annealer {
	pl := plan.NewFluid(p, t)
	a := &Annealer{
		Plan: pl, p: p, tuning: &t.Fluid, rng: rng, fibres: fibre.New(pl), obstacle: obstacle.New(p), confines: obstacle.New(p),
		sample: newSample(p), meanShare: p.MeanShare(), size: p.TypicalShare(), penalties: make([]float64, p.Elements()),
	}
	a.router = newRouteFinder(pl, a.fibres)
	work := t.Fluid.Work
	if !p.Rules.DisjointFootprints && !p.Shared && !p.Limited() && !p.Optical() && !p.Timed && !p.Confines && !p.Rents {
		work.Relay = 0 // the shortest paths are the best
	}
	if len(pl.ForRent()) == 0 {
		work.Rent = 0
	}
	if len(p.Installed) == 0 {
		work.Reassign = 0
	}
	if p.Offered != nil {
		work.Open, work.MoveEnd, work.Relay, work.Rent = 0, 0, 0, 0
	}
	a.moves = []func() bool{a.rerouteLSP, a.openShortcut, a.closeLightpath, a.moveEnd, a.rerouteLightpath, a.vacateLink, a.reassign}
	a.rota = rota.New(work.Reroute, work.Open, work.Close, work.MoveEnd, work.Relay, work.Rent, work.Reassign)
	return a
}

// Melt begins again, with the routes that the coarsest sample has in a whole plan. It is to get about so many moves.
// Annealers with the same phase, from 0 to 1, take the same samples.
func (a *Annealer) Melt(from *plan.Routing, phase, moves float64) {
	a.warmth = min(1, math.Sqrt(max(0, moves)/float64(len(from.Lightpaths))/a.tuning.Ample))
	a.Plan.Clear()
	a.sample.restart(phase)
	members := a.Enter(0)
	own := a.Plan.BuildAll(from)
	for _, d := range members {
		for _, r := range plan.Roles {
			a.route = plan.Translate(a.route[:0], from.Routes[d.Index][r], own)
			a.Plan.SetRoute(d, r, a.route)
		}
	}
	a.Plan.SpreadRent(1)
	a.Plan.Commit()
	a.Plan.ForgetChanges()
	a.router.forget()
}

func geometric(first, last, at float64) float64 { return first * math.Pow(last/first, at) }

// Enter sets the schedules' values for a point, from 0 to 1, and returns the LSPs that join the sample.
func (a *Annealer) Enter(at float64) (newcomers []*plan.LSP) {
	t, limits := a.tuning, &a.Plan.Tuning.Limits
	a.temperature = a.warmth * geometric(float64(t.Hot), float64(t.Cold), at) * a.Plan.Scale()
	a.Plan.Penalties.Excess = geometric(limits.First, limits.Last, at) * a.Plan.Scale()
	packing := float64(t.Packing)
	overloadPrice, grain := 0.0, 0.0
	if at < packing {
		grain = geometric(float64(t.Grain), min(float64(t.Grain), a.meanShare/2), at/packing)
	} else {
		overloadPrice = geometric(t.CheapOverload, t.DearOverload, (at-packing)/(1-packing))
	}
	gentlest := 1 + t.Gentlest
	steepness := geometric(gentlest, max(gentlest, min(t.Steepness/a.size, t.Steepest)), math.Pow(at, t.Delay))
	a.Plan.SpreadRent(max(0, 1-at/float64(t.Renting)))
	if a.p.Optical() {
		a.Plan.AdaptShadowPrices(a.Pressure)
	}
	return a.sample.refine(a.Plan, grain, plan.NewCharge(steepness, 1-min(float64(t.MostSlack), t.Slack*a.size), overloadPrice))
}

// Admit routes a newcomer, if it can.
func (a *Annealer) Admit(d *plan.LSP) {
	place := func() bool { return a.place(d) }
	a.try(math.Inf(1), func() bool { return a.Plan.Thriftily(place) })
}

// Step tries one move.
func (a *Annealer) Step() {
	const rerouting, looksPerMove = 0, 16
	kind, work, allowance := a.rota.Next(), a.Work(), a.allowance()
	if kind == rerouting {
		allowance *= a.tuning.Settling * a.size
	}
	a.looks += looksPerMove
	a.try(allowance, a.moves[kind])
	a.rota.Book(kind, a.Work()-work)
}

// Work returns the effort so far.
func (a *Annealer) Work() rota.Work {
	const perLook, perRoute, perNode = 4, 32, 4
	return rota.Work(perLook*a.looks + perRoute*a.Plan.RoutesSet() + perNode*a.fibres.NodesLeft() + a.router.arcsSeen)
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
