package foreign

import (
	"cmp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// addIPLinks reads the links of the traffic's layer as lightpaths over the fibres. If it has none, the fibres themselves are the IP links.
func (r *net2planReader) addIPLinks(root, fibres, traffic *tree.Value) error {
	layer := traffic
	if !layer.Has("link") {
		layer = fibres
	}
	routes, position := r.coupledRoutes(root, fibres), 0
	var lightpaths []raw.Lightpath
	for v := range layer.All("link") {
		if r.virtual[v.Get("originNodeId").String()] || r.virtual[v.Get("destinationNodeId").String()] {
			continue
		}
		a, b, endsErr := r.endsOf(v, "originNodeId", "destinationNodeId")
		found, err := ipLink(r.doc.At(v), v.Get("capacity", "linkCapacityInErlangs").String(), linkWeight(v))
		if cmp.Or(endsErr, err) != nil {
			return cmp.Or(endsErr, err)
		}
		for _, l := range found {
			l.A, l.B, l.Listed = a, b, routes[v.Get("id").String()]
			if layer == fibres {
				l.Listed = []int{position}
			}
			l.Route = r.nodesAlong(l.Listed)
			lightpaths = append(lightpaths, l)
		}
		position++
	}
	r.Installed = append([]raw.Lightpath{}, raw.JoinDirections(lightpaths, true, r.Notes)...)
	stated, known := unit.BitRate.Parse(layer.Get("linkCapacityUnitsName").String())
	if !known {
		r.ConvertCapacities()
		return nil
	}
	for k := range r.Installed {
		r.Installed[k].Gbps = r.Installed[k].Gbps * stated.Size / unit.Gigabit
	}
	return nil
}

// linkWeight returns the OSPF weight among a link's attributes, or "".
func linkWeight(link *tree.Value) string {
	for attribute := range link.All("attribute") {
		if strings.HasSuffix(strings.ToLower(attribute.Get("key").String()), "linkweight") {
			return attribute.Get("value").String()
		}
	}
	return ""
}

// coupledRoutes returns, by the id of an upper link, the fibres under it. It rides a demand of the lower layer, which has a route.
func (r *net2planReader) coupledRoutes(root, fibres *tree.Value) map[string][]int {
	ofDemand := map[string][]int{}
	for route := range cmp.Or(fibres.Get("sourceRouting"), fibres).All("route") {
		demand := route.Get("demandId").String()
		if ofDemand[demand] != nil {
			continue // a backup route
		}
		for id := range strings.FieldsSeq(route.Get("currentPath", "seqLinks").String()) {
			link, isFibre := r.links[id]
			if isFibre {
				ofDemand[demand] = append(ofDemand[demand], link)
			}
		}
	}
	routes := map[string][]int{}
	for coupling := range root.All("layerCouplingDemand") {
		routes[coupling.Get("upperLayerLinkId").String()] = ofDemand[coupling.Get("lowerLayerDemandId").String()]
	}
	return routes
}

func (r *net2planReader) nodesAlong(links []int) (nodes []string) {
	for i, e := range links {
		if i == 0 {
			nodes = append(nodes, r.Links[e].A)
		}
		nodes = append(nodes, r.Links[e].B)
	}
	return nodes
}
