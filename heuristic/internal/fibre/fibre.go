// Package fibre chooses the paths of new lightpaths, at the links' marginal prices.
package fibre

import (
	"math"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/problem"
)

// Finder serves one plan. The paths that it returns are valid until its next call.
type Finder struct {
	plan *plan.Plan
	p    *problem.Problem
	search
	route, backup graphs.Path
	beside        *obstacle.Obstacle // what a backup must avoid
	switching     []int
}

// Request describes the lightpath that is wanted.
type Request struct {
	Role plan.Role
	// Obstacle is that of the routes which are to ride it, or nil.
	Obstacle *obstacle.Obstacle
	// Penalties, if set, holds a further price for each node and link that its route touches.
	Penalties []float64
	// Failures are those under which a spare lightpath would be called on.
	Failures []int
	Noise    Noise
	// Allowance is that of the lightpath alone.
	Allowance plan.Allowance
}

// New returns a finder for a plan.
func New(pl *plan.Plan) *Finder {
	return &Finder{plan: pl, p: pl.Problem, search: newSearch(pl), beside: obstacle.New(pl.Problem)}
}

// Fixed reports whether the shortest disjoint pair is always the cheapest way to lay a lightpath.
func (f *Finder) Fixed() bool {
	p := f.p
	return p.Rules.ProtectSpare && !p.Shared && !p.HasGroups() && p.Limits.WavelengthsPerLink == 0 && !p.Optical() && !p.Timed && !p.Rents
}

func (r *Request) routeTerms() terms {
	t := terms{use: plan.Use(r.Role), failures: r.Failures, penalties: r.Penalties, noise: r.Noise, limited: r.Allowance.Limited, km: r.Allowance.Km}
	if r.Obstacle != nil && r.Obstacle.Optical() {
		t.avoid = r.Obstacle
	}
	return t
}

// Lay returns the cheapest paths that it finds between two routers.
func (f *Finder) Lay(r *Request, a, b int) (plan.Paths, bool) {
	if f.Fixed() {
		return f.shortestPair(r, a, b, math.Inf(1))
	}
	route, found := f.Route(r, a, b)
	if !found {
		return plan.Paths{}, false
	}
	return f.Complete(r, route)
}

// Route returns the cheapest route between two routers, whatever that leaves for a backup.
func (f *Finder) Route(r *Request, a, b int) (graphs.Path, bool) {
	var found bool
	f.route, found = f.cheapest(f.route, a, b, r.routeTerms())
	return f.route, found
}

// Complete gives a route its backup, if the role has them. If the route leaves a poor
// backup or none (a trap), it takes the shortest disjoint pair instead.
func (f *Finder) Complete(r *Request, route graphs.Path) (plan.Paths, bool) {
	paths := plan.Paths{Route: route}
	if !f.p.Protected(r.Role) {
		return paths, true
	}
	a, b := paths.Ends()
	found := false
	if !f.Fixed() {
		paths.Backup, found = f.Backup(r, route)
	}
	if !found {
		return f.shortestPair(r, a, b, math.Inf(1))
	}
	if f.p.Optical() || len(route.Edges)+len(paths.Backup.Edges) > int(f.p.PairHops(a)[b]) {
		pair, cheaper := f.shortestPair(r, a, b, f.priceOf(r, paths))
		if cheaper {
			return pair, true
		}
	}
	return paths, true
}

// Backup returns the cheapest protection lightpath for a route.
func (f *Finder) Backup(r *Request, route graphs.Path) (graphs.Path, bool) {
	f.beside.SetPath(route)
	f.beside.ConfineAs(r.Obstacle)
	t := f.backupTerms(route, r.Noise)
	t.avoid = f.beside
	t.limited, t.km = r.Allowance.Limited && !math.IsInf(r.Allowance.SwitchedKm, 1), r.Allowance.SwitchedKm
	var found bool
	f.backup, found = f.cheapest(f.backup, route.Nodes[0], route.Nodes[len(route.Edges)], t)
	return f.backup, found
}

// backupTerms holds the failures that would move a route to its backup and could matter to a link's count.
func (f *Finder) backupTerms(route graphs.Path, noise Noise) terms {
	hops := len(route.Edges)
	f.switching = f.p.Touches(f.switching[:0], route)
	failures := f.switching[1:hops] // the inner nodes
	if f.p.Shared {
		failures = append(failures, f.switching[hops+1:]...)
	}
	return terms{use: plan.BackupRoute, failures: failures, noise: noise}
}

func (f *Finder) priceOf(r *Request, paths plan.Paths) float64 {
	return f.pathPrice(paths.Route, r.routeTerms()) + f.pathPrice(paths.Backup, f.backupTerms(paths.Route, r.Noise))
}

// shortestPair returns the shortest disjoint pair, either way round, if that is allowed and cheaper than limit.
func (f *Finder) shortestPair(r *Request, a, b int, limit float64) (plan.Paths, bool) {
	pair, avoid := f.p.Pair(a, b), r.routeTerms().avoid
	if avoid != nil {
		pair = avoid.Pair(a, b)
	}
	if !pair.Found {
		return plan.Paths{}, false
	}
	for i, route := range pair.Paths {
		paths := plan.Paths{Route: route, Backup: pair.Paths[1-i]}
		allowed := avoid == nil || (avoid.AllowsPath(route) && !avoid.Bars(paths.Backup))
		if allowed && f.allows(r.Allowance, paths) && (math.IsInf(limit, 1) || f.priceOf(r, paths) < limit) {
			return paths, true
		}
	}
	return plan.Paths{}, false
}

func (f *Finder) allows(a plan.Allowance, paths plan.Paths) bool {
	if !a.Limited {
		return true
	}
	km := f.p.Length(paths.Route)
	return a.Allows(km, f.p.Length(paths.Backup)-km)
}
