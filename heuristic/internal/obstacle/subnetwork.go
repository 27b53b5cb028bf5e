package obstacle

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/problem"
)

// Confine bars all that lies outside a subnetwork, which may be nil.
func (o *Obstacle) Confine(t *problem.Subnetwork) {
	if t == nil || slices.Contains(o.subnetworks, t) {
		return
	}
	o.empty, o.byHead, o.subnetworks = false, false, append(o.subnetworks, t)
	for _, x := range t.Barred {
		o.barred.Add(x)
		o.elements.Add(x)
	}
}

// ConfineAs bars all that another obstacle does, which may be nil.
func (o *Obstacle) ConfineAs(other *Obstacle) {
	for i := 0; other != nil && i < len(other.subnetworks); i++ {
		o.Confine(other.subnetworks[i])
	}
}

// Confined reports whether anything is barred.
func (o *Obstacle) Confined() bool { return len(o.subnetworks) > 0 }

// Pair returns a shortest disjoint pair, within its first subnetwork if it has any.
func (o *Obstacle) Pair(a, b int) *problem.Pair {
	switch {
	case !o.Confined():
		return o.p.Pair(a, b)
	case len(o.p.Unforgiven(o.subnetworks[0].Problem, a, b)) > 0:
		return &problem.Pair{}
	}
	return o.subnetworks[0].Pair(a, b)
}

// Bars reports whether a path leaves a subnetwork.
func (o *Obstacle) Bars(path graphs.Path) bool {
	return o.Confined() && (slices.ContainsFunc(path.Nodes, o.barred.Has) ||
		slices.ContainsFunc(path.Edges, func(e int) bool { return o.barred.Has(o.p.LinkElement(e)) }))
}

// Admits reports whether a route stays within an LSP's subnetwork. It may overwrite the obstacle.
func (o *Obstacle) Admits(d *plan.LSP, route plan.Route) bool {
	if d.Subnetwork == nil {
		return true
	}
	o.Clear()
	o.Confine(d.Subnetwork)
	return !slices.ContainsFunc(route, func(l *plan.Lightpath) bool { return o.barred.Meets(l.Extent) })
}
