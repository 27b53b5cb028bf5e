package plan

import (
	"math"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Nominal estimates what a lightpath of one role costs. It steers the
// route searches; moves are judged by the true cost.
type Nominal struct {
	Fixed                float64
	PerHop, PerBackupHop float64
	// Least is a price that no lightpath falls below.
	Least float64
}

// Of returns the price of a lightpath with so many links.
func (n *Nominal) Of(hops, backupHops int) float64 {
	return n.Fixed + n.PerHop*float64(hops) + n.PerBackupHop*float64(backupHops)
}

// Cheapest is Of at the cheapest rate.
func (n *Nominal) Cheapest(hops, backupHops int) float64 {
	if n.Least == n.Fixed {
		return n.Of(hops, backupHops)
	}
	return n.Of(hops, backupHops) * n.Least / n.Fixed
}

type priceList struct {
	nominal [2]Nominal
	transit float64 // per unit of load and transit router
	// link is the part of its price for choosing paths that every link has. It is never 0, so that paths stay short.
	link, leastLink float64
	// pooled is the part of its price at which something shared is estimated. free is the part
	// charged for a wavelength that is paid for, which another path could have used.
	pooled, free float64
	// With optics, perSlot is the units of excess that a slot counts for. Prices of
	// lightpaths are multiples of quantum, so that their sum does not depend on its order.
	perSlot, quantum float64
}

func transitPrice(p *problem.Problem) float64 { return p.Unit.TransitGbps * p.Gbps(1) }

func newPriceList(p *problem.Problem, pooled float64) priceList {
	list := priceList{transit: transitPrice(p), link: p.Unit.Wavelength + 1e-3*p.Unit.Lightpath, pooled: pooled, free: pooled}
	if p.Optical() {
		list.estimateOptics(p)
		return list
	}
	for _, r := range Roles {
		n := Nominal{Fixed: float64(p.Copies(r)) * p.Unit.Lightpath, PerHop: p.Unit.Wavelength}
		n.Least = n.Fixed
		if r == Spare && p.Rules.Pool {
			n.PerHop *= pooled
		}
		if p.Protected(r) {
			n.PerBackupHop = p.Unit.Wavelength
		}
		if p.Shared {
			n.PerBackupHop *= pooled
		}
		list.nominal[r] = n
	}
	return list
}

// estimateOptics makes the price of a lightpath at the reference rate linear in its links. Every path has transponders of its own, so none is free.
func (list *priceList) estimateOptics(p *problem.Problem) {
	const firstChannel = 0.8 // of the part of a channel that the links' shares leave out
	reference, links := p.Reference, p.Reached(p.Reference)
	perLink, ofReach := 0.0, 0.0
	for _, e := range links {
		perLink += p.LinkShare(reference, e) / float64(len(links))
		ofReach += min(1, p.ReachShare(reference, e)) / float64(len(links))
	}
	least, most := math.Inf(1), 0.0
	for _, r := range p.Rates {
		least, most = min(least, r.EndsPrice()), max(most, r.EndsPrice())
	}
	fixed := reference.LightpathPrice() + firstChannel*(1-ofReach)*reference.ChannelPrice()
	for _, r := range Roles {
		copies := float64(p.Copies(r))
		list.nominal[r] = Nominal{Fixed: copies * fixed, PerHop: perLink, PerBackupHop: (copies - 1) * perLink, Least: copies * min(least, fixed)}
	}
	const digits, tiny = 36, 1e-100 // binary digits of a price
	list.link = max(tiny, 1e-3*fixed)
	list.free, list.perSlot, list.quantum = 1, 1/float64(reference.Slots), math.Ldexp(1, math.Ilogb(max(tiny, most+perLink))-digits)
}

// priceLinks sets the prices by which paths are chosen. Of paths that are equally dear, the shortest is the cheapest.
func (p *Plan) priceLinks() {
	const tieBreak = 1e-3 / float64(LongestLink)
	least := math.Inf(1)
	for e := range p.links {
		price := p.prices.link
		if p.modular {
			price += p.Problem.LinkShare(p.Problem.Reference, e)
		}
		least = min(least, price)
		p.links[e].price = price * (1 + tieBreak*float64(p.links[e].length))
	}
	p.prices.leastLink = least
}

// Nominal returns the prices of a role's lightpaths.
func (p *Plan) Nominal(r Role) *Nominal { return &p.prices.nominal[r] }

// Scale is the price of a short working lightpath: the unit of temperatures and penalties.
func (p *Plan) Scale() float64 { return p.Nominal(Working).Of(2, 3) }

// Pooled returns the part of its price at which something that others share is estimated.
func (p *Plan) Pooled() float64 { return p.prices.pooled }

// TransitPrice returns what some traffic costs at one transit router.
func (p *Plan) TransitPrice(bandwidth load.Units) float64 {
	return p.prices.transit * float64(bandwidth)
}

// LinkPrice returns the marginal price of one more path on link e, and apart from it any rent, and the penalty if that exceeds W.
// failures are those under which the path would be called on.
func (p *Plan) LinkPrice(e int, u Use, failures []int) (price, penalty float64) {
	f := &p.links[e]
	if p.sharesWavelengths(u) && f != p.offered && p.hasFreeWavelength(f, u, failures) {
		return f.price * p.prices.free, 0
	}
	if p.isFull(f) {
		penalty = p.Penalties.Excess
	}
	if f.rent > 0 {
		penalty += p.marginalRent(f)
	}
	return f.price, penalty
}

// LeastLinkPrice returns a price that LinkPrice never falls below.
func (p *Plan) LeastLinkPrice(u Use) float64 {
	if p.sharesWavelengths(u) {
		return p.prices.leastLink * p.prices.free
	}
	return p.prices.leastLink
}
