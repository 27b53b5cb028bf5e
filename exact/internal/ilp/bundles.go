package ilp

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Template returns a new bundle without its variables.
func (m *Model) Template(r problem.Role, a, b int, layouts []Layout) Bundle {
	touches := []int{a, b}
	if m.RoutesMatter() && len(layouts[0].Route.Edges) > 0 {
		touches = m.Touches(nil, layouts[0].Route)
	}
	return Bundle{Role: r, A: a, B: b, Capacity: m.Capacity, Layouts: layouts, Touches: touches, Most: 1, Existing: -1}
}

// AddBundle creates the variables of a bundle. laid means that an earlier partial design has paid for its route.
func (m *Model) AddBundle(b *Bundle, laid bool) {
	cost := m.Unit.Lightpath
	if b.Existing >= 0 {
		cost = 0
	}
	b.Layouts = slices.Clone(b.Layouts)
	b.id = len(m.Bundles)
	m.Bundles = append(m.Bundles, b)
	name := Name("y", b.Role, b.A, b.B, b.id)
	if len(b.Layouts) == 1 {
		b.Count = m.NewVar(name, cost+m.layoutCost(b, b.Layouts[0], laid), b.Most, bundlePriority)
		b.Layouts[0].count = b.Count
		return
	}
	b.Count = m.NewVar(name, cost, b.Most, bundlePriority)
	sum := mip.Sum{{Var: b.Count, Coef: -1}}
	for i := range b.Layouts {
		b.Layouts[i].count = m.NewVar(Name("lay", b.Role, b.id, i), m.layoutCost(b, b.Layouts[i], laid), b.Most, ridePriority)
		sum = sum.Plus(1, b.Layouts[i].count)
	}
	m.Add(sum.Equals(0))
}

// Admits reports whether a demand could ride a bundle in a valid plan.
func (m *Model) Admits(b *Bundle, demand int) bool {
	d := &m.Demands[demand]
	if d.Bandwidth+b.Booked > b.Capacity || m.leaves(b, d.Subnetwork) || m.tooLong(b, d) {
		return false
	}
	exempt := d.Unprotected || (b.Joins(d) && b.Role == working && !m.Rules.ProtectsLSP(1))
	if exempt || !m.RoutesMatter() || !m.Groom[b.Role.Other()] {
		return true
	}
	_, partnered := m.Shortest(d.A, d.B, m.NewSet().With(b.Touches).Without(d.A, d.B))
	return partnered
}

// leaves reports whether a bundle passes a node or a link that a class avoids. Where any does, each bundle has one layout.
func (m *Model) leaves(b *Bundle, t *problem.Subnetwork) bool {
	if !m.Avoids || t == nil {
		return false
	}
	passed := m.Touches(m.Touches(nil, b.Layouts[0].Route), b.Layouts[0].Backup)
	return slices.ContainsFunc(passed, func(x int) bool { return slices.Contains(t.Avoided, x) })
}

// Joins reports whether the bundle runs between the ends of a demand.
func (b *Bundle) Joins(d *problem.Demand) bool { return min(d.A, d.B) == b.A && max(d.A, d.B) == b.B }

// MostParallel bounds a bundle's count in some optimal plan. Two lightpaths on
// the same paths whose loads fit in one can be merged at no loss.
func (m *Model) MostParallel(b *Bundle, clients []int) int {
	total := 0.0
	for _, i := range clients {
		total += float64(m.Demands[i].Bandwidth)
	}
	most := 1
	if total > float64(b.Capacity) {
		most = min(len(clients), int(2*total/float64(b.Capacity)))
	}
	price := m.Unit.Lightpath * float64(m.Copies(b.Role))
	if b.Rate != nil {
		price = b.Rate.EndsPrice()
	}
	if m.Known > 0 && price > 0 {
		most = int(min(float64(most), max(1, m.Known/price+1e-9)))
	}
	return most
}

// Divide prepares a template for up to that many parallel lightpaths, and returns the number of
// its bundles: one for them all or, where they must be told apart, one for each.
func (m *Model) Divide(template *Bundle, clients []int, most int) int {
	template.Most = most
	toldApart := (template.Role == spare && m.pooled()) || m.sharesCapacity(template)
	if most <= 1 || (!toldApart && m.choosePatterns(template, clients)) {
		return 1
	}
	template.Most = 1
	return most
}

// AddCopies adds the bundles of a template, with their rides.
func (m *Model) AddCopies(template Bundle, clients []int, copies int) {
	var previous *Bundle
	for n := 0; n < copies && !m.Abandoned(); n++ {
		b := template
		b.patterns = slices.Clone(b.patterns)
		m.AddBundle(&b, false)
		// Copies are ordered by their first clients, so the nth has none of the first n-1.
		m.AddRides(&b, clients[n:])
		if previous != nil {
			m.Add(mip.Of(b.Count).Plus(-1, previous.Count).AtMost(0))
		}
		previous = &b
	}
}

// ColumnsOfCopies returns how many variables AddCopies leads to.
func (m *Model) ColumnsOfCopies(template Bundle, clients []int, copies int) int {
	columns := copies * (1 + len(template.patterns))
	if len(template.Layouts) > 1 {
		columns += copies * len(template.Layouts)
	}
	for n, i := range clients {
		columns += min(copies, n+1) * len(template.ways(&m.Demands[i])) * len(m.roles(&template, i))
	}
	return columns
}

// ways lists the directions in which a demand may take a bundle. A route never returns to its start or leaves its end.
func (b *Bundle) ways(d *problem.Demand) [][2]int {
	return slices.DeleteFunc([][2]int{{b.A, b.B}, {b.B, b.A}}, func(way [2]int) bool { return way[1] == d.A || way[0] == d.B })
}

// AddRides creates the routing variables (the paper's delta).
func (m *Model) AddRides(b *Bundle, demands []int) {
	for _, i := range demands {
		for _, role := range m.roles(b, i) {
			for _, way := range b.ways(&m.Demands[i]) {
				m.addRide(&Ride{Demand: i, From: way[0], To: way[1], Bundle: b, protects: role == spare}, role)
			}
		}
	}
}

func (m *Model) addRide(x *Ride, role problem.Role) {
	d, cost := &m.Demands[x.Demand], 0.0
	if x.From != d.A {
		cost = m.Unit.Total(d.Gbps, 0, 0)
	}
	x.X = m.NewVar(Name("x", role, x.Demand, x.From, x.Bundle.id), cost, 1, ridePriority)
	x.Bundle.rides = append(x.Bundle.rides, x)
	m.Rides[x.Demand][role] = append(m.Rides[x.Demand][role], x)
}

// RouterPairs yields each two routers, the lower first, until the model is abandoned.
func (m *Model) RouterPairs(yield func(a, b int) bool) {
	for b := range m.Nodes() {
		for a := range b {
			if m.Abandoned() || (m.HasRouter(a) && m.HasRouter(b) && !yield(a, b)) {
				return
			}
		}
	}
}

// RefuseTooManyRides abandons the model if so many demands on all router pairs would be far too many.
func (m *Model) RefuseTooManyRides(demands int) {
	if demands*m.Nodes()*m.Nodes() > 2*m.MaxColumns {
		m.AbandonAsTooLarge()
	}
}

// OwnClients returns those of the clients whose ends the bundle joins.
func (m *Model) OwnClients(b *Bundle, clients []int) []int {
	return slices.DeleteFunc(slices.Clone(clients), func(i int) bool { return !b.Joins(&m.Demands[i]) })
}

// RestrictCopies cuts a number of copies down to one more than some demands fill.
func (m *Model) RestrictCopies(copies int, demands []int) int {
	var sizes []load.Units
	for _, i := range demands {
		sizes = append(sizes, m.Demands[i].Bandwidth)
	}
	enough := problem.MinLightpaths(sizes, m.Capacity) + 1
	m.Restricted = m.Restricted || copies > enough
	return min(copies, enough)
}
