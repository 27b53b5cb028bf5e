// Package obstacle says whether a route, or a protection lightpath, keeps clear of what it must not share.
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
	sites    sets.Bits // the nodes without a router
	// direct is the other route, if that has one hop. Under best effort nothing else may keep a mixed lightpath from carrying both.
	direct *plan.Lightpath
	// plain is set if the head holds all nodes, and routes meet only at nodes or on the link between their ends.
	// byHead is set while that link is not among the elements either.
	plain, byHead bool
	// barred holds what neither path of a lightpath may touch, which is all outside the subnetworks.
	barred      sets.Bits
	subnetworks []*problem.Subnetwork
}

// New returns an empty obstacle.
func New(p *problem.Problem) *Obstacle {
	o := &Obstacle{
		p: p, grouped: p.HasGroups(), routers: sets.NewBits(p.Nodes()), sites: sets.NewBits(p.Nodes()),
		elements: sets.NewBits(p.Elements()), barred: sets.NewBits(p.Elements()),
	}
	for v := range p.Nodes() {
		if !p.HasRouter(v) {
			o.sites.Add(v)
		}
	}
	o.plain = p.Nodes() <= sets.HeadSize && !o.grouped && !p.Policy.BestEffort
	o.Clear()
	return o
}

// Clear lifts all restrictions.
func (o *Obstacle) Clear() {
	if o.empty {
		return
	}
	copy(o.routers, o.sites)
	clear(o.elements)
	if o.Confined() {
		clear(o.barred)
	}
	o.empty, o.byHead, o.direct, o.subnetworks = true, true, nil, o.subnetworks[:0]
}

// SetFor makes it the obstacle of an LSP's route of the given role: its other route, and all outside its subnetwork.
func (o *Obstacle) SetFor(d *plan.LSP, r plan.Role) {
	o.Clear()
	if d.Has(r.Other()) {
		o.addRoute(d, r.Other())
	}
	o.Confine(d.Subnetwork)
}

func (o *Obstacle) addRoute(d *plan.LSP, r plan.Role) {
	o.empty = false
	at := d.A
	for _, l := range d.Route(r) {
		o.elements.Join(l.Footprint)
		at = l.Other(at)
		o.routers.Add(at)
	}
	if len(d.Route(r)) == 1 {
		o.direct = d.Route(r)[0]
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

// KeepFree makes it the shorter (0) or the longer (1) path of an LSP's disjoint pair, and all outside its subnetwork, so that a route cannot be a trap.
// With a limit on delay it is the partner of its fallback, which leaves a route that is short enough. It reports false if there is no pair.
func (o *Obstacle) KeepFree(pl *plan.Plan, d *plan.LSP, side int) bool {
	var path graphs.Path
	switch {
	case !d.Timed:
		path = pl.ProblemFor(d).Pair(d.A, d.B).Paths[side]
	case len(d.Fallback[plan.Spare]) > 0:
		path = d.Fallback[plan.Spare][0].Route
	default:
		path = d.Fallback[plan.Working][0].Backup
	}
	o.Clear()
	if len(path.Edges) > 0 {
		o.SetPath(path)
	}
	o.Confine(d.Subnetwork)
	return len(path.Edges) > 0
}

// Add puts in the elements of another obstacle.
func (o *Obstacle) Add(other *Obstacle) {
	o.empty, o.byHead = o.empty && other.empty, o.byHead && other.byHead
	for i, word := range other.elements {
		o.elements[i] |= word
	}
	o.ConfineAs(other)
}

// exempt takes out what two paths between a and b may share.
func (o *Obstacle) exempt(a, b int) {
	o.elements.Remove(a)
	o.elements.Remove(b)
	for _, x := range o.p.Waived(a, b) {
		o.elements.Remove(x)
	}
	o.byHead = o.plain
	for _, step := range o.p.Graph.Arcs(a) {
		if step.To == b && o.elements.Has(o.p.LinkElement(step.Edge)) {
			o.byHead = false
		}
	}
}

// Optical reports whether the obstacle of a route restricts the fibres of its lightpaths.
func (o *Obstacle) Optical() bool { return o.Confined() || (!o.empty && o.p.Rules.DisjointFootprints) }

// AllowsRouter reports whether a route may change lightpaths at v.
func (o *Obstacle) AllowsRouter(v int) bool { return !o.routers.Has(v) && !o.elements.Has(v) }

// Allows reports whether a route may take a lightpath to the router at its end.
func (o *Obstacle) Allows(l *plan.Lightpath, end int) bool {
	return o.empty || (l != o.direct && !o.routers.Has(end) && !o.elements.Meets(l.Footprint) && (!o.Confined() || !o.barred.Meets(l.Extent)))
}

// Head returns the head of the elements to avoid. With it a route search finds most of what is not allowed without a look at the lightpath.
func (o *Obstacle) Head() *sets.Head { return o.elements.Head() }

// ByHead reports whether every lightpath is allowed whose footprint does not meet the Head.
func (o *Obstacle) ByHead() bool { return o.byHead }

// AllowsArc is Allows for an arc whose footprint does not meet the Head.
func (o *Obstacle) AllowsArc(a *plan.Arc) bool { return o.byHead || o.Allows(a.Lightpath, int(a.To)) }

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

// Disjoint reports whether an LSP's two routes keep the rules. It overwrites the obstacle.
func (o *Obstacle) Disjoint(d *plan.LSP) bool {
	o.SetFor(d, plan.Spare)
	at := d.A
	for _, l := range d.Route(plan.Spare) {
		at = l.Other(at)
		if !o.Allows(l, at) {
			return false
		}
	}
	return true
}
