package formats

import (
	"slices"
	"strconv"
	"strings"
)

// isNodeLink tells node-link JSON from instance JSON, which also has nodes and links.
func isNodeLink(root *value) bool {
	links := root.get("links").list()
	return root.get("format", "lsps") == nil && root.get("nodes") != nil &&
		(root.get("edges", "directed", "multigraph", "graph") != nil || (len(links) > 0 && links[0].get("source") != nil))
}

// readNodeLink reads the JSON of networkx and TopoHub.
func readNodeLink(doc *document, notes *notes) (*draft, error) {
	g, nodes, edges := newGraphReader(doc, notes), doc.root.get("nodes"), doc.root.get("edges", "links")
	if edges == nil || edges.kind != arrayKind || nodes.kind != arrayKind {
		return nil, doc.at(doc.root).errorf(`node-link JSON needs a list of "nodes" and a list of "edges" or "links"`)
	}
	for i, v := range nodes.items {
		if v.get("id") == nil { // edges then count the nodes
			v.items = append(v.items, &value{key: "id", text: strconv.Itoa(i), kind: numberKind})
		}
	}
	for _, v := range slices.Concat(nodes.items, edges.items) {
		for _, key := range []string{"id", "source", "target"} {
			if tuple := v.get(key); len(tuple.list()) > 0 { // as in a grid graph
				var parts []string
				for _, part := range tuple.items {
					parts = append(parts, part.string())
				}
				tuple.text = strings.Join(parts, "_")
			}
		}
	}
	g.name = doc.root.get("graph").get("name").string()
	if err := g.addGraph(slices.Values(nodes.items), slices.Values(edges.items)); err != nil {
		return nil, err
	}
	if err := g.addDemandMap(doc.root.get("graph").get("demands")); err != nil {
		return nil, err
	}
	return g.finish(), nil
}

// addDemandMap reads {source: {target: value}}.
func (g *graphReader) addDemandMap(demands *value) error {
	for _, row := range demands.list() {
		if row.kind != objectKind || demands.kind != objectKind {
			return g.doc.at(row).fieldErrorf("graph.demands", "must have the form {source: {target: value}}")
		}
		for _, cell := range row.items {
			at := g.doc.at(cell)
			from, err := g.nodeOf(at, row.key)
			if err != nil {
				return err
			}
			to, err := g.nodeOf(at, cell.key)
			if err == nil {
				err = g.traffic.addText(at, from, to, cell.string())
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
