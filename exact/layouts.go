package exact

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
)

func (f *formulation) listPaths(a, b int, avoid elementSet) []graphs.Path {
	if f.abandoned() {
		return nil
	}
	list, complete := f.router.paths(a, b, avoid, f.scope.paths)
	f.restricted = f.restricted || !complete
	return list
}

// needsPartner reports whether a route is useless without a disjoint one beside it.
func (f *formulation) needsPartner(r role) bool {
	return f.Protected(r) || (f.Rules.ProtectsLSP(1) && !f.routesMatter())
}

// routes lists the candidate routes of a lightpath, shortest first. With
// cheapest, the caller wants only a shortest one.
func (f *formulation) routes(r role, a, b int, avoid elementSet, cheapest bool) []graphs.Path {
	trap := func(route graphs.Path) bool {
		if !f.needsPartner(r) || f.abandoned() {
			return false
		}
		_, ok := f.shortest(a, b, f.around(route, a, b))
		return !ok
	}
	first, ok := f.shortest(a, b, avoid)
	if !ok {
		return nil
	}
	if cheapest && !trap(first) {
		return []graphs.Path{first}
	}
	list := slices.DeleteFunc(f.listPaths(a, b, avoid), trap)
	if len(list) == 0 && f.needsPartner(r) && f.Pair(a, b).Found {
		list = slices.DeleteFunc(slices.Clone(f.Pair(a, b).Paths[:]), func(p graphs.Path) bool { return avoid != nil && avoid.meets(f.Touches(nil, p)) })
	}
	if len(list) > 0 && len(list[0].Edges) > len(first.Edges) {
		f.traps++
	}
	if cheapest {
		return list[:min(1, len(list))]
	}
	return list
}

// layoutsOf lists the ways to complete a route with a backup, if this model gives it one.
func (f *formulation) layoutsOf(r role, route graphs.Path) []layout {
	if !f.protect || !f.Protected(r) {
		return []layout{{route: route}}
	}
	a, b := route.Nodes[0], route.Nodes[len(route.Edges)]
	avoid := f.around(route, a, b)
	var backups []graphs.Path
	if f.pooled() || f.limitW() > 0 {
		backups = f.listPaths(a, b, avoid)
	} else if backup, ok := f.shortest(a, b, avoid); ok {
		backups = append(backups, backup)
	}
	layouts := make([]layout, len(backups))
	for i, backup := range backups {
		layouts[i] = layout{route: route, backup: backup}
	}
	return layouts
}

// choices lists, for a lightpath between a and b, groups of layouts. Riders can
// tell two groups apart, but not the layouts of one. free means that none cares.
func (f *formulation) choices(r role, a, b int, avoid elementSet, free bool) [][]layout {
	switch {
	case f.Protected(r) && f.PairHops(a)[b] < 0, f.Protected(r) && f.lessons != nil && !f.Pair(a, b).Found, !f.Graph.Connected(a, b):
		return nil
	case !f.lay:
		return [][]layout{{{}}}
	}
	free = free || !f.routesMatter()
	cheapest, paired := free && f.limitW() == 0, f.protect && f.Protected(r)
	if cheapest && paired && !f.HasGroups() {
		return [][]layout{{{route: f.Pair(a, b).Paths[0], backup: f.Pair(a, b).Paths[1]}}}
	}
	var groups [][]layout
	count := 0
	for _, route := range f.routes(r, a, b, avoid, cheapest && !paired) {
		layouts := f.layoutsOf(r, route)
		count += len(layouts)
		if count > f.maxColumns && !cheapest {
			f.err = ErrTooLarge
		}
		if f.abandoned() {
			return nil
		}
		if len(layouts) > 0 {
			groups = append(groups, layouts)
		}
	}
	if !free || len(groups) == 0 {
		return groups
	}
	all := slices.Concat(groups...)
	if cheapest {
		all = []layout{slices.MinFunc(all, func(x, y layout) int { return x.hops() - y.hops() })}
	}
	return [][]layout{all}
}

func (l layout) hops() int { return len(l.route.Edges) + len(l.backup.Edges) }

// layoutCost is what this model pays for a layout. laid means that the base has paid for its route.
func (f *formulation) layoutCost(r role, l layout, laid bool) float64 {
	lightpaths, wavelengths := 0, 0
	if !laid && (r == working || !f.pooled()) {
		wavelengths += len(l.route.Edges)
	}
	if len(l.backup.Edges) > 0 {
		lightpaths++
	}
	if !f.pooled() {
		wavelengths += len(l.backup.Edges)
	}
	return f.Unit.Total(0, lightpaths, wavelengths)
}
