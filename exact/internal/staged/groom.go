package staged

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/internal/problem"
)

// layer is the work of grooming one role.
type layer struct {
	*stageModel
	role problem.Role
	// obstacles holds, per demand, what the base's other route rules out.
	obstacles []ilp.ElementSet
}

// groom lets the missing routes of a role ride the base's lightpaths or new ones.
func (m *stageModel) groom(r problem.Role) {
	var sharing, private []int
	for i := range m.Demands {
		switch {
		case !m.wanted(i, r):
		case m.exclusions.private[i][r]:
			private = append(private, i)
		default:
			sharing = append(sharing, i)
		}
	}
	if m.hint == nil {
		m.RefuseTooManyRides(len(sharing))
	}
	l := &layer{stageModel: m, role: r, obstacles: make([]ilp.ElementSet, len(m.Demands))}
	for _, i := range slices.Concat(sharing, private) {
		if m.Abandoned() {
			return
		}
		l.obstacles[i] = m.base.Footprint(m.PathFinder, i, r.Other())
	}
	for _, b := range m.Bundles {
		if b.Role == r && !m.base.Lightpaths[b.Existing].Private && !m.Abandoned() {
			m.AddRides(b, l.admitted(b, l.hinted(b.A, b.B, sharing)))
		}
	}
	for a, b := range m.RouterPairs {
		l.openBundles(a, b, l.hinted(a, b, sharing), false)
	}
	for _, i := range private {
		d := m.Demands[i]
		l.openBundles(min(d.A, d.B), max(d.A, d.B), []int{i}, true)
	}
}

// hinted returns the demands that the hint, if there is one, sends from a to b.
func (l *layer) hinted(a, b int, demands []int) []int {
	if l.hint == nil {
		return demands
	}
	joins := func(k int) bool { return l.hint.Lightpaths[k].A == a && l.hint.Lightpaths[k].B == b }
	return slices.DeleteFunc(slices.Clone(demands), func(i int) bool { return !slices.ContainsFunc(l.hint.Routes[i][l.role], joins) })
}

// admitted returns the demands that could ride a bundle in a valid plan.
func (l *layer) admitted(b *ilp.Bundle, demands []int) []int {
	return slices.DeleteFunc(slices.Clone(demands), func(i int) bool { return l.obstacles[i].Meets(b.Touches) || !l.Admits(b, i) })
}

// openBundles adds the new bundles between two routers.
func (l *layer) openBundles(a, b int, demands []int, private bool) {
	const enoughRoutes = 8 // to get round full links
	if len(demands) == 0 {
		return
	}
	choices := l.choices(l.role, a, b, nil, false)
	// With the other routes fixed, a path is of use only to clients that no shorter one suits.
	settled := l.RoutesMatter() && !l.Groom[l.role.Other()]
	if settled {
		choices = append(choices, l.ownRoutes(a, b, demands)...)
	}
	var served [][]int
	for _, layouts := range choices {
		if l.Abandoned() {
			return
		}
		template := l.Template(l.role, a, b, layouts)
		template.Private = private
		clients := l.admitted(&template, demands)
		covered := slices.ContainsFunc(served, func(others []int) bool { return subset(clients, others) })
		if len(clients) == 0 || (settled && covered && (l.W == 0 || len(served) > enoughRoutes)) {
			continue
		}
		served = append(served, clients)
		copies, expected := l.Divide(&template, clients, l.MostParallel(&template, clients)), clients
		if l.hint == nil {
			expected = l.OwnClients(&template, clients)
		}
		l.AddCopies(template, clients, l.RestrictCopies(copies, expected))
	}
}

// ownRoutes returns, for each demand between a and b, the shortest path that avoids its other route.
func (l *layer) ownRoutes(a, b int, demands []int) (choices [][]ilp.Layout) {
	for _, i := range demands {
		d := l.Demands[i]
		if min(d.A, d.B) != a || max(d.A, d.B) != b {
			continue
		}
		route, ok := l.Shortest(a, b, l.obstacles[i])
		if ok {
			choices = append(choices, []ilp.Layout{{Route: route}})
		}
	}
	return choices
}

// subset takes sorted lists.
func subset(some, all []int) bool {
	return !slices.ContainsFunc(some, func(i int) bool {
		_, found := slices.BinarySearch(all, i)
		return !found
	})
}
