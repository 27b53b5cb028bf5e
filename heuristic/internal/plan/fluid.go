package plan

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// NewFluid returns a plan whose lightpaths may be overloaded, at a charge. It leaves out a pool's clash.
func NewFluid(p *problem.Problem, t *tuning.Values) *Plan {
	if p.Optical() {
		p = p.Within(problem.SlotBudget{Slots: p.SlotBudget.Slots, ShadowPrices: make([]float64, p.Links())})
	}
	pl := newPlan(p, t, t.Fluid.Pooled)
	pl.prices.perSlot *= float64(t.Spectrum.InFluid) // a steeper penalty would freeze the topology
	pl.callsSpares, pl.countsClash, pl.charge = p.Shared, false, new(NewCharge(1+t.Fluid.Gentlest, 1, 0))
	pl.install()
	return pl
}

// Charge stands in for capacity. A lightpath of price c and fill x pays
// c·exp(steepness·(x-knee))/steepness. Above a fill of 1 it also pays for the overload.
type Charge struct {
	steepness, knee float64
	overloadPrice   float64
	idle            float64 // the slope of an empty lightpath
}

// NewCharge sets the knee so that the cheapest way to carry much traffic is in lightpaths of some fill.
// The steepness must be above 1. overloadPrice is in lightpath prices per capacity exceeded.
func NewCharge(steepness, fill, overloadPrice float64) Charge {
	c := Charge{steepness: steepness, knee: fill + math.Log1p(-1/steepness)/steepness, overloadPrice: overloadPrice}
	c.idle = c.slope(0)
	return c
}

// slope returns the rate, per price, at which the charge rises with the fill.
func (c *Charge) slope(fill float64) float64 {
	const largestExponent = 12 // beyond it, sums would lose their digits
	return exp(min(c.steepness*(fill-c.knee), largestExponent))
}

func (c *Charge) marginalOf(l *Lightpath) float64 { return l.Price * c.slope(l.Fill()) }

// Growth returns the factor on a lightpath's marginal charge that an LSP pays to take this share of it.
func (c *Charge) Growth(share float64) float64 { return (exp(c.steepness*share) - 1) / c.steepness }

// overload returns what a lightpath pays for overload, per its price, if it has so much residual capacity.
// Even the least excess counts as a little, since it takes a whole LSP to cure it.
func (c *Charge) overload(residual, capacity load.Units) float64 {
	const least = 0.01
	if residual >= 0 {
		return 0
	}
	return c.overloadPrice * (least - float64(residual)/float64(capacity))
}

// Overloading returns by how much a lightpath's charge for overload rises with more bandwidth.
func (c *Charge) Overloading(a *Arc, more, capacity load.Units) float64 {
	return float64(a.Price) * (c.overload(a.Residual-more, capacity) - c.overload(a.Residual, capacity))
}

// Relief returns the rate, per capacity, at which a lightpath's charges fall with its fill.
func (c *Charge) Relief(l *Lightpath) float64 {
	if l.used > l.Capacity {
		return l.marginal + c.overloadPrice*l.UnitPrice
	}
	return l.marginal
}

// use sets the capacity that a lightpath has in use, and returns by how much its charges rise.
func (p *Plan) use(l *Lightpath, used load.Units) float64 {
	if p.modular {
		return p.chargeModules(l, used)
	}
	c := p.charge
	marginal, overload := l.marginal, c.overload(l.Capacity-l.used, l.Capacity)
	l.used = used
	l.marginal = c.marginalOf(l)
	return (l.marginal-marginal)/c.steepness + l.Price*(c.overload(l.Capacity-used, l.Capacity)-overload)
}

// Charge returns a fluid plan's.
func (p *Plan) Charge() *Charge { return p.charge }

// Reweigh gives a fluid plan another charge, and some LSPs another bandwidth. It is called between moves.
func (p *Plan) Reweigh(charge Charge, lsps []*LSP, bandwidth func(*LSP) load.Units) {
	*p.charge = charge
	// Charges make a full lightpath dearer than it is. Transit rises with them, so that the two stay in proportion.
	p.prices.transit = transitPrice(p.Problem) * charge.steepness / (charge.steepness - 1)
	p.congestion = 0
	for _, d := range lsps {
		growth := bandwidth(d) - d.Bandwidth
		d.Bandwidth += growth
		for r := 0; growth != 0 && r < len(Roles); r++ {
			p.transit += float64(growth) * float64(max(len(d.routes[r]), 1)-1)
			for _, l := range d.routes[r] {
				l.grow(Client{d, Role(r)}, growth)
			}
		}
	}
	for l := range p.Lightpaths {
		l.used, l.charged = 0, 0
		l.marginal = charge.marginalOf(l)
		p.congestion += p.use(l, l.need())
		p.updateArcs(l)
	}
	p.Commit()
}

// grow adds to a client's bandwidth.
func (l *Lightpath) grow(c Client, growth load.Units) {
	l.load += growth
	if !l.sharedBy(c) {
		l.standing += growth
		return
	}
	l.called.AddAll(c.down, int64(growth))
}

// exp is math.Exp to five digits, in a third of the time. It is exact at 0, and never falls.
func exp(x float64) float64 {
	const bias, mantissaBits = 1023, 52
	x = min(max(x*math.Log2E, -200), 200) + bias
	whole := int64(x)
	f := x - float64(whole)
	power := 1 + f*(0.693032+f*(0.241379+f*(0.052032+f*0.013557)))
	return power * math.Float64frombits(uint64(whole)<<mantissaBits)
}
