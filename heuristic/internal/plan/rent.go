package plan

import (
	"math"
	"slices"
)

// A link's rent is due with its first wavelength, so no move of one lightpath would ever rent a link or give it up.
// A fluid plan therefore pays by use: (w/m)^k times the rent for w wavelengths, where m is the mean of the links in use and k falls from 1 to 0.

// rents is the state of the links that are for rent.
type rents struct {
	// forRent lists those that no installed lightpath uses. heldRent is the rent of the others.
	forRent  []int
	heldRent float64
	// shares holds the factors on the rent for 1, 2 and more wavelengths. The last stands for all that follow.
	shares []float64
	// The move in progress may have banned or prepaid one link.
	offered   *link
	linkOffer offer
	// thrifty bans all that are not in use.
	thrifty bool
}

// listRents rounds them to a common quantum, so that their sum does not depend on its order.
func (p *Plan) listRents() {
	const digits = 40
	links, highest := p.Problem.Instance.Links, 0.0
	for e, l := range links {
		if p.Problem.Held[e] {
			p.heldRent += l.Rent
		} else if l.Rent > 0 {
			p.forRent, highest = append(p.forRent, e), max(highest, l.Rent)
		}
	}
	p.shares = []float64{1}
	for _, e := range p.forRent {
		quantum := max(math.SmallestNonzeroFloat64, math.Ldexp(1, math.Ilogb(highest)-digits))
		p.links[e].rent = math.Round(links[e].Rent/quantum) * quantum
	}
}

// rentOf returns what a link is charged for some wavelengths.
func (p *Plan) rentOf(f *link, wavelengths int) float64 {
	if wavelengths == 0 {
		return 0
	}
	return f.rent * p.shares[min(wavelengths, len(p.shares))-1]
}

// marginalRent returns what one more path on a link is expected to add to the rent.
func (p *Plan) marginalRent(f *link) float64 {
	switch {
	case p.thrifty && f.rent > 0 && f.wavelengths == 0:
		return math.Inf(1)
	case f != p.offered:
		return p.rentOf(f, f.wavelengths+1) - p.rentOf(f, f.wavelengths)
	case p.linkOffer == banned:
		return math.Inf(1)
	}
	return 0
}

// RentFor returns what a lightpath along some paths is expected to add to the rent.
func (p *Plan) RentFor(paths *Paths) (total float64) {
	if len(p.forRent) == 0 {
		return 0
	}
	for _, edges := range [2][]int{paths.Route.Edges, paths.Backup.Edges} {
		for _, e := range edges {
			total += p.marginalRent(&p.links[e])
		}
	}
	return total
}

// RentSavedBy returns what closing a lit lightpath would take off the rent.
func (p *Plan) RentSavedBy(l *Lightpath) (total float64) {
	if len(p.forRent) > 0 {
		before := p.rent
		p.Without(l, func() { total = before - p.rent })
	}
	return total
}

// SpreadRent sets k. It is for a fluid plan, and Commit must follow.
func (p *Plan) SpreadRent(exponent float64) {
	const busiest = 8 // times the mean; a link with more pays no more
	if len(p.forRent) == 0 {
		return
	}
	inUse := 0
	for e := range p.links {
		inUse += min(1, p.links[e].wavelengths)
	}
	mean := float64(max(1, p.wavelengths)) / float64(max(1, inUse))
	p.shares, p.rent = p.shares[:0], 0
	for w := 1.0; w <= busiest*mean; w++ {
		p.shares = append(p.shares, math.Pow(w/mean, exponent))
	}
	for _, e := range p.forRent {
		p.rent += p.rentOf(&p.links[e], p.links[e].wavelengths)
	}
}

// ForRent returns the links whose rent a plan can save.
func (p *Plan) ForRent() []int { return p.forRent }

// RentOn returns what link e is charged at present.
func (p *Plan) RentOn(e int) float64 { return p.rentOf(&p.links[e], p.links[e].wavelengths) }

// InUse reports whether link e has a wavelength.
func (p *Plan) InUse(e int) bool { return p.links[e].wavelengths > 0 }

// BanLink keeps the paths of the move in progress off a link that is for rent. A protection lightpath with no other way may still take it.
func (p *Plan) BanLink(e int) { p.offered, p.linkOffer = &p.links[e], banned }

// PrepayLink lets the paths of the move in progress take a link as if it were rented.
func (p *Plan) PrepayLink(e int) { p.offered, p.linkOffer = &p.links[e], prepaid }

// Thriftily places an LSP on the links that are in use or free, if it can, and otherwise on any. place reports whether
// it has succeeded. Left alone it would take a working route that leaves the spare route no way but to rent a link.
func (p *Plan) Thriftily(place func() bool) bool {
	if len(p.forRent) == 0 {
		return place()
	}
	mark := p.Mark()
	p.thrifty = true
	placed := place()
	p.thrifty = false
	if placed {
		return true
	}
	p.Undo(mark)
	return place()
}

// Crosses reports whether either path takes link e.
func (p *Paths) Crosses(e int) bool {
	return slices.Contains(p.Route.Edges, e) || slices.Contains(p.Backup.Edges, e)
}
