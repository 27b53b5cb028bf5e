package foreign

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// ReadNet2Plan reads an .n2p file. The oldest schema has one layer and numbers
// nodes and links by position; later ones have ids and layers.
func ReadNet2Plan(doc *tree.Document, notes *input.Notes) (*draft.Draft, error) {
	g, root := newGraphReader(doc, notes), doc.Root
	g.Name = root.Get("name").String()
	holder, fibres, demands := root, root.Get("physicalTopology"), root.Get("demandSet")
	if fibres != nil {
		holder = fibres
	} else if fibres, demands = outerLayers(root); fibres != demands {
		notes.Addf("took the fibres from layer %s and the traffic from layer %s", input.Quote(fibres.Get("name", "id").String()), input.Quote(demands.Get("name", "id").String()))
	}
	for v := range holder.All("node") {
		key := cmp.Or(v.Get("id").String(), strconv.Itoa(len(g.Nodes)))
		if err := g.addLabelled(v, key, v.Get("name").String(), v.Get("xCoord").String(), v.Get("yCoord").String()); err != nil {
			return nil, err
		}
	}
	links := map[string]model.Link{}
	for v := range fibres.All("link") {
		if err := g.addEdge(v, "originNodeId", "destinationNodeId"); err != nil {
			return nil, err
		}
		links[cmp.Or(v.Get("id").String(), strconv.Itoa(len(g.Links)-1))] = g.Links[len(g.Links)-1]
	}
	g.Traffic.StateUnit(demands.Get("demandTrafficUnitsName").String(), notes)
	for _, v := range slices.Concat(slices.Collect(demands.All("demand")), slices.Collect(demands.All("demandEntry"))) {
		from, to, err := g.endsOf(v, "ingressNodeId", "egressNodeId")
		if err == nil {
			err = g.Traffic.AddText(doc.At(v), from, to, v.Get("offeredTraffic", "offeredTrafficInErlangs").String())
		}
		if err != nil {
			return nil, err
		}
	}
	if demands.Get("multicastDemand") != nil {
		notes.Addf("dropped the multicast demands")
	}
	g.addSharedRiskGroups(root, links)
	return g.finish(), nil
}

// outerLayers returns the lowest layer and the top one. A coupling puts a link
// of the upper layer on a demand of the lower; without any, the file's order counts.
func outerLayers(root *tree.Value) (lowest, top *tree.Value) {
	layers := slices.Collect(root.All("layer"))
	owner := map[[2]string]*tree.Value{}
	for _, layer := range layers {
		for _, item := range layer.Items {
			owner[[2]string{item.Key, item.Get("id").String()}] = layer
		}
	}
	above, below := map[*tree.Value]bool{}, map[*tree.Value]bool{}
	for coupling := range root.All("layerCouplingDemand") {
		lower, upper := owner[[2]string{"demand", coupling.Get("lowerLayerDemandId").String()}], owner[[2]string{"link", coupling.Get("upperLayerLinkId").String()}]
		if lower != upper {
			below[lower], above[upper] = true, true
		}
	}
	for _, layer := range layers {
		if !above[layer] && layer.Get("link") != nil && (lowest == nil || (below[layer] && !below[lowest])) {
			lowest = layer
		}
		if !below[layer] && (top == nil || layer.Get("demand") != nil) && (above[layer] || !above[top]) {
			top = layer
		}
	}
	return lowest, top
}

// addSharedRiskGroups keeps the groups that hold more than one fibre. One of a
// single fibre adds nothing, since every link's failure is covered anyway.
func (g *graphReader) addSharedRiskGroups(root *tree.Value, links map[string]model.Link) {
	single, partial := 0, 0
	for i, v := range slices.Concat(slices.Collect(root.All("srg")), slices.Collect(root.Get("srgInfo").All("srg"))) {
		ids := strings.FieldsFunc(v.Get("links").String(), func(r rune) bool { return r == ' ' || r == ',' })
		for link := range v.All("link") {
			ids = append(ids, link.Get("id", "linkId").String())
		}
		group, seen := model.RiskGroup{ID: "srg" + cmp.Or(v.Get("id").String(), strconv.Itoa(i))}, map[[2]string]bool{}
		others := v.Get("nodes").String() != "" || v.Get("node") != nil
		for _, id := range ids {
			link, ok := links[id]
			if key := draft.LinkKey(link.A, link.B); ok && link.A != link.B && !seen[key] {
				seen[key], group.Links = true, append(group.Links, [2]string{link.A, link.B})
			}
			others = others || !ok
		}
		if others {
			partial++
		}
		if len(group.Links) > 1 {
			g.Groups = append(g.Groups, group)
		} else {
			single++
		}
	}
	if single > 0 {
		g.Notes.Addf("dropped %s of at most one fibre, whose failure is covered anyway", text.Count(single, "risk group"))
	}
	if partial > 0 {
		g.Notes.Addf("dropped the nodes and upper-layer links of %s: a group holds only fibres", text.Count(partial, "risk group"))
	}
}
