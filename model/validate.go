package model

import (
	"fmt"
	"math"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
)

// InstanceError is a fault in an instance.
type InstanceError struct {
	// Field is the place, written as in instance JSON: "lsps[3].gbps".
	Field string
	Cause string
}

func (e *InstanceError) Error() string { return e.Field + ": " + e.Cause }

// Validate returns an *InstanceError for the first fault in the instance.
func (in *Instance) Validate() error {
	_, err := newNetwork(in)
	return err
}

// network is a valid instance with its names resolved to numbers.
type network struct {
	*Instance
	node, lsp, group map[string]int
	graph            *graphs.Graph
	groupsOf         [][]int // per link
}

func fault(field, format string, args ...any) error {
	return &InstanceError{Field: field, Cause: fmt.Sprintf(format, args...)}
}

func item(list string, i int, key string) string { return fmt.Sprintf("%s[%d]%s", list, i, key) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func newNetwork(in *Instance) (*network, error) {
	if in == nil {
		return nil, fault("instance", "is missing")
	}
	n := &network{Instance: in.WithDefaults()}
	for _, step := range []func() error{n.checkSettings, n.indexNodes, n.indexLinks, n.indexLSPs, n.indexGroups} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *network) checkSettings() error {
	if !(n.CapacityGbps >= 1e-9 && n.CapacityGbps <= MaxCapacityGbps) {
		return fault("capacity_gbps", "is %v; it must be above 0 and at most %d", n.CapacityGbps, MaxCapacityGbps)
	}
	priceKeys := []string{"transponder", "ip_interface", "oxc_port"}
	for i, price := range []float64{n.Prices.Transponder, n.Prices.IPInterface, n.Prices.OXCPort} {
		if !(price >= 0 && price <= MaxPrice) {
			return fault("costs."+priceKeys[i], "is %v; a price must be from 0 to %g", price, MaxPrice)
		}
	}
	limitKeys := []string{"lightpaths_per_pair", "interfaces_per_router", "wavelengths_per_link"}
	for i, limit := range []int{n.Limits.LightpathsPerPair, n.Limits.InterfacesPerRouter, n.Limits.WavelengthsPerLink} {
		if limit < 0 {
			return fault("limits."+limitKeys[i], "is %d; a limit cannot be negative", limit)
		}
	}
	switch {
	case len(n.Nodes) == 0:
		return fault("nodes", "the network has no nodes")
	case len(n.Nodes) > MaxNodes:
		return fault("nodes", "%d nodes are more than the limit of %d", len(n.Nodes), MaxNodes)
	case len(n.Links) > MaxLinks:
		return fault("links", "%d links are more than the limit of %d", len(n.Links), MaxLinks)
	case len(n.RiskGroups) > MaxLinks:
		return fault("risk_groups", "%d groups are more than the limit of %d", len(n.RiskGroups), MaxLinks)
	case len(n.LSPs) > MaxLSPs:
		return fault("lsps", "%d LSPs are more than the limit of %d", len(n.LSPs), MaxLSPs)
	}
	return nil
}

// register adds the id of item i of a list to its index.
func register(index map[string]int, list string, i int, id string) error {
	if id == "" {
		return fault(item(list, i, ".id"), "is missing or empty")
	}
	if first, taken := index[id]; taken {
		return fault(item(list, i, ".id"), "duplicate id %q, first used by %s", id, item(list, first, ""))
	}
	index[id] = i
	return nil
}

func (n *network) indexNodes() error {
	n.node = make(map[string]int, len(n.Nodes))
	for i, node := range n.Nodes {
		if err := register(n.node, "nodes", i, node.ID); err != nil {
			return err
		}
		if (node.Lon != nil && !finite(*node.Lon)) || (node.Lat != nil && !finite(*node.Lat)) {
			return fault(item("nodes", i, ""), "a coordinate of %q is not a finite number", node.ID)
		}
	}
	return nil
}

func (n *network) unknownNode(id string) string {
	ids := make([]string, len(n.Nodes))
	for i, node := range n.Nodes {
		ids[i] = node.ID
	}
	return fmt.Sprintf("unknown node %q%s", id, text.Suggest(id, ids))
}

// ends resolves the two ends of item i of a list.
func (n *network) ends(list string, i int, a, b string) ([2]int, error) {
	var ends [2]int
	for side, id := range [2]string{a, b} {
		v, ok := n.node[id]
		if !ok {
			return ends, fault(item(list, i, [2]string{".a", ".b"}[side]), "%s", n.unknownNode(id))
		}
		ends[side] = v
	}
	if a == b {
		return ends, fault(item(list, i, ""), "goes from node %q to itself", a)
	}
	return ends, nil
}

func (n *network) indexLinks() error {
	edges, seen := make([][2]int, len(n.Links)), make(map[[2]int]int, len(n.Links))
	for i, link := range n.Links {
		ends, err := n.ends("links", i, link.A, link.B)
		if err != nil {
			return err
		}
		if !finite(link.Km) || link.Km < 0 {
			return fault(item("links", i, ".km"), "is %v; a length must be finite and not negative", link.Km)
		}
		key := [2]int{min(ends[0], ends[1]), max(ends[0], ends[1])}
		if first, taken := seen[key]; taken {
			return fault(item("links", i, ""), "duplicate link between %q and %q, first given by %s", link.A, link.B, item("links", first, ""))
		}
		edges[i], seen[key] = ends, i
	}
	n.graph = graphs.New(len(n.Nodes), edges)
	return nil
}

func (n *network) indexLSPs() error {
	n.lsp = make(map[string]int, len(n.LSPs))
	for i, lsp := range n.LSPs {
		if err := register(n.lsp, "lsps", i, lsp.ID); err != nil {
			return err
		}
		if _, err := n.ends("lsps", i, lsp.A, lsp.B); err != nil {
			return err
		}
		switch {
		case lsp.Gbps < 0:
			return fault(item("lsps", i, ".gbps"), "LSP %q has a negative bandwidth, %v", lsp.ID, lsp.Gbps)
		case !finite(lsp.Gbps) || lsp.Gbps == 0:
			return fault(item("lsps", i, ".gbps"), "LSP %q has bandwidth %v; it must be a finite number above 0", lsp.ID, lsp.Gbps)
		case lsp.Gbps > n.CapacityGbps:
			return fault(item("lsps", i, ".gbps"), "LSP %q has %v Gbps, above the lightpath capacity of %v; split it or raise the capacity",
				lsp.ID, lsp.Gbps, n.CapacityGbps)
		}
	}
	return nil
}

// link finds the link between two named nodes; if there is none it says why.
func (n *network) link(a, b string) (e int, problem string) {
	for _, id := range [2]string{a, b} {
		if _, ok := n.node[id]; !ok {
			return 0, n.unknownNode(id)
		}
	}
	e, ok := n.graph.Edge(n.node[a], n.node[b])
	if !ok {
		return 0, fmt.Sprintf("there is no link between %q and %q", a, b)
	}
	return e, ""
}

func (n *network) indexGroups() error {
	n.group, n.groupsOf = make(map[string]int, len(n.RiskGroups)), make([][]int, len(n.Links))
	for i, group := range n.RiskGroups {
		if err := register(n.group, "risk_groups", i, group.ID); err != nil {
			return err
		}
		for j, ends := range group.Links {
			e, problem := n.link(ends[0], ends[1])
			if problem != "" {
				return fault(item("risk_groups", i, item(".links", j, "")), "%s", problem)
			}
			if of := n.groupsOf[e]; len(of) == 0 || of[len(of)-1] != i {
				n.groupsOf[e] = append(of, i)
			}
		}
	}
	return nil
}
