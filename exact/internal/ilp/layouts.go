package ilp

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

func (m *Model) listPaths(a, b int, wish Wish) []graphs.Path {
	if m.Abandoned() {
		return nil
	}
	list, complete := m.paths(a, b, wish, m.Paths)
	m.Restricted = m.Restricted || !complete
	return list
}

// needsPartner reports whether a route is useless without a disjoint one beside it.
func (m *Model) needsPartner(r problem.Role) bool {
	return m.Protected(r) || (m.Rules.ProtectsLSP(1) && !m.RoutesMatter())
}

// routes lists the candidate routes of a lightpath, shortest first. With
// cheapest, the caller wants only a shortest one.
func (m *Model) routes(r problem.Role, a, b int, wish Wish, cheapest bool) []graphs.Path {
	trap := func(route graphs.Path) bool {
		if !m.needsPartner(r) || m.Abandoned() {
			return false
		}
		_, ok := m.Shortest(a, b, m.around(route, a, b))
		return !ok
	}
	first, ok := m.Shortest(a, b, wish.Avoid)
	if !ok {
		return nil
	}
	if cheapest && !trap(first) {
		return []graphs.Path{first}
	}
	list := slices.DeleteFunc(m.listPaths(a, b, wish), trap)
	if len(list) == 0 && m.needsPartner(r) && m.Pair(a, b).Found {
		blocked := func(p graphs.Path) bool { return wish.Avoid != nil && wish.Avoid.Meets(m.Touches(nil, p)) }
		list = slices.DeleteFunc(slices.Clone(m.Pair(a, b).Paths[:]), blocked)
	}
	if len(list) > 0 && len(list[0].Edges) > len(first.Edges) {
		m.Traps++
	}
	if cheapest {
		return list[:min(1, len(list))]
	}
	return list
}

// LayoutsOf lists the ways to complete a route with a backup, if this model gives it one.
func (m *Model) LayoutsOf(r problem.Role, route graphs.Path, wish Wish) []Layout {
	if !m.Protect || !m.Protected(r) {
		return []Layout{{Route: route}}
	}
	a, b := route.Nodes[0], route.Nodes[len(route.Edges)]
	avoid := m.around(route, a, b)
	var backups []graphs.Path
	if m.Shared { // a longer one may cost no more
		wish.MostLinks = 0
	}
	if m.pooled() || !m.LinksAlike() || m.Optical() || m.backupsMatter() {
		backups = m.listPaths(a, b, Wish{Avoid: avoid, MostLinks: min(wish.MostLinks, max(1, wish.MostLinks-len(route.Edges)))})
	} else if backup, ok := m.Shortest(a, b, avoid); ok {
		backups = append(backups, backup)
	}
	layouts := make([]Layout, len(backups))
	for i, backup := range backups {
		layouts[i] = Layout{Route: route, Backup: backup}
	}
	return layouts
}

// Choices lists, for a lightpath between a and b, groups of layouts. Clients can
// tell two groups apart, but not the layouts of one. free means that none cares.
func (m *Model) Choices(r problem.Role, a, b int, wish Wish, free bool) [][]Layout {
	switch {
	case m.Protected(r) && m.PairHops(a)[b] < 0, !m.Graph.Connected(a, b):
		return nil
	case !m.Lay:
		return [][]Layout{{{}}}
	}
	free = (free || !m.RoutesMatter()) && !m.Avoids && !m.Timed
	cheapest, paired := free && m.LinksAlike() && !m.Optical(), m.Protect && m.Protected(r)
	if cheapest && paired && !m.HasGroups() {
		return [][]Layout{{{Route: m.Pair(a, b).Paths[0], Backup: m.Pair(a, b).Paths[1]}}}
	}
	var groups [][]Layout
	count := 0
	for _, route := range m.routes(r, a, b, wish, cheapest && !paired) {
		layouts := m.LayoutsOf(r, route, wish)
		count += len(layouts)
		if count > m.MaxColumns && !cheapest {
			m.AbandonAsTooLarge()
		}
		if m.Abandoned() {
			return nil
		}
		groups = append(groups, m.groupsOf(layouts)...)
	}
	if !free || len(groups) == 0 {
		return groups
	}
	all := slices.Concat(groups...)
	if cheapest {
		all = []Layout{slices.MinFunc(all, func(x, y Layout) int { return x.hops() - y.hops() })}
	}
	return [][]Layout{all}
}

// backupsMatter reports whether some client cares about the path of a protection lightpath.
func (m *Model) backupsMatter() bool {
	return m.Avoids || (m.Timed && slices.ContainsFunc(m.Demands, func(d problem.Demand) bool { return !math.IsInf(d.FailedKm, 1) }))
}

// groupsOf divides the layouts of one route into those that clients can tell apart.
func (m *Model) groupsOf(layouts []Layout) [][]Layout {
	if m.backupsMatter() || len(layouts) == 0 {
		return slices.Collect(slices.Chunk(layouts, 1))
	}
	return [][]Layout{layouts}
}

func (l Layout) hops() int { return len(l.Route.Edges) + len(l.Backup.Edges) }

// layoutCost is what this model pays for a layout. laid means that the base has paid for its route.
func (m *Model) layoutCost(b *Bundle, l Layout, laid bool) float64 {
	if b.Rate != nil {
		return m.priceAt(b.Rate, l)
	}
	lightpaths, wavelengths := 0, 0
	if !laid && (b.Role == working || !m.Rules.Pool || !m.Protect) {
		wavelengths += len(l.Route.Edges)
	}
	if len(l.Backup.Edges) > 0 {
		lightpaths++
	}
	if !m.pooled() && !m.sharesBackups() {
		wavelengths += len(l.Backup.Edges)
	}
	return m.Unit.Total(0, lightpaths, wavelengths)
}
