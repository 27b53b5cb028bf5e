package digest

import (
	"slices"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/model"
)

// Rented returns the positions of the links for which the plan pays rent.
func (p Plan) Rented() (links []int) {
	for e, link := range p.Instance.Links {
		if link.Rent > 0 && p.Audit.Links[e].Wavelengths > 0 {
			links = append(links, e)
		}
	}
	return links
}

func (p Plan) hasRents() bool {
	return slices.ContainsFunc(p.Instance.Links, func(link model.Link) bool { return link.Rent > 0 })
}

// rentAtNodes books half the rent of a link at each of its ends.
func (p Plan) rentAtNodes() map[string]float64 {
	rent := map[string]float64{}
	for _, e := range p.Rented() {
		link := p.Instance.Links[e]
		rent[link.A] += link.Rent / 2
		rent[link.B] += link.Rent / 2
	}
	return rent
}

// addRent gives the table of links what each would cost, and what is paid.
func (p Plan) addRent(t *table.Table) {
	links := p.Instance.Links
	t.AddColumn("rent", func(e int) table.Cell { return table.Number(links[e].Rent).If(links[e].Rent > 0) })
	t.AddColumn("rent_paid", func(e int) table.Cell {
		return table.Number(links[e].Rent).If(links[e].Rent > 0 && p.Audit.Links[e].Wavelengths > 0)
	})
}
