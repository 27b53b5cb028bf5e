package exact

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// addBundle creates the variables of a bundle whose other fields are set.
func (f *formulation) addBundle(b *bundle) {
	cost, laid := f.Unit.Lightpath, false
	if b.old >= 0 {
		cost, laid = 0, len(f.base.lightpaths[b.old].Route.Edges) > 0
	}
	b.layouts = slices.Clone(b.layouts)
	b.id = len(f.bundles)
	f.bundles = append(f.bundles, b)
	if len(b.layouts) == 1 {
		b.count = f.NewVar(name("y", b.role, b.a, b.b, b.id), cost+f.layoutCost(b.role, b.layouts[0], laid), b.most, bundlePriority)
		b.layouts[0].count = b.count
		return
	}
	b.count = f.NewVar(name("y", b.role, b.a, b.b, b.id), cost, b.most, bundlePriority)
	sum := mip.Sum{{Var: b.count, Coef: -1}}
	for i := range b.layouts {
		b.layouts[i].count = f.NewVar(name("lay", b.role, b.id, i), f.layoutCost(b.role, b.layouts[i], laid), b.most, ridePriority)
		sum = sum.Plus(1, b.layouts[i].count)
	}
	f.Add(sum.Equals(0))
}

func (f *formulation) touchOf(a, b int, layouts []layout) []int {
	if f.routesMatter() && len(layouts[0].route.Edges) > 0 {
		return f.Touches(nil, layouts[0].route)
	}
	return []int{a, b}
}

// addBase gives each lightpath of the base a bundle for each way to complete it, of which one is taken.
func (f *formulation) addBase() {
	for k, riders := range f.base.riders() {
		if len(riders) == 0 || f.abandoned() {
			continue
		}
		l := &f.base.lightpaths[k]
		var one mip.Sum
		for _, layouts := range f.baseChoices(l, riders) {
			b := &bundle{role: l.Role, a: l.a, b: l.b, old: k, owner: -1, most: 1, layouts: layouts, touch: f.touchOf(l.a, l.b, layouts)}
			f.addBundle(b)
			one = one.Plus(1, b.count)
			for _, i := range riders {
				leg := f.base.legs[i][l.Role]
				routers, hop := f.base.routers(f.Demands[i].A, leg), slices.Index(leg, k)
				f.rides[i][l.Role] = append(f.rides[i][l.Role], &ride{demand: i, from: routers[hop], to: routers[hop+1], bundle: b, x: b.count, fixed: true})
				b.booked += f.Demands[i].Bandwidth
			}
		}
		f.Add(one.Equals(1))
	}
}

func (f *formulation) baseChoices(l *lightpath, riders []int) [][]layout {
	if len(l.Route.Edges) > 0 {
		return [][]layout{f.layoutsOf(l.Role, l.Route)}
	}
	if !f.routesMatter() {
		return f.choices(l.Role, l.a, l.b, nil, true)
	}
	avoid, free := f.newSet(), true // avoid is the paper's N_ex
	for _, i := range riders {
		free = free && len(f.base.legs[i][l.Role.Other()]) == 0
		for x, blocked := range f.base.obstacles(f.router, i, l.Role.Other()) {
			avoid[x] = avoid[x] || blocked
		}
	}
	if groups := f.choices(l.Role, l.a, l.b, avoid, free); len(groups) > 0 {
		return groups
	}
	return f.choices(l.Role, l.a, l.b, nil, free) // some rider will be blamed
}

// layer is the work of grooming one role.
type layer struct {
	*formulation
	role      role
	demands   []int        // those whose leg is missing
	private   []int        // those of them that must have a lightpath of their own; they are not in demands
	obstacles []elementSet // per demand, what the base's other leg rules out
}

// wanted reports whether the model may have to route a leg.
func (f *formulation) wanted(i int, r role) bool {
	legs := f.base.legs[i]
	return f.groom[r] && len(legs[r]) == 0 &&
		(r == working || f.Rules.ProtectsLSP(len(legs[working])) || (f.Rules.Survivable() && len(legs[working]) == 0))
}

// newLayer sorts the demands whose leg of a role is missing. It returns nil if there are too many.
func (f *formulation) newLayer(r role) *layer {
	l := &layer{formulation: f, role: r, obstacles: make([]elementSet, len(f.Demands))}
	for i := range f.Demands {
		switch {
		case !f.wanted(i, r):
		case f.lessons.private(i, r):
			l.private = append(l.private, i)
		default:
			l.demands = append(l.demands, i)
		}
	}
	if f.hint == nil && len(l.demands)*f.Nodes()*f.Nodes() > 2*f.maxColumns {
		f.err = ErrTooLarge
	}
	for _, i := range slices.Concat(l.demands, l.private) {
		if f.abandoned() {
			return nil
		}
		l.obstacles[i] = f.base.obstacles(f.router, i, r.Other())
	}
	return l
}

// groomLayers lets the missing legs ride the base's lightpaths or new ones.
func (f *formulation) groomLayers() {
	for _, r := range []role{working, spare} {
		l := f.newLayer(r)
		if l == nil {
			return
		}
		for _, b := range f.bundles {
			if b.role == r && !f.base.lightpaths[b.old].private && !f.abandoned() {
				l.addRides(b, l.admitted(b, l.demands))
			}
		}
		for a, b := range l.routerPairs {
			l.openBundles(a, b, l.demands, -1)
		}
		for _, i := range l.private {
			d := f.Demands[i]
			l.openBundles(min(d.A, d.B), max(d.A, d.B), []int{i}, i)
		}
	}
}

// routerPairs yields the pairs between which the layer may open lightpaths.
func (l *layer) routerPairs(yield func(a, b int) bool) {
	for b := 0; b < l.Nodes() && len(l.demands) > 0; b++ {
		for a := range b {
			if l.abandoned() || !yield(a, b) {
				return
			}
		}
	}
}

// template returns a new bundle without its variables.
func (l *layer) template(a, b, owner int, layouts []layout) bundle {
	return bundle{role: l.role, a: a, b: b, old: -1, owner: owner, layouts: layouts, touch: l.touchOf(a, b, layouts)}
}

// admitted returns the demands that could ride a bundle in a valid plan.
func (l *layer) admitted(b *bundle, demands []int) []int {
	var list []int
	for _, i := range demands {
		d := &l.Demands[i]
		if d.Bandwidth+b.booked > l.Capacity || l.obstacles[i].meets(b.touch) {
			continue
		}
		if l.hint != nil && b.owner < 0 && !l.hint.takes(i, b) {
			continue
		}
		direct := min(d.A, d.B) == b.a && max(d.A, d.B) == b.b
		if l.routesMatter() && l.groom[b.role.Other()] && (!direct || b.role == spare || l.Rules.ProtectsLSP(1)) {
			if _, partnered := l.shortest(d.A, d.B, l.newSet().with(b.touch).without(d.A, d.B)); !partnered {
				continue
			}
		}
		list = append(list, i)
	}
	return list
}

// openBundles adds the new bundles between two routers.
func (l *layer) openBundles(a, b int, demands []int, owner int) {
	if l.hint != nil && owner < 0 && !slices.ContainsFunc(demands, func(i int) bool { return l.hint.takes(i, &bundle{role: l.role, a: a, b: b}) }) {
		return
	}
	groups := l.choices(l.role, a, b, nil, false)
	// With the other legs fixed, a route is of use only to riders that no shorter one suits.
	settled := l.routesMatter() && !l.groom[l.role.Other()]
	if settled {
		for _, i := range demands {
			if d := l.Demands[i]; min(d.A, d.B) == a && max(d.A, d.B) == b {
				if route, ok := l.shortest(a, b, l.obstacles[i]); ok {
					groups = append(groups, []layout{{route: route}})
				}
			}
		}
	}
	var served [][]int
	for _, layouts := range groups {
		if l.abandoned() {
			return
		}
		template := l.template(a, b, owner, layouts)
		riders := l.admitted(&template, demands)
		covers := func(others []int) bool {
			return !slices.ContainsFunc(riders, func(i int) bool { _, found := slices.BinarySearch(others, i); return !found })
		}
		if len(riders) == 0 || (settled && (l.limitW() == 0 || len(served) > 8) && slices.ContainsFunc(served, covers)) {
			continue
		}
		served = append(served, riders)
		l.openCopies(template, riders)
	}
}

// copies sets how many lightpaths a bundle holds, and returns the number of such bundles:
// one for all parallel lightpaths or, where they must be told apart, one for each.
func (l *layer) copies(template *bundle, riders []int) int {
	template.most = l.mostParallel(template, riders)
	toldApart := l.role == spare && l.pooled()
	if template.most <= 1 || (!toldApart && l.choosePatterns(template, riders)) {
		return 1
	}
	copies, enough := template.most, l.ownNeed(template, riders)+1
	template.most = 1
	if !l.exhaustive && copies > enough {
		copies, l.restricted = enough, true
	}
	return copies
}

// openCopies adds the bundles of a template.
func (l *layer) openCopies(template bundle, riders []int) {
	copies := l.copies(&template, riders)
	var previous *bundle
	for n := 0; n < copies && !l.abandoned(); n++ {
		b := template
		b.patterns = slices.Clone(b.patterns)
		l.addBundle(&b)
		// Copies are ordered by their first riders, so the nth has none of the first n-1.
		l.addRides(&b, riders[n:])
		if previous != nil {
			l.Add(mip.Of(b.count).Plus(-1, previous.count).AtMost(0))
		}
		previous = &b
	}
}

// mostParallel bounds a bundle's count in some optimal plan. Two lightpaths on
// the same paths whose loads fit in one can be merged at no loss.
func (l *layer) mostParallel(b *bundle, riders []int) int {
	total := 0.0
	for _, i := range riders {
		total += float64(l.Demands[i].Bandwidth)
	}
	most := 1
	if total > float64(l.Capacity) {
		most = min(len(riders), int(2*total/float64(l.Capacity)))
	}
	if q := l.Limits.LightpathsPerPair; q > 0 && l.lessons == nil {
		most = min(most, q)
	}
	if price := l.Unit.Lightpath * float64(l.Copies(b.role)); l.known > 0 && price > 0 {
		most = int(min(float64(most), max(1, l.known/price+1e-9)))
	}
	return most
}

// ownNeed estimates the lightpaths that the traffic between a bundle's own ends fills.
func (l *layer) ownNeed(b *bundle, riders []int) int {
	var sizes []load.Units
	for _, i := range riders {
		if d := l.Demands[i]; l.hint != nil || (min(d.A, d.B) == b.a && max(d.A, d.B) == b.b) {
			sizes = append(sizes, d.Bandwidth)
		}
	}
	return problem.MinLightpaths(sizes, l.Capacity)
}

// ways lists the directions in which a demand may take a bundle. A route never returns to its start or leaves its end.
func (b *bundle) ways(d *problem.Demand) [][2]int {
	return slices.DeleteFunc([][2]int{{b.a, b.b}, {b.b, b.a}}, func(way [2]int) bool { return way[1] == d.A || way[0] == d.B })
}

// addRides creates the routing variables (the paper's delta).
func (l *layer) addRides(b *bundle, demands []int) {
	for _, i := range demands {
		d := &l.Demands[i]
		for _, way := range b.ways(d) {
			cost := 0.0
			if way[0] != d.A {
				cost = l.Unit.Total(d.Gbps, 0, 0)
			}
			x := &ride{demand: i, from: way[0], to: way[1], bundle: b, x: l.NewVar(name("x", b.role, i, way[0], b.id), cost, 1, ridePriority)}
			b.rides, l.rides[i][b.role] = append(b.rides, x), append(l.rides[i][b.role], x)
		}
	}
}
