package view

import (
	"slices"

	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Instance is what the map and the tables show before there is a plan.
type Instance struct {
	Network   *Network    `json:"network"`
	Demands   []demand    `json:"demands"`
	Installed []installed `json:"installed"`
	// Classes and Rates hold the ids that an edit may name.
	Classes []string `json:"classes,omitempty"`
	Rates   []string `json:"rates,omitempty"`
}

// demand is all LSPs of one class between two nodes.
type demand struct {
	A     int     `json:"a"`
	B     int     `json:"b"`
	Class string  `json:"class,omitempty"`
	Gbps  float64 `json:"gbps"`
	LSPs  int     `json:"lsps"`
}

type installed struct {
	ID     string  `json:"id"`
	Rate   string  `json:"rate,omitempty"`
	Metric float64 `json:"metric,omitempty"`
	// Route holds nodes.
	Route       []int `json:"route"`
	RouteLinks  []int `json:"route_links"`
	BackupLinks []int `json:"backup_links,omitempty"`
}

// NewInstance lays out a valid one.
func NewInstance(in *model.Instance) *Instance {
	n := NewNetwork(in)
	shown := &Instance{Network: n, Demands: []demand{}, Installed: []installed{}}
	ends := func(l model.LSP) demand {
		return demand{A: min(n.node[l.A], n.node[l.B]), B: max(n.node[l.A], n.node[l.B]), Class: text.Printable(l.Class)}
	}
	for _, lsps := range group.By(in.LSPs, ends) {
		d := ends(lsps[0])
		for _, l := range lsps {
			d.Gbps += l.Gbps
		}
		d.LSPs = len(lsps)
		shown.Demands = append(shown.Demands, d)
	}
	for _, l := range in.Installed {
		shown.Installed = append(shown.Installed, installed{
			ID: text.Printable(l.ID), Rate: text.Printable(l.Rate), Metric: l.Metric,
			Route: positionsOf(l.Route, n.node), RouteLinks: n.along(in, l.Route, l.Via), BackupLinks: n.along(in, l.Protection, l.ProtectionVia),
		})
	}
	for _, class := range in.Classes {
		shown.Classes = append(shown.Classes, text.Printable(class.ID))
	}
	for k := 0; in.Optics != nil && k < len(in.Optics.Rates); k++ {
		shown.Rates = append(shown.Rates, text.Printable(in.Optics.Rates[k].ID))
	}
	return shown
}

// along returns the links of a path.
func (n *Network) along(in *model.Instance, path, via []string) (links []int) {
	for i := 1; i < len(path); i++ {
		parallel := n.between(path[i-1], path[i])
		named := slices.IndexFunc(parallel, func(e int) bool { return slices.Contains(via, in.Links[e].ID) })
		links = append(links, parallel[max(0, named)])
	}
	return links
}

// Lacking returns those of some lightpaths that are not installed under the same id and route.
func (in *Instance) Lacking(lightpaths []model.Installed) []model.Installed {
	routes := map[string][]int{}
	for _, l := range in.Installed {
		routes[l.ID] = l.Route
	}
	return slices.DeleteFunc(slices.Clone(lightpaths), func(l model.Installed) bool {
		return slices.Equal(routes[text.Printable(l.ID)], positionsOf(l.Route, in.Network.node))
	})
}
