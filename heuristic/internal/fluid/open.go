package fluid

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// shortcut is what an LSP would save per capacity on a new lightpath between two routers of its route.
type shortcut struct {
	plan.Client
	saving float64
}

func byFill(l, m *plan.Lightpath) int { return cmp.Compare(l.Fill(), m.Fill()) }

// openShortcut is the move that adds a lightpath beside some hops of a route. If that
// does not pay by itself, it closes the lightpath that has been left the emptiest.
func (a *Annealer) openShortcut() bool {
	d, r := a.pickRoute()
	if d == nil {
		return false
	}
	route := d.Route(r)
	first, last := a.rng.IntN(len(route)), a.rng.IntN(len(route))
	first, last = min(first, last), max(first, last)
	if first == last && route[first].Fill() <= 1 {
		return false // a parallel lightpath is of use only beside an overloaded one
	}
	u, v := d.RouterAfter(r, first), d.RouterAfter(r, last+1)
	shortcuts, hops := a.findShortcuts(u, v, route[first], route[last]), int(a.p.Hops(u)[v])
	if a.saving(shortcuts)+a.budget() < float64(a.tuning.Fluid.MinSaving)*a.Plan.Nominal(r).Cheapest(hops, hops) {
		return false
	}
	bypassed := slices.Clone(route[first : last+1])
	a.confines.Confine(d.Subnetwork)
	if !a.open(r, u, v, shortcuts, d.InPlaceOf(r, bypassed)) {
		return false
	}
	if a.budget() >= 0 {
		return true
	}
	emptiest := slices.MinFunc(bypassed, byFill)
	return emptiest.Lit() && emptiest.Price+a.budget() > 0 && a.rerouteClients(emptiest)
}

// open adds a lightpath between u and v, and moves onto it the LSPs that gain. It reports whether any does.
func (a *Annealer) open(r plan.Role, u, v int, shortcuts []shortcut, allowance plan.Allowance) bool {
	for _, s := range shortcuts {
		a.penalise(s.LSP, s.Role, s.saving*a.share(s.LSP))
	}
	paths, found := a.lay(r, u, v, allowance)
	if !found {
		return false
	}
	fresh := a.offer(r, paths)
	for _, s := range shortcuts {
		mark, before := a.Plan.Mark(), a.Plan.Objective()
		if !fresh.Lit() {
			before += fresh.Price
		}
		if a.splice(s.Client, fresh) && a.Plan.Objective() > before {
			a.Plan.Undo(mark)
		}
	}
	return fresh.Lit()
}

// findShortcuts lists, best first, the clients of two lightpaths whose routes pass both u and v. The list is valid until the next call.
func (a *Annealer) findShortcuts(u, v int, one, other *plan.Lightpath) []shortcut {
	charge, list := a.Plan.Charge(), a.shortcuts[:0]
	transit := a.Plan.TransitPrice(a.Plan.Capacity())
	consider := func(c plan.Client) {
		d, r := c.LSP, c.Role
		first, last, passes := d.Stretch(r, u, v)
		if !passes {
			return
		}
		route, saving := d.Route(r), -transit
		for _, l := range route[first:last] {
			saving += transit + charge.Relief(l)
		}
		if r == working && last-first == len(route) && d.DirectNeedsNoSpare() {
			for _, l := range d.Route(spare) {
				saving += transit + charge.Relief(l)
			}
		}
		list = append(list, shortcut{c, saving})
	}
	for _, c := range one.Clients() {
		consider(c)
	}
	for _, c := range other.Clients() {
		if other != one && !slices.Contains(c.Route(c.Role), one) {
			consider(c)
		}
	}
	slices.SortFunc(list, func(s, t shortcut) int { return cmp.Compare(t.saving, s.saving) })
	a.shortcuts = list
	return list
}

// saving returns what the first shortcuts save at present prices, up to one lightpath's capacity.
func (a *Annealer) saving(shortcuts []shortcut) (total float64) {
	capacity := a.Plan.Capacity()
	residual := capacity
	for _, s := range shortcuts {
		taken := min(residual, s.Bandwidth)
		total += float64(taken) * s.saving
		residual -= taken
	}
	return total / float64(capacity)
}
