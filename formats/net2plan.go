package formats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// readNet2Plan reads an .n2p file. The oldest schema has one layer and numbers
// nodes and links by position; later ones have ids and layers.
func readNet2Plan(doc *document, notes *notes) (*draft, error) {
	g, root := newGraphReader(doc, notes), doc.root
	g.name = root.get("name").string()
	holder, fibres, demands := root, root.get("physicalTopology"), root.get("demandSet")
	if fibres != nil {
		holder = fibres
	} else if fibres, demands = outerLayers(root); fibres != demands {
		notes.addf("took the fibres from layer %s and the traffic from layer %s", quote(fibres.get("name", "id").string()), quote(demands.get("name", "id").string()))
	}
	for v := range holder.all("node") {
		key := cmp.Or(v.get("id").string(), strconv.Itoa(len(g.nodes)))
		if err := g.addLabelled(v, key, v.get("name").string(), v.get("xCoord").string(), v.get("yCoord").string()); err != nil {
			return nil, err
		}
	}
	links := map[string]model.Link{}
	for v := range fibres.all("link") {
		if err := g.addEdge(v, "originNodeId", "destinationNodeId"); err != nil {
			return nil, err
		}
		links[cmp.Or(v.get("id").string(), strconv.Itoa(len(g.links)-1))] = g.links[len(g.links)-1]
	}
	g.traffic.stateUnit(demands.get("demandTrafficUnitsName").string(), notes)
	for _, v := range slices.Concat(slices.Collect(demands.all("demand")), slices.Collect(demands.all("demandEntry"))) {
		from, to, err := g.endsOf(v, "ingressNodeId", "egressNodeId")
		if err == nil {
			err = g.traffic.addText(doc.at(v), from, to, v.get("offeredTraffic", "offeredTrafficInErlangs").string())
		}
		if err != nil {
			return nil, err
		}
	}
	if demands.get("multicastDemand") != nil {
		notes.addf("dropped the multicast demands")
	}
	g.addSharedRiskGroups(root, links)
	return g.finish(), nil
}

// outerLayers returns the lowest layer and the top one. A coupling puts a link
// of the upper layer on a demand of the lower; without any, the file's order counts.
func outerLayers(root *value) (lowest, top *value) {
	layers := slices.Collect(root.all("layer"))
	owner := map[[2]string]*value{}
	for _, layer := range layers {
		for _, item := range layer.items {
			owner[[2]string{item.key, item.get("id").string()}] = layer
		}
	}
	above, below := map[*value]bool{}, map[*value]bool{}
	for coupling := range root.all("layerCouplingDemand") {
		lower, upper := owner[[2]string{"demand", coupling.get("lowerLayerDemandId").string()}], owner[[2]string{"link", coupling.get("upperLayerLinkId").string()}]
		if lower != upper {
			below[lower], above[upper] = true, true
		}
	}
	for _, layer := range layers {
		if !above[layer] && layer.get("link") != nil && (lowest == nil || (below[layer] && !below[lowest])) {
			lowest = layer
		}
		if !below[layer] && (top == nil || layer.get("demand") != nil) && (above[layer] || !above[top]) {
			top = layer
		}
	}
	return lowest, top
}

// addSharedRiskGroups keeps the groups that hold more than one fibre. One of a
// single fibre adds nothing, since every link's failure is covered anyway.
func (g *graphReader) addSharedRiskGroups(root *value, links map[string]model.Link) {
	single, partial := 0, 0
	for i, v := range slices.Concat(slices.Collect(root.all("srg")), slices.Collect(root.get("srgInfo").all("srg"))) {
		ids := strings.FieldsFunc(v.get("links").string(), func(r rune) bool { return r == ' ' || r == ',' })
		for link := range v.all("link") {
			ids = append(ids, link.get("id", "linkId").string())
		}
		group, seen := model.RiskGroup{ID: "srg" + cmp.Or(v.get("id").string(), strconv.Itoa(i))}, map[[2]string]bool{}
		others := v.get("nodes").string() != "" || v.get("node") != nil
		for _, id := range ids {
			link, ok := links[id]
			if key := linkKey(link.A, link.B); ok && link.A != link.B && !seen[key] {
				seen[key], group.Links = true, append(group.Links, [2]string{link.A, link.B})
			}
			others = others || !ok
		}
		if others {
			partial++
		}
		if len(group.Links) > 1 {
			g.groups = append(g.groups, group)
		} else {
			single++
		}
	}
	if single > 0 {
		g.notes.addf("dropped %s of at most one fibre, whose failure is covered anyway", text.Count(single, "risk group"))
	}
	if partial > 0 {
		g.notes.addf("dropped the nodes and upper-layer links of %s: a group holds only fibres", text.Count(partial, "risk group"))
	}
}
