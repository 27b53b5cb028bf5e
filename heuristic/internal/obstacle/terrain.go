package obstacle

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/problem"
)

// Confine bars all that lies outside a terrain, which may be nil.
func (o *Obstacle) Confine(t *problem.Terrain) {
	if t == nil || slices.Contains(o.terrains, t) {
		return
	}
	o.empty, o.terrains = false, append(o.terrains, t)
	for _, x := range t.Barred {
		o.barred.Add(x)
		o.elements.Add(x)
	}
}

// ConfineAs bars all that another obstacle does, which may be nil.
func (o *Obstacle) ConfineAs(other *Obstacle) {
	for i := 0; other != nil && i < len(other.terrains); i++ {
		o.Confine(other.terrains[i])
	}
}

// Confined reports whether anything is barred.
func (o *Obstacle) Confined() bool { return len(o.terrains) > 0 }

// Pair returns a shortest disjoint pair, within its first terrain if it has any.
func (o *Obstacle) Pair(a, b int) *problem.Pair {
	if o.Confined() {
		return o.terrains[0].Pair(a, b)
	}
	return o.p.Pair(a, b)
}

// Bars reports whether a path leaves a terrain.
func (o *Obstacle) Bars(path graphs.Path) bool {
	return o.Confined() && (slices.ContainsFunc(path.Nodes, o.barred.Has) ||
		slices.ContainsFunc(path.Edges, func(e int) bool { return o.barred.Has(o.p.LinkElement(e)) }))
}

// Admits reports whether a route stays within an LSP's terrain. It may overwrite the obstacle.
func (o *Obstacle) Admits(d *plan.LSP, route plan.Route) bool {
	if d.Terrain == nil {
		return true
	}
	o.Clear()
	o.Confine(d.Terrain)
	return !slices.ContainsFunc(route, func(l *plan.Lightpath) bool { return o.barred.Meets(l.Extent) })
}
