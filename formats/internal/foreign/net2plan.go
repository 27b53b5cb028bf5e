package foreign

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
)

// IsNet2Plan reports whether XML is a Net2Plan design or traffic file.
func IsNet2Plan(root *tree.Value) bool {
	return root.Has("physicalTopology", "layer", "demandSet", "demandEntry")
}

type net2planReader struct {
	*graphReader
	// virtual holds the keys of the anycast nodes, which stand for "any node" in a service chain.
	virtual map[string]bool
	// links holds their positions by id.
	links map[string]int
	// dropped counts the links and demands at virtual nodes.
	dropped int
}

// ReadNet2Plan reads an .n2p file. The oldest schema has one layer and numbers
// nodes and links by position; later ones have ids and layers.
func ReadNet2Plan(doc *tree.Document, ctx *input.Context) (*raw.Network, error) {
	root := doc.Root
	r := &net2planReader{graphReader: newGraphReader(doc, &ctx.Notes), virtual: map[string]bool{}, links: map[string]int{}}
	root.Dismiss("version", "description", "nextElementId")
	r.Name = root.Get("name").String()
	fibres, demands := root.Get("physicalTopology"), cmp.Or(root.Get("demandSet"), root)
	nodes := cmp.Or(fibres, root)
	if root.Has("layer") {
		fibres, demands = chooseLayers(root, ctx)
	}
	if err := r.addNodes(nodes); err != nil {
		return nil, err
	}
	if err := r.addLinks(fibres); err != nil {
		return nil, err
	}
	if err := r.addDemands(demands); err != nil {
		return nil, err
	}
	if len(r.virtual) > 0 {
		r.Notes.Addf("dropped %s, with the %d links and demands there: they are no sites",
			text.Count(len(r.virtual), "virtual anycast node"), r.dropped)
	}
	if ctx.LinksInstalled {
		err := r.addIPLinks(root, fibres, demands)
		if err != nil {
			return nil, err
		}
	}
	r.addSharedRiskGroups(root)
	return r.finish(), nil
}

func (r *net2planReader) addNodes(holder *tree.Value) error {
	for v := range holder.All("node") {
		key := cmp.Or(v.Get("id").String(), strconv.Itoa(len(r.Nodes)+len(r.virtual)))
		if isVirtual(v) {
			r.virtual[key] = true
		} else if err := r.addLabelled(v, key, v.Get("name").String(), v.Get("xCoord").String(), v.Get("yCoord").String()); err != nil {
			return err
		}
	}
	return nil
}

var (
	virtualTag  = regexp.MustCompile(`TAGNODE_INDICATIONVIRTUAL(ORIGIN|DESTINATION)NODE$`)
	virtualName = regexp.MustCompile(`^ANYCAST(ORIGIN|DESTINATION)\W*$`)
)

func isVirtual(node *tree.Value) bool {
	for tag := range node.All("tag") {
		if virtualTag.MatchString(tag.Get("value").String()) {
			return true
		}
	}
	return virtualName.MatchString(node.Get("name").String())
}

// atVirtual reports whether a link or a demand ends at a virtual node, and counts it.
func (r *net2planReader) atVirtual(v *tree.Value, first, second string) bool {
	found := r.virtual[v.Get(first).String()] || r.virtual[v.Get(second).String()]
	if found {
		r.dropped++
	}
	return found
}

func (r *net2planReader) addLinks(layer *tree.Value) error {
	for v := range layer.All("link") {
		if r.atVirtual(v, "originNodeId", "destinationNodeId") {
			continue
		}
		if err := r.addEdge(v, "originNodeId", "destinationNodeId"); err != nil {
			return err
		}
		last := len(r.Links) - 1
		r.links[cmp.Or(v.Get("id").String(), strconv.Itoa(last))] = last
	}
	return nil
}

// addDemands also records the order of the nodes, by which Net2Plan loads a traffic file into a design.
func (r *net2planReader) addDemands(layer *tree.Value) error {
	order := &raw.Order{Position: map[string]int{}, Nodes: len(r.Nodes), Named: r.labelled}
	for v, node := range r.Nodes {
		order.Position[node.ID] = v
	}
	r.Traffic.Order = order
	r.Traffic.StateUnit(layer.Get("demandTrafficUnitsName").String(), r.Notes)
	for v := range layer.Matching(func(key string) bool { return key == "demand" || key == "demandEntry" }) {
		if r.atVirtual(v, "ingressNodeId", "egressNodeId") {
			continue
		}
		v.Dismiss("id")
		from, to, err := r.demandEnds(v)
		if err == nil {
			err = r.Traffic.AddText(r.doc.At(v), from, to, v.Get("offeredTraffic", "offeredTrafficInErlangs").String())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *net2planReader) demandEnds(v *tree.Value) (from, to string, err error) {
	if len(r.Nodes) > 0 {
		return r.endsOf(v, "ingressNodeId", "egressNodeId")
	}
	return r.doc.Ends(v, "ingressNodeId", "egressNodeId")
}

// addSharedRiskGroups reads the fibres of each group.
func (r *net2planReader) addSharedRiskGroups(root *tree.Value) {
	partial := 0
	for i, v := range slices.Concat(slices.Collect(root.All("srg")), slices.Collect(root.Get("srgInfo").All("srg"))) {
		ids := strings.FieldsFunc(v.Get("links").String(), func(c rune) bool { return c == ' ' || c == ',' })
		for link := range v.All("link") {
			ids = append(ids, link.Get("id", "linkId").String())
		}
		name, fibres := "srg"+cmp.Or(v.Get("id").String(), strconv.Itoa(i)), 0
		for _, id := range ids {
			link, isFibre := r.links[id]
			if isFibre {
				r.AddRisk("srg", name, link)
				fibres++
			}
		}
		if fibres < len(ids) || v.Get("nodes").String() != "" || v.Get("node") != nil {
			partial++
		}
		if fibres == 0 {
			r.LoneRisks++
		}
	}
	if partial > 0 {
		r.Notes.Addf("dropped the nodes and upper-layer links of %s: a group holds only fibres", text.Count(partial, "risk group"))
	}
}
