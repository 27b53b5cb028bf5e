package view

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Network is what a map draws of any instance. Here and in the other types, things refer to each other by position.
type Network struct {
	Nodes  []Node  `json:"nodes"`
	Links  []Link  `json:"links"`
	Groups []Group `json:"groups"`
	// Frame is nil unless the nodes stand at their coordinates.
	Frame *Frame `json:"frame,omitempty"`
	// Land is an SVG path of the countries around it, in thousandths of the unit square.
	Land string `json:"land,omitempty"`

	node  map[string]int
	graph *graphs.Graph
}

// Node is a site.
type Node struct {
	ID          string `json:"id"`
	At          Point  `json:"at"`
	OpticalOnly bool   `json:"optical_only,omitempty"`
}

// Link is a fibre.
type Link struct {
	ID   string  `json:"id,omitempty"`
	A    int     `json:"a"`
	B    int     `json:"b"`
	Km   float64 `json:"km"`
	Rent float64 `json:"rent,omitempty"`
	GSNR float64 `json:"gsnr,omitempty"`
	// Reserved holds first and last slots.
	Reserved model.SlotRanges `json:"reserved,omitempty"`
}

// Group is a risk group.
type Group struct {
	ID    string `json:"id"`
	Links []int  `json:"links"`
}

// NewNetwork lays out a valid instance.
func NewNetwork(in *model.Instance) *Network {
	n := &Network{Links: []Link{}, Groups: []Group{}, node: map[string]int{}}
	for v, node := range in.Nodes {
		n.node[node.ID] = v
	}
	var edges [][2]int
	linkWithID := map[string]int{}
	for e, l := range in.Links {
		a, b := n.node[l.A], n.node[l.B]
		edges, linkWithID[l.ID] = append(edges, [2]int{a, b}), e
		n.Links = append(n.Links, Link{ID: text.Printable(l.ID), A: a, B: b, Km: l.Km, Rent: l.Rent, GSNR: l.GSNRdB, Reserved: l.Reserved.Tidy()})
	}
	n.graph = graphs.New(len(in.Nodes), edges)
	for _, group := range in.RiskGroups {
		links := positionsOf(group.LinkIDs, linkWithID)
		for _, ends := range group.Links {
			links = append(links, n.between(ends[0], ends[1])...)
		}
		slices.Sort(links)
		n.Groups = append(n.Groups, Group{text.Printable(group.ID), slices.Compact(links)})
	}
	points, frame := layout(in, n.graph)
	for v, node := range in.Nodes {
		n.Nodes = append(n.Nodes, Node{text.Printable(node.ID), points[v], node.OpticalOnly})
	}
	n.Frame = frame
	if n.liesOnEarth() {
		n.Land = land(*frame)
	}
	return n
}

// between returns the links that join two nodes.
func (n *Network) between(a, b string) []int { return n.graph.Between(n.node[a], n.node[b]) }

func positionsOf(ids []string, index map[string]int) []int {
	positions := make([]int, len(ids))
	for i, id := range ids {
		positions[i] = index[id]
	}
	return positions
}
