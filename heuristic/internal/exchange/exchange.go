// Package exchange improves a plan by branch exchange under simulated annealing.
// A move ruins a part of the plan, and package groom rebuilds it.
package exchange

import (
	"math/rand/v2"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/groom"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/rota"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

// Annealer makes moves on one whole plan, which must have a movable LSP.
type Annealer struct {
	plan    *plan.Plan
	groomer *groom.Groomer
	fibres  *fibre.Finder
	tuning  *tuning.Exchange
	rng     *rand.Rand
	// ruins holds the kinds of move. Each reports false if it finds nothing to do.
	ruins []func() bool
	rota  rota.Rota
	// looks counts the moves, and the clients that they have looked at.
	looks int
	// opening is the mean of Style.Opening.
	opening float64
	// narrow are the rates that save spectrum, which count once some link has been overbooked.
	narrow        []*problem.Rate
	wasOverbooked bool

	noise             fibre.Noise // of the move in progress
	obstacle, partner *obstacle.Obstacle
	clients           []plan.Client
	lightpaths        []*plan.Lightpath
	failures          []int
	route             plan.Route
}

// Conditions are what a move is made in.
type Conditions struct {
	Temperature tuning.Temperature
	// Diversify is the chance that it draws its prices from far wider ranges.
	Diversify tuning.Share
	// Late is as in routing.Request.
	Late func() bool
}

// New returns an annealer for a plan.
func New(pl *plan.Plan, groomer *groom.Groomer, rng *rand.Rand) *Annealer {
	p, t := pl.Problem, &pl.Tuning.Exchange
	a := &Annealer{
		plan: pl, groomer: groomer, fibres: fibre.New(pl), tuning: t, rng: rng,
		opening:  min(float64(t.Opening), t.SmallOpening*p.MeanShare()),
		narrow:   narrowRates(p),
		obstacle: obstacle.New(p), partner: obstacle.New(p),
	}
	work := t.Work
	if a.fibres.Fixed() {
		work.Relay = 0
	}
	if len(p.Rates) <= 1 {
		work.Downsize = 0
	}
	if len(pl.ForRent()) == 0 {
		work.Rent = 0
	}
	if len(p.Installed) == 0 {
		work.Reassign = 0
	}
	if p.Offered != nil {
		work.Open, work.Relay, work.Downsize, work.Rent = 0, 0, 0, 0
	}
	a.ruins = []func() bool{a.regroom, a.closeLightpath, a.openLightpath, a.rerouteLightpath, a.downsize, a.changeRent, a.reassign}
	a.rota = rota.New(work.Regroom, work.Close, work.Open, work.Relay, work.Downsize, work.Rent, work.Reassign)
	return a
}

// Step tries one move and keeps it by the Metropolis rule. The threshold is drawn first, so a
// lost move is dropped half way. At temperature 0, a move must not lengthen a plan that it makes no cheaper.
func (a *Annealer) Step(c Conditions) {
	const looksPerMove = 5
	objective, length := a.plan.Objective(), a.plan.Length()
	kind, work := a.rota.Next(), a.Work()
	terms := a.drawTerms(c)
	terms.Ceiling = objective + plan.Rounding(objective) + float64(c.Temperature)*a.plan.Scale()*a.rng.ExpFloat64()
	a.groomer.Begin(terms)
	a.noise, a.plan.NewRate = terms.Style.Noise, a.drawRate()
	kept := a.ruins[kind]() && a.groomer.Finish()
	a.plan.NewRate = nil
	if kept && (c.Temperature > 0 || a.plan.Length() <= length || a.plan.Objective() < objective-plan.Rounding(objective)) {
		a.plan.Commit()
	} else {
		a.plan.Rollback()
	}
	a.looks += looksPerMove
	a.rota.Book(kind, a.Work()-work)
}

// Work returns the effort so far.
func (a *Annealer) Work() rota.Work {
	const perLook, perRoute, perNode = 32, 16, 4
	return rota.Work(perLook*a.looks + perRoute*a.plan.RoutesSet() + perNode*a.fibres.NodesLeft() + a.groomer.ArcsSeen())
}

func (a *Annealer) chance(p tuning.Share) bool { return a.rng.Float64() < float64(p) }

func (a *Annealer) coin() bool { return a.rng.IntN(2) == 0 }

// around returns a number from 0 to twice the mean.
func (a *Annealer) around(mean float64) float64 { return 2 * mean * a.rng.Float64() }

func (a *Annealer) drawTerms(c Conditions) groom.Terms {
	const widestOpening, widestNoise = 1.5, 4
	t, route := a.tuning, &a.plan.Tuning.Routing
	terms := groom.Terms{
		Style: routing.Style{
			Usage: float64(t.Usage), Opening: a.around(a.opening), Greed: float64(route.Greed), Far: route.Far,
			Noise: fibre.Noise{Size: a.around(float64(t.Noise)), Salt: a.rng.Uint64()},
		},
		Surcharge: a.rng.Float64(), KeepSpare: a.coin(), Late: c.Late,
	}
	if a.chance(t.Ejecting) {
		terms.Ejections = 1 + a.rng.IntN(t.Ejections)
	}
	if a.chance(c.Diversify) {
		style := &terms.Style
		style.Usage, style.Opening, style.Noise.Size = a.rng.Float64(), widestOpening*a.rng.Float64(), widestNoise*a.rng.Float64()
		terms.Paired = a.coin()
	}
	return terms
}

// AdaptPenalties raises the price of excess while limits are exceeded and lowers
// it while they are not, so the search works along their edge. A cap on changes
// gets a price likewise, so that they are spent where they save the most.
func (a *Annealer) AdaptPenalties() {
	t, penalties, scale := &a.plan.Tuning.Limits, &a.plan.Penalties, a.plan.Scale()
	pace := float64(t.Pace)
	if a.plan.Violated() {
		penalties.Excess = min(penalties.Excess*(1+2*pace), t.Most*scale)
	} else {
		penalties.Excess = max(penalties.Excess*(1-pace), t.Least*scale)
	}
	if a.plan.ChangesLeft() <= 0 {
		penalties.Change = min(penalties.Change*(1+pace)+pace*pace*scale, scale)
	} else {
		penalties.Change *= 1 - pace
	}
}
