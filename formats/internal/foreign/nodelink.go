package foreign

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// IsNodeLink tells node-link JSON from instance JSON, which also has nodes and links.
func IsNodeLink(root *tree.Value) bool {
	if root.Has("format", "lsps") || !root.Has("nodes") {
		return false
	}
	if root.Has("edges", "directed", "multigraph", "graph") {
		return true
	}
	links := root.Get("links").List()
	return len(links) > 0 && links[0].Has("source")
}

// ReadNodeLink reads the JSON of networkx, TopoHub and D3.
func ReadNodeLink(doc *tree.Document, notes *input.Notes) (*raw.Network, error) {
	g, nodes, edges := newGraphReader(doc, notes), doc.Root.Get("nodes"), doc.Root.Get("edges", "links")
	if edges == nil || edges.Kind != tree.Array || nodes.Kind != tree.Array {
		return nil, doc.At(doc.Root).Errorf(`node-link JSON needs a list of "nodes" and a list of "edges" or "links"`)
	}
	doc.Root.Dismiss("directed", "multigraph")
	g.Name = doc.Root.Get("graph").Get("name").String()
	for i, v := range nodes.List() {
		id := flatten(v.Get("id"))
		if id == nil && v.Kind == tree.String {
			id = v
		}
		if err := g.addGraphNode(v, cmp.Or(id.String(), strconv.Itoa(i))); err != nil {
			return nil, err
		}
	}
	var ends []*tree.Value
	for _, v := range edges.List() {
		ends = append(ends, flatten(v.Get("source")), flatten(v.Get("target")))
	}
	if g.linksByPosition(nodes.List(), ends) {
		notes.Addf("the links name nodes by position in the list of nodes, not by id: 0 is %s", input.Quote(g.Nodes[0].ID))
		for _, end := range ends {
			position, _ := strconv.Atoi(end.Text) // linksByPosition has checked it
			end.Text = g.keys[position]
		}
	}
	for _, v := range edges.List() {
		if err := g.addEdge(v, "source", "target"); err != nil {
			return nil, err
		}
	}
	if err := g.addDemandMap(doc.Root.Get("graph").Get("demands")); err != nil {
		return nil, err
	}
	return g.finish(), nil
}

// flatten gives a text to a reference that is a tuple, as in a grid graph, or a whole node, as D3 leaves them.
func flatten(reference *tree.Value) *tree.Value {
	switch {
	case reference == nil:
	case reference.Kind == tree.Object:
		reference.Text = reference.Get("id", "name").String()
	case reference.Kind == tree.Array:
		var parts []string
		for _, part := range reference.List() {
			parts = append(parts, part.String())
		}
		reference.Text = strings.Join(parts, "_")
	}
	return reference
}

// linksByPosition reports whether the ends of links are positions, as in D3 and networkx 1.
// They must all be numbers in range. They are then ids only if every one is the id of a node, and as a number too.
func (g *graphReader) linksByPosition(nodes, ends []*tree.Value) bool {
	differs, allIDs := false, true
	for _, end := range ends {
		position, err := strconv.Atoi(end.String())
		if err != nil || end.Kind != tree.Number || position < 0 || position >= len(nodes) {
			return false
		}
		v, isID := g.byKey[end.Text]
		differs = differs || !isID || v != position
		allIDs = allIDs && isID && (!nodes[v].Has("id") || nodes[v].Get("id").Kind == tree.Number)
	}
	return differs && !allIDs
}

// addDemandMap reads {source: {target: value}}.
func (g *graphReader) addDemandMap(demands *tree.Value) error {
	for _, row := range demands.List() {
		if row.Kind != tree.Object || demands.Kind != tree.Object {
			return g.doc.At(row).FieldErrorf("graph.demands", "must have the form {source: {target: value}}")
		}
		for _, cell := range row.List() {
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
