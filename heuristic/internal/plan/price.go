package plan

import (
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Nominal estimates what a lightpath of one role costs. It guides the
// route searches; moves are judged by the true cost.
type Nominal struct {
	Fixed                float64
	PerHop, PerBackupHop float64
}

// Of returns the price of a lightpath with so many links.
func (n *Nominal) Of(hops, backupHops int) float64 {
	return n.Fixed + n.PerHop*float64(hops) + n.PerBackupHop*float64(backupHops)
}

type priceList struct {
	nominal [2]Nominal
	transit float64 // per unit of load and transit router
	// link is a wavelength's price for choosing paths. It is never 0, so that paths stay short.
	link float64
	// pooled is the part of that charged for a free wavelength, which another path could have used.
	pooled float64
}

func newPriceList(p *problem.Problem, pooled float64) priceList {
	list := priceList{transit: p.Unit.TransitGbps * p.Gbps(1), link: p.Unit.Wavelength + 1e-3*p.Unit.Lightpath, pooled: pooled}
	for _, r := range Roles {
		n := Nominal{Fixed: float64(p.Copies(r)) * p.Unit.Lightpath, PerHop: p.Unit.Wavelength}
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

// LinkPrice returns the marginal price of one more path on link e, and the penalty if that exceeds W.
// failures are those under which the path would be called on. Of paths with equally many links, the shortest is the cheapest.
func (p *Plan) LinkPrice(e int, u Use, failures []int) (price, penalty float64) {
	const tieBreak = 1e-3 / float64(LongestLink)
	f := &p.links[e]
	price = p.prices.link * (1 + tieBreak*float64(f.length))
	if p.sharesWavelengths(u) && p.hasFreeWavelength(f, u, failures) {
		return price * p.prices.pooled, 0
	}
	if p.isFull(f) {
		penalty = p.Penalties.Excess
	}
	return price, penalty
}

// LeastLinkPrice returns a price that LinkPrice never falls below.
func (p *Plan) LeastLinkPrice(u Use) float64 {
	if p.sharesWavelengths(u) {
		return p.prices.link * p.prices.pooled
	}
	return p.prices.link
}
