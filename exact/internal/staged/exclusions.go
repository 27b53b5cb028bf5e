package staged

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

// exclusions are the choices that a run has cut off, because a later stage could not complete them.
type exclusions struct {
	// failures counts how often a demand's routes could not be made disjoint.
	failures []int
	// private marks the routes that must have a direct lightpath of their own.
	private [][2]bool
	// routes lists those that may not be chosen again.
	routes []chosenRoute
	// topologies lists sets of router pairs to which the working lightpaths may not be confined.
	topologies [][][2]int
	// interfaces and wavelengths are what the working stage must leave free, per router and link.
	interfaces, wavelengths []int
}

type chosenRoute struct {
	demand  int
	role    problem.Role
	routers []int
}

func newExclusions(p *problem.Problem) *exclusions {
	return &exclusions{
		failures: make([]int, len(p.Demands)), private: make([][2]bool, len(p.Demands)),
		interfaces: make([]int, p.Nodes()), wavelengths: make([]int, p.Links()),
	}
}

// addExclusions adds a no-good cut for each route and topology.
func (m *stageModel) addExclusions() {
	for _, l := range m.exclusions.routes {
		if !m.wanted(l.demand, l.role) {
			continue
		}
		var sum mip.Sum
		for _, x := range m.Rides[l.demand][l.role] {
			at := slices.Index(l.routers, x.From)
			if at >= 0 && at+1 < len(l.routers) && l.routers[at+1] == x.To {
				sum = sum.Plus(1, x.X)
			}
		}
		m.Add(sum.AtMost(float64(len(l.routers) - 2)))
	}
	if !m.Groom[working] || len(m.base.Lightpaths) > 0 {
		return
	}
	for _, topology := range m.exclusions.topologies {
		var others mip.Sum
		for _, p := range m.Pairs[working] {
			if !slices.Contains(topology, [2]int{p.A, p.B}) {
				others = others.Plus(1, p.Count)
			}
		}
		m.AddLazy(others.AtLeast(1))
	}
}
