// Package exchange improves a plan by branch exchange under simulated annealing.
// A move ruins a part of the plan, and package groom rebuilds it.
package exchange

import (
	"math/rand/v2"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/groom"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

// Annealer makes moves on one whole plan, which must have a movable LSP.
type Annealer struct {
	plan    *plan.Plan
	groomer *groom.Groomer
	fibres  *fibre.Finder
	tuning  *tuning.Values
	rng     *rand.Rand
	// opening is tuning.Opening, or less for small LSPs: none repays a lightpath alone, but many together do.
	opening float64
	// narrow are the rates that save spectrum, which count once some link has been overbooked.
	narrow        []*problem.Rate
	wasOverbooked bool

	obstacle, partner *obstacle.Obstacle
	clients           []plan.Client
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
func New(pl *plan.Plan, groomer *groom.Groomer, t *tuning.Values, rng *rand.Rand) *Annealer {
	p := pl.Problem
	return &Annealer{
		plan: pl, groomer: groomer, fibres: fibre.New(pl), tuning: t, rng: rng,
		opening:  min(float64(t.Opening), 2*p.MeanShare()),
		narrow:   narrowRates(p),
		obstacle: obstacle.New(p), partner: obstacle.New(p),
	}
}

// Step tries one move and keeps it by the Metropolis rule. The threshold is drawn first, so a
// lost move is dropped half way. At temperature 0, a move must not lengthen a plan that it makes no cheaper.
func (a *Annealer) Step(c Conditions) {
	objective, length := a.plan.Objective(), a.plan.Length()
	terms := a.drawTerms(c)
	terms.Ceiling = objective + plan.Rounding(objective) + float64(c.Temperature)*a.plan.Scale()*a.rng.ExpFloat64()
	a.groomer.Begin(terms)
	a.plan.NewRate = a.drawRate()
	kept := a.ruin(terms.Style.Noise) && a.groomer.Finish()
	a.plan.NewRate = nil
	if kept && (c.Temperature > 0 || a.plan.Length() <= length || a.plan.Objective() < objective-plan.Rounding(objective)) {
		a.plan.Commit()
	} else {
		a.plan.Rollback()
	}
}

func (a *Annealer) chance(p tuning.Share) bool { return a.rng.Float64() < float64(p) }

func (a *Annealer) coin() bool { return a.rng.IntN(2) == 0 }

// around returns a number from 0 to twice the mean.
func (a *Annealer) around(mean float64) float64 { return 2 * mean * a.rng.Float64() }

func (a *Annealer) drawTerms(c Conditions) groom.Terms {
	t := a.tuning
	terms := groom.Terms{
		Style: routing.Style{
			Usage: 0.5, Opening: a.around(a.opening), Greed: float64(t.Greed), Far: t.Far,
			Noise: fibre.Noise{Size: a.around(float64(t.Noise)), Salt: a.rng.Uint64()},
		},
		Surcharge: a.rng.Float64(), KeepSpare: a.coin(), Late: c.Late,
	}
	if a.coin() {
		terms.Ejections = 1 + a.rng.IntN(t.Ejections)
	}
	if a.chance(c.Diversify) {
		style := &terms.Style
		style.Usage, style.Opening, style.Noise.Size = a.rng.Float64(), 1.5*a.rng.Float64(), 4*a.rng.Float64()
		terms.Paired = a.coin()
	}
	return terms
}

// ruin reports false if it finds nothing to do.
func (a *Annealer) ruin(noise fibre.Noise) bool {
	if a.coin() {
		return a.regroom()
	}
	moves := 3
	if len(a.plan.Problem.Rates) > 1 {
		moves++
	}
	switch a.rng.IntN(moves) {
	case 0:
		return a.closeLightpath()
	case 1:
		return a.openLightpath(noise)
	case 2:
		return a.rerouteLightpath(noise)
	}
	return a.downsize()
}

// AdaptPenalties raises the price of excess while limits are exceeded and lowers
// it while they are not, so the search works along their edge. A cap on changes
// gets a price likewise, so that they are spent where they save the most.
func (a *Annealer) AdaptPenalties() {
	penalties, scale := &a.plan.Penalties, a.plan.Scale()
	if a.plan.Violated() {
		penalties.Excess = min(penalties.Excess*1.02, 50*scale)
	} else {
		penalties.Excess = max(penalties.Excess*0.99, 0.05*scale)
	}
	if a.plan.ChangesLeft() <= 0 {
		penalties.Change = min(penalties.Change*1.01+1e-4*scale, scale)
	} else {
		penalties.Change *= 0.99
	}
}
