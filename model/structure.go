package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
)

// lightpath is one of the plan with its names resolved.
type lightpath struct {
	role                  Role
	a, b                  int
	route, backup         graphs.Path
	km, backupKm          float64
	onRoute, onProtection []event
	carried, protects     []int32    // the LSPs whose working route it carries, and those whose protection route
	reserved              load.Units // for protection routes: all of them, or those of the worst failure if shared
	free                  load.Units // what it may carry beside its working routes
	rate                  int
	calledOn              []event // the failures that move an LSP onto it, where it may share its slots
}

func (c *lightpath) protected() bool { return len(c.backup.Edges) > 0 }

// flow is an LSP with its routes resolved to lightpath numbers.
type flow struct {
	a, b                int
	bandwidth           load.Units
	working, protection []int
	listed, unprotected bool
}

// marks is a set of small integers that is emptied in constant time.
type marks struct {
	stamp []int
	now   int
}

func newMarks(size int) *marks { return &marks{stamp: make([]int, size), now: 1} }

func (m *marks) clear()         { m.now++ }
func (m *marks) has(i int) bool { return m.stamp[i] == m.now }

// add reports whether i is new.
func (m *marks) add(i int) bool {
	fresh := !m.has(i)
	m.stamp[i] = m.now
	return fresh
}

func (n *network) path(ids, via []string, seen *marks) (graphs.Path, error) {
	if len(ids) < 2 {
		return graphs.Path{}, errors.New("has fewer than two nodes")
	}
	p := graphs.Path{Nodes: make([]int, len(ids)), Edges: make([]int, len(ids)-1)}
	seen.clear()
	for i, id := range ids {
		v, ok := n.node[id]
		if !ok {
			return p, fmt.Errorf("has an %s", n.unknownNode(id))
		}
		if !seen.add(v) {
			return p, fmt.Errorf("visits node %q twice", id)
		}
		p.Nodes[i] = v
		if i == 0 {
			continue
		}
		links := n.graph.Between(p.Nodes[i-1], v)
		if len(links) == 0 {
			return p, fmt.Errorf("uses a link between %q and %q that does not exist", ids[i-1], id)
		}
		e, err := n.choose(links, via)
		if err != nil {
			return p, fmt.Errorf("is not clear: %w", err)
		}
		p.Edges[i-1] = e
	}
	return p, nil
}

// route resolves that of a lightpath.
func (n *network) route(ids, via []string, seen *marks) (graphs.Path, error) {
	route, err := n.path(ids, via, seen)
	if err != nil {
		return route, fmt.Errorf("its route %w", err)
	}
	for _, v := range [2]int{route.Nodes[0], route.Nodes[len(route.Edges)]} {
		if n.Nodes[v].OpticalOnly {
			return route, fmt.Errorf("it ends at %s, which has no router", n.Nodes[v].ID)
		}
	}
	return route, nil
}

// backup resolves the protection lightpath of a route.
func (n *network) backup(route graphs.Path, ids, via []string, seen *marks) (graphs.Path, error) {
	backup, err := n.path(ids, via, seen)
	if err != nil {
		return backup, fmt.Errorf("its protection lightpath %w", err)
	}
	a, b := route.Nodes[0], route.Nodes[len(route.Edges)]
	u, v := backup.Nodes[0], backup.Nodes[len(backup.Edges)]
	if min(u, v) != min(a, b) || max(u, v) != max(a, b) {
		return backup, errors.New("its protection lightpath has other ends")
	}
	return backup, nil
}

func (a *Audit) checkLightpaths() error {
	count := len(a.plan.Lightpaths)
	a.lightpathIndex, a.lightpaths = make(map[string]int, count), make([]lightpath, count)
	seen := newMarks(len(a.net.Nodes))
	for i, lp := range a.plan.Lightpaths {
		if _, taken := a.lightpathIndex[lp.ID]; taken {
			return invalid("lightpath id %q is used twice", lp.ID)
		}
		a.lightpathIndex[lp.ID] = i
		err := a.checkLightpath(lp, &a.lightpaths[i], seen)
		if err == nil && a.net.Optics != nil {
			err = a.checkChannels(i)
		}
		if err != nil {
			return invalid("lightpath %q: %v", lp.ID, err)
		}
	}
	return nil
}

func (a *Audit) checkLightpath(lp Lightpath, c *lightpath, seen *marks) (err error) {
	if lp.Role != Working && lp.Role != Spare && lp.Role != MixedRole {
		return fmt.Errorf("unknown role %q", string(lp.Role))
	}
	if (lp.Role == MixedRole) != a.rules.Mixed {
		return fmt.Errorf("the role %s is not allowed under scheme %s", lp.Role, a.plan.Scheme)
	}
	c.route, err = a.net.route(lp.Route, lp.Via, seen)
	if err != nil {
		return err
	}
	c.role, c.a, c.b = lp.Role, c.route.Nodes[0], c.route.Nodes[len(c.route.Edges)]
	c.onRoute, c.km = a.net.touches(c.route), a.net.stretch(c.route.Edges).Km
	switch wanted := a.rules.ProtectsLightpath(lp.Role); {
	case wanted && len(lp.Protection) == 0 && !a.asGiven:
		return fmt.Errorf("its protection lightpath is missing under scheme %s", a.plan.Scheme)
	case !wanted && len(lp.Protection) > 0:
		return fmt.Errorf("a protection lightpath is not allowed under scheme %s", a.plan.Scheme)
	case len(lp.Protection) == 0:
		return nil
	}
	c.backup, err = a.net.backup(c.route, lp.Protection, lp.ProtectionVia, seen)
	if err != nil {
		return err
	}
	c.onProtection, c.backupKm = a.net.touches(c.backup), a.net.stretch(c.backup.Edges).Km
	for _, ev := range c.onRoute {
		if _, both := slices.BinarySearch(c.onProtection, ev); both && !a.allowance.permits(c.a, c.b, ev) {
			return fmt.Errorf("its protection lightpath is not disjoint: both use %s", a.failure(ev))
		}
	}
	return nil
}

func (a *Audit) checkLSPs() error {
	n := a.net
	scale, rates := load.Measure(n.LargestGbps(), len(n.LSPs), func(i int) float64 { return n.LSPs[i].Gbps })
	a.scale = scale
	a.flows = make([]flow, len(n.LSPs))
	for i, lsp := range n.LSPs {
		a.flows[i] = flow{a: n.node[lsp.A], b: n.node[lsp.B], bandwidth: rates[i], unprotected: n.classOf(i).Unprotected}
	}
	routers, footprint := newMarks(len(n.Nodes)), newMarks(int(n.routerEvent(0)))
	for _, routes := range a.plan.LSPs {
		i, ok := n.lsp[routes.ID]
		if !ok {
			return invalid("LSP %q is not in the instance", routes.ID)
		}
		if a.flows[i].listed {
			return invalid("LSP %q is routed twice", routes.ID)
		}
		a.flows[i].listed = true
		if err := a.checkLSP(i, routes, routers, footprint); err != nil {
			return invalid("LSP %q: %v", routes.ID, err)
		}
	}
	for i, f := range a.flows {
		if f.listed {
			continue
		}
		if !a.plan.BestEffort || n.usable.Connected(f.a, f.b) {
			return invalid("LSP %q has no route", n.LSPs[i].ID)
		}
		a.unserved = append(a.unserved, n.LSPs[i].ID)
	}
	return nil
}

func (a *Audit) checkLSP(i int, routes Routes, routers, footprint *marks) (err error) {
	f := &a.flows[i]
	if f.working, err = a.chain(i, routes.Working, Working, routers); err != nil {
		return fmt.Errorf("its working route %w", err)
	}
	switch wanted := a.rules.ProtectsLSP(len(f.working)) && !f.unprotected; {
	case f.unprotected && len(routes.Protection) > 0:
		return errors.New("a protection route is not allowed in an unprotected class")
	case wanted && len(routes.Protection) == 0:
		return fmt.Errorf("its protection route is missing under scheme %s", a.plan.Scheme)
	case !wanted && len(routes.Protection) > 0:
		return fmt.Errorf("a protection route is not allowed under scheme %s", a.plan.Scheme)
	case !wanted:
		return nil
	}
	if f.protection, err = a.chain(i, routes.Protection, Spare, routers); err != nil {
		return fmt.Errorf("its protection route %w", err)
	}
	footprint.clear()
	for _, lp := range f.working {
		c := &a.lightpaths[lp]
		for _, v := range [2]int{c.a, c.b} {
			if routers.has(v) && v != f.a && v != f.b {
				return fmt.Errorf("its routes are not disjoint: both transit router %s", a.net.Nodes[v].ID)
			}
		}
		for _, ev := range c.onRoute {
			footprint.add(int(ev))
		}
	}
	if !a.rules.DisjointFootprints {
		return nil
	}
	for _, lp := range f.protection {
		for _, ev := range a.lightpaths[lp].onRoute {
			if footprint.has(int(ev)) && !a.allowance.permits(f.a, f.b, ev) {
				return fmt.Errorf("its routes are not disjoint: both use %s", a.failure(ev))
			}
		}
	}
	return nil
}

// chain resolves one route of LSP i, books the LSP on it, and leaves its routers in seen.
func (a *Audit) chain(i int, ids []string, role Role, seen *marks) ([]int, error) {
	f := &a.flows[i]
	chain, at := make([]int, len(ids)), f.a
	seen.clear()
	seen.add(at)
	for hop, id := range ids {
		lp, ok := a.lightpathIndex[id]
		if !ok {
			return nil, fmt.Errorf("uses unknown lightpath %q", id)
		}
		c := &a.lightpaths[lp]
		if c.role != a.rules.RoleFor(role) {
			return nil, fmt.Errorf("uses %q, which is a %s lightpath", id, c.role)
		}
		if at != c.a && at != c.b {
			return nil, fmt.Errorf("breaks at %q, which has no end at %s", id, a.net.Nodes[at].ID)
		}
		if hop > 0 {
			a.Nodes[at].TransitGbps += a.net.LSPs[i].Gbps
		}
		if at = c.a + c.b - at; !seen.add(at) {
			return nil, fmt.Errorf("visits router %s twice", a.net.Nodes[at].ID)
		}
		chain[hop] = lp
		if role == Working {
			c.carried = append(c.carried, int32(i))
		} else {
			c.protects = append(c.protects, int32(i))
		}
	}
	if at != f.b {
		return nil, fmt.Errorf("ends at %s, not at %s", a.net.Nodes[at].ID, a.net.Nodes[f.b].ID)
	}
	return chain, nil
}
