package fibre

import (
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// Shorter returns paths for a lightpath that are shorter than its own and have no more links, if it finds any.
// With a backup it tries the best partner of each old path, and of the best route.
func (f *Finder) Shorter(r *Request, old plan.Paths) (best plan.Paths, found bool) {
	links := func(p plan.Paths) int { return len(p.Route.Edges) + len(p.Backup.Edges) }
	best = old
	consider := func(paths plan.Paths) {
		if links(paths) <= links(old) && f.plan.LengthOf(paths) < f.plan.LengthOf(best) {
			best, found = plan.Paths{Route: plan.ClonePath(paths.Route), Backup: plan.ClonePath(paths.Backup)}, true
		}
	}
	withBackup := func(route graphs.Path) {
		backup, disjoint := f.Backup(r, route)
		if disjoint {
			consider(plan.Paths{Route: route, Backup: backup})
		}
	}
	a, b := old.Ends()
	route, routed := f.Route(r, a, b)
	if !f.p.Protected(r.Role) {
		if routed {
			consider(plan.Paths{Route: route})
		}
		return best, found
	}
	if routed {
		withBackup(route)
	}
	withBackup(old.Route)
	route, routed = f.routeBeside(r, old.Backup)
	if routed {
		consider(plan.Paths{Route: route, Backup: old.Backup})
	}
	return best, found
}

// routeBeside returns the cheapest route that a path could be the backup of.
func (f *Finder) routeBeside(r *Request, backup graphs.Path) (graphs.Path, bool) {
	t := r.routeTerms()
	f.beside.SetPath(backup)
	if t.avoid != nil {
		f.beside.Add(t.avoid)
	}
	t.avoid = f.beside
	var found bool
	f.route, found = f.cheapest(f.route, backup.Nodes[0], backup.Nodes[len(backup.Edges)], t)
	return f.route, found
}
