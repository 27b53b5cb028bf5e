package plan

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// draftTerms are what a draft has in place of hard capacities.
type draftTerms struct {
	charge        Charge
	spareCapacity load.Units
}

// NewDraft returns a plan whose lightpaths may be overloaded, at a charge. It does not work out which
// failure calls on which spare lightpath. So it leaves out a pool's clash, and takes a shared spare
// lightpath to hold multiplex times its capacity.
func NewDraft(p *problem.Problem, pooled tuning.Share, multiplex float64, charge Charge) *Plan {
	pl := New(p, pooled)
	pl.callsSpares = false
	pl.draft = &draftTerms{charge: charge, spareCapacity: p.Capacity}
	if p.Shared {
		pl.draft.spareCapacity = load.Units(multiplex * float64(p.Capacity))
	}
	return pl
}

// Charge stands in for capacity. A lightpath of price c and fill x pays
// c·exp(steepness·(x-knee))/steepness. Above a fill of 1 it also pays for the overload.
type Charge struct {
	steepness, knee float64
	overloadPrice   float64
}

// NewCharge sets the knee so that the cheapest way to carry much traffic is in lightpaths that are just full.
// The steepness must be above 1. overloadPrice is in lightpath prices per capacity exceeded.
func NewCharge(steepness, overloadPrice float64) Charge {
	return Charge{steepness: steepness, knee: 1 + math.Log1p(-1/steepness)/steepness, overloadPrice: overloadPrice}
}

func (c *Charge) marginalOf(l *Lightpath) float64 {
	const largestExponent = 12 // beyond it, sums would lose their digits
	return l.Price * math.Exp(min(c.steepness*(l.Fill()-c.knee), largestExponent))
}

// Growth returns the factor on a lightpath's marginal charge that an LSP pays to take this share of it.
func (c *Charge) Growth(share float64) float64 { return math.Expm1(c.steepness*share) / c.steepness }

// overload returns what a lightpath pays for overload, per its price, if it has so much room.
// Even the least excess counts as a little, since it takes a whole LSP to cure it.
func (c *Charge) overload(room, capacity load.Units) float64 {
	const least = 0.01
	if room >= 0 {
		return 0
	}
	return c.overloadPrice * (least - float64(room)/float64(capacity))
}

// Overloading returns by how much a lightpath's charge for overload rises with more bandwidth.
func (c *Charge) Overloading(a *Arc, more, capacity load.Units) float64 {
	return float64(a.Price) * (c.overload(a.Room-more, capacity) - c.overload(a.Room, capacity))
}

// Relief returns the rate, per capacity, at which a lightpath's charges fall as its riders leave.
func (c *Charge) Relief(l *Lightpath) float64 {
	if l.load > l.Capacity {
		return l.marginal + c.overloadPrice*l.Price
	}
	return l.marginal
}

// load adds to a lightpath's load, and returns by how much its charges rise.
func (c *Charge) load(l *Lightpath, delta load.Units) float64 {
	marginal, overload := l.marginal, c.overload(l.Capacity-l.load, l.Capacity)
	l.load += delta
	l.marginal = c.marginalOf(l)
	return (l.marginal-marginal)/c.steepness + l.Price*(c.overload(l.Capacity-l.load, l.Capacity)-overload)
}

// Charge returns a draft's.
func (p *Plan) Charge() *Charge { return &p.draft.charge }

// Reweigh gives a draft another charge, and each LSP another bandwidth. It is called between moves.
func (p *Plan) Reweigh(charge Charge, bandwidth func(*LSP) load.Units) {
	p.draft.charge = charge
	p.transit, p.congestion = 0, 0
	for _, d := range p.LSPs {
		d.Bandwidth = bandwidth(d)
		for _, leg := range d.legs {
			p.transit += float64(d.Bandwidth) * float64(max(len(leg), 1)-1)
		}
	}
	for l := range p.Lightpaths {
		l.load = 0
		l.marginal = charge.marginalOf(l)
		var total load.Units
		for _, d := range l.riders {
			total += d.Bandwidth
		}
		p.addLoad(l, total)
	}
	p.Commit()
}
