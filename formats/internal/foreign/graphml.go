package foreign

import (
	"slices"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

func ReadGraphML(doc *tree.Document, notes *input.Notes) (*draft.Draft, error) {
	names := map[string]string{}
	for key := range doc.Root.All("key") {
		names[key.Get("id").String()] = key.Get("attr.name", "id").String()
	}
	// Each data element becomes an item under the name that its key declares. It
	// comes after the XML attributes, so a datum called "id" does not hide the real one.
	unfold := func(v *tree.Value) {
		for data := range v.All("data") {
			if name := names[data.Get("key").String()]; name != "" && data.String() != "" {
				v.Items = append(v.Items, &tree.Value{Key: name, Text: data.Text, Line: data.Line, Kind: tree.String})
			}
			for _, shape := range data.Items { // as yEd writes them
				if label := shape.Get("NodeLabel"); label != nil {
					v.Items = append(v.Items, &tree.Value{Key: "label", Text: label.Text, Line: label.Line, Kind: tree.String})
				}
			}
		}
	}
	graphs := slices.Collect(doc.Root.All("graph"))
	if len(graphs) == 0 {
		return nil, doc.At(doc.Root).Errorf("there is no graph element")
	} else if len(graphs) > 1 {
		notes.Addf("the file holds %d graphs; only the first was read", len(graphs))
	}
	var nodes, edges []*tree.Value
	var collect func(graph *tree.Value)
	collect = func(graph *tree.Value) {
		for v := range graph.All("node") {
			if unfold(v); v.Get("graph") != nil && v.Get("graph").Kind == tree.Object {
				collect(v.Get("graph")) // a group of nodes
			} else {
				nodes = append(nodes, v)
			}
		}
		for v := range graph.All("edge") {
			unfold(v)
			edges = append(edges, v)
		}
	}
	collect(graphs[0])
	unfold(graphs[0])
	if graphs[0].Get("hyperedge") != nil {
		notes.Addf("dropped the hyperedges: a link has two ends")
	}
	g := newGraphReader(doc, notes)
	g.Name = graphs[0].Get("label", "name", "network").String()
	if err := g.addGraph(slices.Values(nodes), slices.Values(edges)); err != nil {
		return nil, err
	}
	return g.finish(), nil
}
