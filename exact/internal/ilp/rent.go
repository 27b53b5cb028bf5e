package ilp

import (
	"maps"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
)

// AddRent makes every path over a link pay its rent.
func (m *Model) AddRent() {
	rented := map[int]mip.Var{}
	for e, link := range m.Instance.Links {
		if link.Rent > 0 {
			rented[e] = m.NewVar(Name("rent", working, e), link.Rent, 1, totalPriority)
		}
	}
	for _, e := range slices.Sorted(maps.Keys(rented)) {
		for _, b := range m.Bundles {
			var crossing mip.Sum
			for _, l := range b.Layouts {
				if l.crosses(e) {
					crossing = crossing.Plus(1, l.count)
				}
			}
			if len(crossing) > 0 {
				m.AddLazy(crossing.Plus(-float64(b.Most), rented[e]).AtMost(0))
			}
		}
		for i := 0; i < len(m.Rides) && !m.Abandoned(); i++ {
			m.addRidesOver(e, rented[e], m.Rides[i])
		}
	}
}

func (l Layout) crosses(e int) bool {
	return slices.Contains(l.Route.Edges, e) || slices.Contains(l.Backup.Edges, e)
}

// addRidesOver adds no rule, but keeps a route from paying little rent by spreading over many bundles. It leaves each router once.
func (m *Model) addRidesOver(e int, rented mip.Var, routes [2][]*Ride) {
	for _, rides := range routes {
		leaving := make([]mip.Sum, m.Nodes())
		for _, x := range rides {
			if !slices.ContainsFunc(x.Bundle.Layouts, func(l Layout) bool { return !l.crosses(e) }) {
				leaving[x.From] = leaving[x.From].Plus(1, x.X)
			}
		}
		for _, sum := range leaving {
			if len(sum) > 1 {
				m.AddLazy(sum.Plus(-1, rented).AtMost(0))
			}
		}
	}
}
