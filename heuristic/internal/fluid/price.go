package fluid

import "math"

// charge is what stands in for capacity. A lightpath of price c and fill x pays
// c·exp(steepness·(x-knee))/steepness. Above a fill of 1 it may also pay for the overload.
type charge struct {
	steepness, knee float64
	overloadPrice   float64
}

// newCharge sets the knee so that the cheapest way to carry much traffic is in lightpaths that are just full.
func newCharge(steepness float64) charge {
	return charge{steepness: steepness, knee: 1 + math.Log1p(-1/steepness)/steepness}
}

func (c charge) marginalAt(l *lightpath, fill float64) float64 {
	const largestExponent = 12 // beyond it, sums would lose their digits
	return l.price * math.Exp(min(c.steepness*(fill-c.knee), largestExponent))
}

// growthOf returns the factor on a lightpath's marginal charge that a flow of this share pays to join it.
func (c charge) growthOf(share float64) float64 { return math.Expm1(c.steepness*share) / c.steepness }

// overload counts even the least excess as a little, since it takes a whole LSP to cure it.
func overload(fill float64) float64 {
	const rounding, least = 1e-9, 0.01
	if fill <= 1+rounding {
		return 0
	}
	return fill - 1 + least
}

// fare returns what the objective rises by if a flow joins a lightpath, with one transit router.
func (c charge) fare(l *lightpath, f *flow) float64 {
	fare := f.transit + l.marginal*f.growth
	if l.fill+f.share > 1 {
		fare += c.overloadPrice * l.price * (overload(l.fill+f.share) - overload(l.fill))
	}
	if len(l.riders) == 0 && l.offer != prepaid {
		fare += l.price
	}
	return fare
}

// load adds to a lightpath's fill.
func (n *network) load(l *lightpath, share float64) {
	fill := l.fill + share
	marginal := n.marginalAt(l, fill)
	n.objective += (marginal-l.marginal)/n.steepness + n.overloadPrice*l.price*(overload(fill)-overload(l.fill))
	l.fill, l.marginal = fill, marginal
}

// linkUse counts the paths over a link.
type linkUse struct {
	routes  [2]int // per role
	backups int
}

// wavelengths leaves out the clash in a pool. Drafts that estimate it are no cheaper.
func (n *network) wavelengths(u linkUse) int {
	return n.p.Rules.Wavelengths(u.routes[working], u.routes[spare], u.backups, 0)
}

// light pays (+1) or refunds (-1) a lightpath's interfaces and wavelengths.
func (n *network) light(l *lightpath, sign int) {
	added := 0
	for _, e := range l.route.Edges {
		added -= n.wavelengths(n.links[e])
		n.links[e].routes[l.role] += sign
		added += n.wavelengths(n.links[e])
	}
	for _, e := range l.backup.Edges {
		added -= n.wavelengths(n.links[e])
		n.links[e].backups += sign
		added += n.wavelengths(n.links[e])
	}
	n.objective += n.p.Unit.Total(0, sign*n.p.Copies(l.role), added)
}

// nominalPrice is a lightpath's price, whatever else the links carry.
func (n *network) nominalPrice(r role, hops, backupHops int) float64 {
	wavelengths := float64(hops)
	switch {
	case n.p.Protected(r):
		wavelengths += float64(backupHops)
	case r == spare && n.p.Rules.Pool:
		wavelengths *= n.tuning.pooled
	}
	return float64(n.p.Copies(r))*n.p.Unit.Lightpath + wavelengths*n.p.Unit.Wavelength
}

// transitPrice is the cost of a whole lightpath's traffic at one transit router.
func (n *network) transitPrice() float64 { return n.p.Unit.TransitGbps * n.p.Instance.CapacityGbps }

// reprice brings all up to date after a change of the charge or of the flows' shares.
// Moves compare objectives only among themselves, so it starts again from 0.
func (n *network) reprice() {
	for _, f := range n.flows {
		f.transit, f.growth = f.share*n.transitPrice(), n.growthOf(f.share)
	}
	for l := range n.lightpaths {
		l.fill = 0
		for _, f := range l.riders {
			l.fill += f.share
		}
		l.marginal = n.marginalAt(l, l.fill)
	}
	n.objective = 0
}
