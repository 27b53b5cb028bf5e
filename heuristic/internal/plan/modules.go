package plan

import (
	"math"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// With optics a lightpath has no rate of its own. It has modules, the rates worth having
// on its paths, and is paid for at the cheapest that holds its load.

// setModules gives an unlit lightpath those of some rates or, if it is installed, its own.
func (p *Plan) setModules(l *Lightpath, rates []*problem.Rate) {
	markup := 0.0
	if l.asset == nil {
		l.modules = p.Problem.Modules(l.modules[:0], rates, l.Route, l.Backup)
	} else {
		l.modules, markup = p.Problem.ModulesOf(l.blueprint), l.asset.markup
	}
	if len(l.modules) == 0 {
		l.modules = append(l.modules, p.unlightable())
	}
	l.UnitPrice = math.Inf(1)
	for k := range l.modules {
		module := &l.modules[k]
		module.Price = math.Round(module.Price/p.prices.quantum)*p.prices.quantum + markup
		module.Capacity = max(1, module.Capacity)
		l.UnitPrice = min(l.UnitPrice, module.Price*float64(p.Capacity())/float64(module.Capacity))
	}
	l.module, l.Price, l.held = 0, l.modules[0].Price, l.modules[0].Capacity
	l.Capacity, l.charged, l.upgrade = l.modules[len(l.modules)-1].Capacity, 0, math.Inf(1)
	if len(l.modules) > 1 {
		l.upgrade = l.modules[1].Price - l.Price
	}
	if p.charge != nil {
		l.Capacity = l.held
	}
}

// unlightable is the module of paths that no one rate can cross, as where one link is too long for some and another too noisy for the rest. It holds nothing.
func (p *Plan) unlightable() problem.Module {
	const dear = 1000
	return problem.Module{Rate: p.Problem.Reference, Price: dear * p.Scale()}
}

// moduleFor returns the lowest module that holds a load, or else the highest.
func (l *Lightpath) moduleFor(need load.Units) int {
	k := 0
	for k < len(l.modules)-1 && l.modules[k].Capacity < need {
		k++
	}
	return k
}

// setModule moves a lightpath to a module.
func (p *Plan) setModule(l *Lightpath, k int) {
	if k == l.module {
		return
	}
	old, module := l.modules[l.module], l.modules[k]
	l.module, l.Price, l.held = k, module.Price, module.Capacity
	if l.Lit() {
		p.equipment += module.Price - old.Price
		p.takeSlots(l, module.Rate.Slots-old.Rate.Slots)
	}
}

// takeSlots books more slots on the links of both paths.
func (p *Plan) takeSlots(l *Lightpath, slots int) {
	if slots == 0 {
		return
	}
	for _, e := range l.Route.Edges {
		p.links[e].slots[l.Role] += slots
		p.recountSlots(&p.links[e])
	}
	for _, e := range l.Backup.Edges {
		p.links[e].slots[Spare] += slots
		p.recountSlots(&p.links[e])
	}
}

// recountSlots estimates the spectrum of a link. Paths that share a wavelength must have
// the same slots from end to end in order to share those, so some of them do not.
func (p *Plan) recountSlots(f *link) {
	const sharedInFour = 3
	taken := f.slots[Working] + f.slots[Spare]
	sharers := f.routes[Spare] + f.backups
	saved := f.routes[Working] + sharers - f.wavelengths
	if saved > 0 {
		taken -= f.slots[Spare] * saved * sharedInFour / (4 * sharers)
	}
	p.overbooking += max(0, taken-f.budget) - max(0, f.taken-f.budget)
	f.taken = taken
}

// Slots returns the estimate of the spectrum that each link needs.
func (p *Plan) Slots() []int {
	slots := make([]int, len(p.links))
	for e := range slots {
		slots[e] = p.links[e].taken
	}
	return slots
}

// RateNumber returns that of its present rate, or 0 without optics.
func (l *Lightpath) RateNumber() uint8 {
	if l.modules == nil {
		return 0
	}
	return uint8(l.modules[l.module].Rate.Number)
}

// Headroom returns the capacity that it would gain at its highest module.
func (l *Lightpath) Headroom() load.Units { return l.Capacity - l.held }

// UpgradeFor returns by how much its price rises if a route joins it.
func (l *Lightpath) UpgradeFor(c Client) float64 {
	if l.Headroom() == 0 {
		return 0
	}
	need := l.Capacity - l.ResidualFor(c) + c.Bandwidth
	if need <= l.held {
		return 0
	}
	return l.modules[l.moduleFor(need)].Price - l.Price
}

// Overhang returns the load that it must shed to come down a module, and what that saves. Both are 0 at the lowest.
func (l *Lightpath) Overhang() (load.Units, float64) {
	if l.module == 0 {
		return 0, 0
	}
	lower := l.modules[l.module-1]
	return l.need() - lower.Capacity, l.Price - lower.Price
}

// Upgrade returns, in a fluid plan, by how much its price and charges would rise at the next module.
func (l *Lightpath) Upgrade() float64 { return l.upgrade }

// chargeModules is use with optics. It puts the lightpath on the module at which price and charges are least.
func (p *Plan) chargeModules(l *Lightpath, used load.Units) float64 {
	const hopeless = 2 // a fill at which the next module is always better
	c, before := p.charge, l.charged
	best, least, rising := 0, math.Inf(1), 0.0
	l.used, l.upgrade = used, math.Inf(1)
	for k := l.moduleFor(used / hopeless); k < len(l.modules); k++ {
		module := &l.modules[k]
		if module.Price >= least {
			l.upgrade = min(l.upgrade, module.Price-least+l.charged)
			break
		}
		slope := c.slope(float64(used) / float64(module.Capacity))
		charged := module.Price * ((slope-c.idle)/c.steepness + c.overload(module.Capacity-used, module.Capacity))
		if module.Price+charged < least {
			best, least, rising = k, module.Price+charged, slope
			l.charged, l.upgrade = charged, math.Inf(1)
		} else {
			l.upgrade = min(l.upgrade, module.Price+charged-least)
		}
	}
	p.setModule(l, best)
	l.Capacity = l.held
	l.marginal = l.Price * rising * float64(p.Capacity()) / float64(l.held)
	return l.charged - before
}
