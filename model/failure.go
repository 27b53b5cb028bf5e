package model

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
)

// FailureKind tells what fails.
type FailureKind string

// The kinds of failure.
const (
	// LinkFailure is a cut of the link between A and B, or of that with the id ID.
	LinkFailure FailureKind = "link"
	// RouterFailure takes down the lightpaths that end at node ID.
	RouterFailure FailureKind = "router"
	// NodeFailure is a failure of the OXC at node ID. It takes down the
	// lightpaths that end there or pass through.
	NodeFailure FailureKind = "node"
	// InterfaceFailure is a failure of an interface of lightpath ID.
	InterfaceFailure FailureKind = "interface"
	// GroupFailure is a cut of every link of risk group ID.
	GroupFailure FailureKind = "group"
)

// Failure is one single failure.
type Failure struct {
	Kind FailureKind `json:"kind"`
	ID   string      `json:"id,omitempty"`
	A    string      `json:"a,omitempty"`
	B    string      `json:"b,omitempty"`
}

func (f Failure) String() string {
	if f.Kind == LinkFailure {
		return "link " + Link{A: f.A, B: f.B, ID: f.ID}.Name()
	}
	return fmt.Sprintf("%s %s", f.Kind, f.ID)
}

// event numbers the failures: nodes, links and groups (the things that a path
// touches), then routers, then interfaces.
type event int

func (n *network) linkEvent(e int) event       { return event(len(n.Nodes) + e) }
func (n *network) groupEvent(k int) event      { return n.linkEvent(len(n.Links) + k) }
func (n *network) routerEvent(v int) event     { return n.groupEvent(len(n.RiskGroups) + v) }
func (n *network) interfaceEvent(lp int) event { return n.routerEvent(len(n.Nodes) + lp) }

// failedNode returns the node whose router or OXC fails, or -1.
func (n *network) failedNode(ev event) int {
	switch {
	case ev < n.linkEvent(0):
		return int(ev)
	case ev >= n.routerEvent(0) && ev < n.interfaceEvent(0):
		return int(ev - n.routerEvent(0))
	}
	return -1
}

// happens reports false for the failure of a router at a site that has none.
func (n *network) happens(ev event) bool {
	v := n.failedNode(ev)
	return v < 0 || ev == event(v) || !n.Nodes[v].OpticalOnly
}

// touches lists, sorted, the nodes, links and groups that a path touches.
func (n *network) touches(p graphs.Path) []event {
	list := make([]event, 0, 2*len(p.Nodes))
	for _, v := range p.Nodes {
		list = append(list, event(v))
	}
	for _, e := range p.Edges {
		list = append(list, n.linkEvent(e))
		for _, k := range n.groupsOf[e] {
			list = append(list, n.groupEvent(k))
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}

func (a *Audit) failure(ev event) Failure {
	n := a.net
	switch {
	case ev < n.linkEvent(0):
		return Failure{Kind: NodeFailure, ID: n.Nodes[ev].ID}
	case ev < n.groupEvent(0):
		link := n.Links[ev-n.linkEvent(0)]
		return Failure{Kind: LinkFailure, ID: link.ID, A: link.A, B: link.B}
	case ev < n.routerEvent(0):
		return Failure{Kind: GroupFailure, ID: n.RiskGroups[ev-n.groupEvent(0)].ID}
	case ev < n.interfaceEvent(0):
		return Failure{Kind: RouterFailure, ID: n.Nodes[ev-n.routerEvent(0)].ID}
	}
	return Failure{Kind: InterfaceFailure, ID: a.plan.Lightpaths[ev-n.interfaceEvent(0)].ID}
}

func (a *Audit) event(f Failure) (event, error) {
	n := a.net
	switch f.Kind {
	case LinkFailure:
		e, err := n.failedLink(f)
		return n.linkEvent(e), err
	case NodeFailure, RouterFailure:
		v, ok := n.node[f.ID]
		if !ok {
			return 0, fmt.Errorf("%s", n.unknownNode(f.ID))
		}
		switch {
		case f.Kind == NodeFailure:
			return event(v), nil
		case n.Nodes[v].OpticalOnly:
			return 0, fmt.Errorf("node %q is optical only: it has no router to fail", f.ID)
		}
		return n.routerEvent(v), nil
	case GroupFailure:
		if k, ok := n.group[f.ID]; ok {
			return n.groupEvent(k), nil
		}
		ids := make([]string, len(n.RiskGroups))
		for k, group := range n.RiskGroups {
			ids[k] = group.ID
		}
		return 0, fmt.Errorf("unknown risk group %q%s", f.ID, text.Suggest(f.ID, ids))
	case InterfaceFailure:
		if lp, ok := a.lightpathIndex[f.ID]; ok {
			return n.interfaceEvent(lp), nil
		}
		return 0, fmt.Errorf("unknown lightpath %q", f.ID)
	}
	return 0, fmt.Errorf("unknown kind of failure %q", string(f.Kind))
}

func (n *network) failedLink(f Failure) (int, error) {
	if f.A == "" && f.B == "" && f.ID != "" {
		return n.linkNamed(f.ID)
	}
	links, err := n.between(f.A, f.B)
	if err != nil {
		return 0, err
	}
	return n.choose(links, []string{f.ID})
}

// Failures lists every single failure of the plan's network and lightpaths.
func (a *Audit) Failures() []Failure {
	if a == nil {
		return nil
	}
	list := make([]Failure, 0, len(a.hit))
	for ev := range event(len(a.hit)) {
		if a.net.happens(ev) {
			list = append(list, a.failure(ev))
		}
	}
	return list
}
