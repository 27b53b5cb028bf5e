package ilp

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/load"
)

// sharesCapacity reports whether a bundle holds only those of its protection routes that one failure calls on.
func (m *Model) sharesCapacity(b *Bundle) bool {
	return m.Shared && (b.Role == spare || m.Rules.Mixed)
}

// addSharedCapacity makes a bundle of one lightpath hold its working routes, and what each failure moves onto it.
// clients holds the rides of each demand.
func (m *Model) addSharedCapacity(b *Bundle, clients [][]*Ride) {
	share := func(rides []*Ride) float64 {
		return float64(m.Demands[rides[0].Demand].Bandwidth) / float64(b.Capacity)
	}
	// The first of these is always loaded, and the second after a failure.
	routes := make([][2][]mip.Var, len(clients))
	normal := mip.Sum{{Var: b.Count, Coef: -1}}
	for k, rides := range clients {
		for _, x := range rides {
			if x.protects {
				routes[k][spare] = append(routes[k][spare], x.X)
			} else {
				routes[k][working] = append(routes[k][working], x.X)
			}
		}
		normal = normal.Plus(share(rides), routes[k][working]...)
	}
	if len(normal) > 1 {
		m.Add(normal.AtMost(0))
	}
	for failure := range m.Elements() {
		moved, most := make([][]mip.Var, len(clients)), load.Units(0)
		for k, rides := range clients {
			if len(routes[k][spare]) > 0 {
				moved[k] = m.takesDown(failure, rides[0].Demand, b)
			}
			if len(moved[k])+len(routes[k][working]) > 0 {
				most = min(most+m.Demands[rides[0].Demand].Bandwidth, 2*b.Capacity)
			}
		}
		if most <= b.Capacity {
			continue
		}
		loaded := slices.Clone(normal)
		for k, rides := range clients {
			if len(moved[k]) > 0 {
				v := m.NewVar(Name("moved", spare, rides[0].Demand, b.id, failure), 0, 1, LastPriority)
				m.AddLazy(mip.Of(routes[k][spare]...).Plus(1, moved[k]...).Plus(-1, v).AtMost(1))
				loaded = loaded.Plus(share(rides), v)
			}
		}
		if len(loaded) > len(normal) {
			m.AddLazy(loaded.AtMost(0))
		}
	}
}

// takesDown returns variables whose sum is 1 if a failure takes down a demand's working route. It returns none if that cannot move it onto a bundle.
func (m *Model) takesDown(failure, demand int, onto *Bundle) []mip.Var {
	if slices.Contains(onto.Touches, failure) {
		return nil
	}
	if m.Rules.ProtectWorking { // only a router's failure does, since the lightpaths are restored
		return m.transits(demand, failure)
	}
	side, touched := m.sides[[2]int{demand, failure}]
	if !touched {
		return nil
	}
	return []mip.Var{side}
}
