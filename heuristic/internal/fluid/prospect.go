package fluid

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// prospect is a route that would gain by a new lightpath.
type prospect struct {
	plan.Client
	// saving is per capacity.
	saving float64
	// passes is set if it passes both ends of the lightpath. Otherwise it ends at one, and would need a new way on from the other.
	passes bool
}

// findProspects lists, best first, those of a lightpath between u and v: the routes that end at either,
// and the clients of the outer lightpaths that it would bypass. The list is valid until the next call.
func (a *Annealer) findProspects(layer plan.Role, u, v int, outer ...*plan.Lightpath) []prospect {
	a.prospects = a.prospects[:0]
	for i, l := range outer {
		a.looks += len(l.Clients())
		for _, c := range l.Clients() {
			if i == 0 || !slices.Contains(c.Route(c.Role), outer[0]) {
				a.addPassing(c, u, v)
			}
		}
	}
	for _, r := range plan.Roles {
		if a.p.Layer(r) == layer && (r == working || a.p.Rules.Survivable()) {
			a.addEnding(r, u, v)
			a.addEnding(r, v, u)
		}
	}
	slices.SortFunc(a.prospects, func(s, t prospect) int { return cmp.Compare(t.saving, s.saving) })
	return a.prospects
}

// relief returns what leaving some lightpaths saves per capacity, with a transit router for each. weight is the factor on their charges.
func (a *Annealer) relief(hops plan.Route, weight float64) (total float64) {
	charge := a.Plan.Charge()
	for _, l := range hops {
		total += charge.Relief(l)
	}
	return weight*total + float64(len(hops))*a.router.transit()
}

// addPassing adds a route if it passes both u and v.
func (a *Annealer) addPassing(c plan.Client, u, v int) {
	first, last, passes := c.Stretch(c.Role, u, v)
	if !passes {
		return
	}
	route := c.Route(c.Role)
	saving := a.relief(route[first:last], 1) - a.router.transit()
	if c.Role == working && last-first == len(route) && c.DirectNeedsNoSpare() {
		saving += a.relief(c.Route(spare), 1)
	}
	a.prospects = append(a.prospects, prospect{c, saving, true})
}

// addEnding adds the routes of a role that end at u, and would save by going to v first.
func (a *Annealer) addEnding(r plan.Role, u, v int) {
	onward, weight, transit := a.router.distancesTo(r, v), a.router.weight(r), a.router.transit()
	a.looks += len(a.sample.ending[u]) / 2
	for _, d := range a.sample.ending[u] {
		far := d.A + d.B - u
		saving := a.relief(d.Route(r), weight) - transit - float64(onward[far])
		if saving > 0 && (far != v || u < v) { // one between u and v is added from one end only
			a.prospects = append(a.prospects, prospect{plan.Client{LSP: d, Role: r}, saving, false})
		}
	}
}

// saving returns what the first prospects save at present prices, up to one lightpath's capacity.
func (a *Annealer) saving(prospects []prospect) (total float64) {
	capacity := a.Plan.Capacity()
	residual := capacity
	for _, s := range prospects {
		taken := min(residual, s.Bandwidth)
		total += float64(taken) * s.saving
		residual -= taken
	}
	return total / float64(capacity)
}
