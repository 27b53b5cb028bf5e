package problem

import "math"

// Tolerance returns how far below a cost a bound may lie and still prove it
// optimal. It allows for the rounding of floats, and is far below the price of
// anything that a plan can save.
func (p *Problem) Tolerance(cost float64) float64 {
	const relative, ofLeastPrice = 1e-10, 1e-3
	return min(relative*cost, ofLeastPrice*p.grid.leastPrice)
}

// Proves reports whether a bound shows a cost to be optimal.
func (p *Problem) Proves(bound, cost float64) bool { return bound >= cost-p.Tolerance(cost) }

// RoundUp raises a lower bound to the next cost that a plan can have.
func (p *Problem) RoundUp(bound float64) float64 {
	step := p.grid.step
	if step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	steps := bound / step
	return max(bound, step*math.Ceil(steps-1e-6-1e-12*steps))
}

// Cutoff returns the bound from which no plan is cheaper than one of that cost.
func (p *Problem) Cutoff(cost float64) float64 {
	const margin = 1e-3 // of a step; far more than rounding
	cutoff := cost - p.Tolerance(cost)
	if p.grid.step > 1e-8*cost {
		return min(cutoff, cost-p.grid.step*(1-margin))
	}
	return cutoff
}

// costGrid describes the costs that plans can have.
type costGrid struct {
	step       float64
	leastPrice float64 // of a lightpath, a wavelength or one LSP's transit, if not free
}

func (p *Problem) newCostGrid() costGrid {
	const perUnit = 1e6 // steps finer than a millionth are of no use
	grid := costGrid{leastPrice: math.Inf(1)}
	divisor, regular := int64(0), true
	include := func(price float64) {
		if price == 0 {
			return
		}
		grid.leastPrice = min(grid.leastPrice, price)
		units := price * perUnit
		regular = regular && units <= 1e13 && math.Abs(units-math.Round(units)) <= 1e-14*units
		for rest := int64(math.Round(units)); regular && rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	include(p.Unit.Lightpath)
	include(p.Unit.Wavelength)
	for _, r := range p.AllRates {
		include(r.LightpathPrice())
		include(r.ChannelPrice())
		for e := range p.Km {
			if p.Crosses(r, e) || p.Held[e] {
				include(p.SlotPrice(r, e))
			}
		}
	}
	for _, link := range p.Instance.Links {
		include(link.Rent)
	}
	for _, d := range p.Demands {
		include(p.Unit.Total(d.Gbps, 0, 0))
	}
	if regular {
		grid.step = float64(divisor) / perUnit
	}
	return grid
}
