package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
	node, linkID, lsp, group, class, installed map[string]int
	graph                                      *graphs.Graph
	// usable is the graph without the links that are beyond the reach of every rate that is sold.
	usable   *graphs.Graph
	groupsOf [][]int // per link
	assets   []asset // per installed lightpath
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
	for _, step := range []func() error{n.checkSettings, n.indexNodes, n.indexLinks, n.indexClasses, n.indexLSPs, n.indexGroups, n.indexInstalled} {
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
	if err := n.Prices.check("costs."); err != nil {
		return err
	}
	if n.Optics != nil {
		if err := n.Optics.Validate(); err != nil {
			return err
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

func (p Prices) check(prefix string) error {
	return cmp.Or(checkPrice(prefix+"transponder", p.Transponder), checkPrice(prefix+"ip_interface", p.IPInterface), checkPrice(prefix+"oxc_port", p.OXCPort))
}

func checkPrice(field string, price float64) error {
	if !(price >= 0 && price <= MaxPrice) {
		return fault(field, "is %v; a price must be from 0 to %g", price, MaxPrice)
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

func (n *network) indexLSPs() error {
	n.lsp = make(map[string]int, len(n.LSPs))
	largest, lengthless := n.LargestGbps(), slices.IndexFunc(n.Links, func(link Link) bool { return link.Km == 0 })
	for i, lsp := range n.LSPs {
		if err := register(n.lsp, "lsps", i, lsp.ID); err != nil {
			return err
		}
		ends, err := n.ends("lsps", i, lsp.A, lsp.B)
		if err == nil && lsp.Class != "" {
			err = n.checkClass(i, lengthless)
		}
		if err != nil {
			return err
		}
		for _, v := range ends {
			if n.Nodes[v].OpticalOnly {
				return fault(item("lsps", i, ""), "LSP %q ends at %q, which is optical only and has no router", lsp.ID, n.Nodes[v].ID)
			}
		}
		switch {
		case lsp.Gbps < 0:
			return fault(item("lsps", i, ".gbps"), "LSP %q has a negative bandwidth, %v", lsp.ID, lsp.Gbps)
		case !finite(lsp.Gbps) || lsp.Gbps == 0:
			return fault(item("lsps", i, ".gbps"), "LSP %q has bandwidth %v; it must be a finite number above 0", lsp.ID, lsp.Gbps)
		case lsp.Gbps > largest && n.Optics != nil:
			return fault(item("lsps", i, ".gbps"), "LSP %q has %v Gbps, above the highest rate of %v; split it", lsp.ID, lsp.Gbps, largest)
		case lsp.Gbps > largest:
			return fault(item("lsps", i, ".gbps"), "LSP %q has %v Gbps, above the lightpath capacity of %v; split it or raise the capacity",
				lsp.ID, lsp.Gbps, n.CapacityGbps)
		}
	}
	return nil
}
