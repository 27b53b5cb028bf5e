// Package obstacle says whether a leg, or a protection lightpath, keeps clear of what it must not share.
package obstacle

import (
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/sets"
	"github.com/otnplan/otnplan/internal/problem"
)

// Obstacle is what the path in hand must avoid.
type Obstacle struct {
	p        *problem.Problem
	grouped  bool
	empty    bool
	routers  sets.Bits // where it may not change lightpaths
	elements sets.Bits
	touched  []int
}

// New returns an empty obstacle.
func New(p *problem.Problem) *Obstacle {
	return &Obstacle{p: p, grouped: p.HasGroups(), empty: true, routers: sets.NewBits(p.Nodes()), elements: sets.NewBits(p.Elements())}
}

// Clear lifts all restrictions.
func (o *Obstacle) Clear() {
	if !o.empty {
		clear(o.routers)
		clear(o.elements)
		o.empty = true
	}
}

// SetFor makes it the obstacle of an LSP's leg of the given role: its other leg.
func (o *Obstacle) SetFor(d *plan.LSP, r plan.Role) {
	o.Clear()
	if !d.Has(r.Other()) {
		return
	}
	o.empty = false
	at := d.A
	for _, l := range d.Leg(r.Other()) {
		o.elements.Join(l.Footprint)
		at = l.Other(at)
		o.routers.Add(at)
	}
	o.routers.Remove(d.B)
	o.exempt(d.A, d.B)
}

// SetPath makes it the obstacle of a path that must be disjoint from this one, which has the same ends.
func (o *Obstacle) SetPath(path graphs.Path) {
	o.Clear()
	o.empty = false
	o.touched = o.p.Touches(o.touched[:0], path)
	for _, x := range o.touched {
		o.elements.Add(x)
	}
	o.exempt(path.Nodes[0], path.Nodes[len(path.Edges)])
}

// Add puts in the elements of another obstacle.
func (o *Obstacle) Add(other *Obstacle) {
	o.empty = o.empty && other.empty
	for i, word := range other.elements {
		o.elements[i] |= word
	}
}

// exempt takes out what two paths between a and b may share.
func (o *Obstacle) exempt(a, b int) {
	o.elements.Remove(a)
	o.elements.Remove(b)
	for _, x := range o.p.Waived(a, b) {
		o.elements.Remove(x)
	}
}

// Optical reports whether the obstacle of a leg restricts the fibres of its lightpaths.
func (o *Obstacle) Optical() bool { return !o.empty && o.p.Rules.DisjointFootprints }

// AllowsRouter reports whether a leg may change lightpaths at v.
func (o *Obstacle) AllowsRouter(v int) bool { return !o.routers.Has(v) && !o.elements.Has(v) }

// Allows reports whether a leg may take a lightpath to the router at its end.
func (o *Obstacle) Allows(l *plan.Lightpath, end int) bool {
	return o.empty || (!o.routers.Has(end) && !o.elements.Meets(l.Footprint))
}

// AllowsArc is Allows for a route search. It finds most of what is not allowed without a look at the lightpath.
func (o *Obstacle) AllowsArc(a *plan.Arc) bool {
	if o.empty {
		return true
	}
	for _, v := range a.Probes {
		if o.elements.Has(int(v)) {
			return false
		}
	}
	return o.Allows(a.Lightpath, int(a.To))
}

// AllowsStep reports whether a path may take a step along a fibre.
func (o *Obstacle) AllowsStep(step graphs.Arc) bool {
	if o.elements.Has(step.To) || o.elements.Has(o.p.LinkElement(step.Edge)) {
		return false
	}
	return !o.grouped || o.allowsGroupsOf(step.Edge)
}

func (o *Obstacle) allowsGroupsOf(e int) bool {
	for _, k := range o.p.GroupsOf[e] {
		if o.elements.Has(o.p.GroupElement(k)) {
			return false
		}
	}
	return true
}

// AllowsPath reports whether a path keeps clear.
func (o *Obstacle) AllowsPath(path graphs.Path) bool {
	for i, e := range path.Edges {
		if !o.AllowsStep(graphs.Arc{To: path.Nodes[i+1], Edge: e}) {
			return false
		}
	}
	return !o.elements.Has(path.Nodes[0])
}

// Disjoint reports whether an LSP's two legs keep the rules. It overwrites the obstacle.
func (o *Obstacle) Disjoint(d *plan.LSP) bool {
	o.SetFor(d, plan.Spare)
	at := d.A
	for _, l := range d.Leg(plan.Spare) {
		at = l.Other(at)
		if !o.Allows(l, at) {
			return false
		}
	}
	return true
}
