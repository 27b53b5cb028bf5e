package exchange

import (
	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// openLightpath is the move that offers a shortcut beside a route of several hops, in place of the emptier of its outer hops.
func (a *Annealer) openLightpath() bool {
	const tries = 8
	for range tries {
		d, r := a.pickRoute()
		route := d.Route(r)
		if len(route) < 2 {
			continue
		}
		first := a.rng.IntN(len(route) - 1)
		last := first + 1 + a.rng.IntN(len(route)-first-1)
		u, v := d.RouterAfter(r, first), d.RouterAfter(r, last+1)
		emptier, fuller := route[first], route[last]
		if fuller.Fill() < emptier.Fill() {
			emptier, fuller = fuller, emptier
		}
		allowance := d.InPlaceOf(r, route[first:last+1])
		a.groomer.Remove(d, r)
		a.evict(emptier, 1)
		a.evict(fuller, tuning.Share(a.rng.Float64()))
		a.obstacle.SetFor(d, r)
		paths, found := a.fibres.Lay(&fibre.Request{Role: r, Obstacle: a.obstacle, Failures: d.Down(), Noise: a.noise, Allowance: allowance}, u, v)
		if found {
			a.offer(a.plan.Add(r, paths))
		}
		return found
	}
	return false
}

// offer prepays a new lightpath, and removes enough of the LSPs that it would save a hop to fill it.
func (a *Annealer) offer(l *plan.Lightpath) {
	a.plan.Prepay(l)
	near, far := l.A, l.B
	if len(a.plan.Arcs(l.Role, far)) < len(a.plan.Arcs(l.Role, near)) {
		near, far = far, near
	}
	arcs, residual := a.plan.Arcs(l.Role, near), min(l.Capacity, a.plan.Capacity())
	a.clients = a.clients[:0]
	for i, start := 0, a.rng.IntN(len(arcs)); i < len(arcs) && residual > 0; i++ {
		arc := &arcs[(start+i)%len(arcs)]
		if int(arc.To) == far {
			continue
		}
		a.looks += len(arc.Lightpath.Clients()) / 8
		for _, c := range arc.Lightpath.Clients() {
			_, _, passes := c.Stretch(c.Role, near, far)
			if passes {
				a.clients = append(a.clients, c)
				residual -= c.Bandwidth
			}
		}
	}
	for _, c := range a.clients {
		a.groomer.Remove(c.LSP, c.Role)
	}
}
