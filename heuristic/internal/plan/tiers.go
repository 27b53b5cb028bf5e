package plan

import (
	"math"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// With optics a lightpath has no rate of its own. It has tiers, the rates worth having
// on its paths, and is paid for at the cheapest that holds its load.

// setTiers gives an unlit lightpath those of some rates.
func (p *Plan) setTiers(l *Lightpath, rates []*problem.Rate) {
	l.tiers = p.Problem.Tiers(l.tiers[:0], rates, l.Route, l.Backup)
	l.UnitPrice = math.Inf(1)
	for k := range l.tiers {
		tier := &l.tiers[k]
		tier.Price = math.Round(tier.Price/p.prices.quantum) * p.prices.quantum
		l.UnitPrice = min(l.UnitPrice, tier.Price*float64(p.Capacity())/float64(tier.Capacity))
	}
	l.tier, l.Price, l.held = 0, l.tiers[0].Price, l.tiers[0].Capacity
	l.Capacity, l.charged, l.upgrade = l.tiers[len(l.tiers)-1].Capacity, 0, math.Inf(1)
	if len(l.tiers) > 1 {
		l.upgrade = l.tiers[1].Price - l.Price
	}
	if p.charge != nil {
		l.Capacity = l.held
	}
}

// tierFor returns the lowest tier that holds a load, or else the highest.
func (l *Lightpath) tierFor(need load.Units) int {
	k := 0
	for k < len(l.tiers)-1 && l.tiers[k].Capacity < need {
		k++
	}
	return k
}

// retier moves a lightpath to a tier.
func (p *Plan) retier(l *Lightpath, k int) {
	if k == l.tier {
		return
	}
	old, tier := l.tiers[l.tier], l.tiers[k]
	l.tier, l.Price, l.held = k, tier.Price, tier.Capacity
	if l.Lit() {
		p.equipment += tier.Price - old.Price
		p.takeSlots(l, tier.Rate.Slots-old.Rate.Slots)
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
	p.crowding += max(0, taken-f.room) - max(0, f.taken-f.room)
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
	if l.tiers == nil {
		return 0
	}
	return uint8(l.tiers[l.tier].Rate.Number)
}

// Headroom returns the capacity that it would gain at its highest tier.
func (l *Lightpath) Headroom() load.Units { return l.Capacity - l.held }

// UpgradeFor returns by how much its price rises if an LSP joins it.
func (l *Lightpath) UpgradeFor(d *LSP) float64 {
	if l.Headroom() == 0 {
		return 0
	}
	need := l.Capacity - l.reserved - l.RoomFor(d) + d.Bandwidth
	if need <= l.held {
		return 0
	}
	return l.tiers[l.tierFor(need)].Price - l.Price
}

// Overhang returns the load that it must shed to come down a tier, and what that saves. Both are 0 at the lowest.
func (l *Lightpath) Overhang() (load.Units, float64) {
	if l.tier == 0 {
		return 0, 0
	}
	lower := l.tiers[l.tier-1]
	return l.need() - lower.Capacity, l.Price - lower.Price
}

// Upgrade returns, in a fluid plan, by how much its price and charges would rise at the next tier.
func (l *Lightpath) Upgrade() float64 { return l.upgrade }

// chargeTiers is use with optics. It puts the lightpath on the tier at which price and charges are least.
func (p *Plan) chargeTiers(l *Lightpath, used load.Units) float64 {
	const hopeless = 2 // a fill at which the next tier is always better
	c, before := p.charge, l.charged
	best, least, rising := 0, math.Inf(1), 0.0
	l.used, l.upgrade = used, math.Inf(1)
	for k := l.tierFor(used / hopeless); k < len(l.tiers); k++ {
		tier := &l.tiers[k]
		if tier.Price >= least {
			l.upgrade = min(l.upgrade, tier.Price-least+l.charged)
			break
		}
		slope := c.slope(float64(used) / float64(tier.Capacity))
		charged := tier.Price * ((slope-c.idle)/c.steepness + c.overload(tier.Capacity-used, tier.Capacity))
		if tier.Price+charged < least {
			best, least, rising = k, tier.Price+charged, slope
			l.charged, l.upgrade = charged, math.Inf(1)
		} else {
			l.upgrade = min(l.upgrade, tier.Price+charged-least)
		}
	}
	p.retier(l, best)
	l.Capacity = l.held
	l.marginal = l.Price * rising * float64(p.Capacity()) / float64(l.held)
	return l.charged - before
}
