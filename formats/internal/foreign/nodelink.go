package foreign

import (
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// IsNodeLink tells node-link JSON from instance JSON, which also has nodes and links.
func IsNodeLink(root *tree.Value) bool {
	links := root.Get("links").List()
	return root.Get("format", "lsps") == nil && root.Get("nodes") != nil &&
		(root.Get("edges", "directed", "multigraph", "graph") != nil || (len(links) > 0 && links[0].Get("source") != nil))
}

// ReadNodeLink reads the JSON of networkx and TopoHub.
func ReadNodeLink(doc *tree.Document, notes *input.Notes) (*draft.Draft, error) {
	g, nodes, edges := newGraphReader(doc, notes), doc.Root.Get("nodes"), doc.Root.Get("edges", "links")
	if edges == nil || edges.Kind != tree.Array || nodes.Kind != tree.Array {
		return nil, doc.At(doc.Root).Errorf(`node-link JSON needs a list of "nodes" and a list of "edges" or "links"`)
	}
	for i, v := range nodes.Items {
		if v.Get("id") == nil { // edges then count the nodes
			v.Items = append(v.Items, &tree.Value{Key: "id", Text: strconv.Itoa(i), Kind: tree.Number})
		}
	}
	for _, v := range slices.Concat(nodes.Items, edges.Items) {
		for _, key := range []string{"id", "source", "target"} {
			if tuple := v.Get(key); len(tuple.List()) > 0 { // as in a grid graph
				var parts []string
				for _, part := range tuple.Items {
					parts = append(parts, part.String())
				}
				tuple.Text = strings.Join(parts, "_")
			}
		}
	}
	g.Name = doc.Root.Get("graph").Get("name").String()
	if err := g.addGraph(slices.Values(nodes.Items), slices.Values(edges.Items)); err != nil {
		return nil, err
	}
	if err := g.addDemandMap(doc.Root.Get("graph").Get("demands")); err != nil {
		return nil, err
	}
	return g.finish(), nil
}

// addDemandMap reads {source: {target: value}}.
func (g *graphReader) addDemandMap(demands *tree.Value) error {
	for _, row := range demands.List() {
		if row.Kind != tree.Object || demands.Kind != tree.Object {
			return g.doc.At(row).FieldErrorf("graph.demands", "must have the form {source: {target: value}}")
		}
		for _, cell := range row.Items {
			at := g.doc.At(cell)
			from, err := g.nodeOf(at, row.Key)
			if err != nil {
				return err
			}
			to, err := g.nodeOf(at, cell.Key)
			if err == nil {
				err = g.Traffic.AddText(at, from, to, cell.String())
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
