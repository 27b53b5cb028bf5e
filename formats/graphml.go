package formats

import "slices"

func readGraphML(doc *document, notes *notes) (*draft, error) {
	names := map[string]string{}
	for key := range doc.root.all("key") {
		names[key.get("id").string()] = key.get("attr.name", "id").string()
	}
	// Each data element becomes an item under the name that its key declares. It
	// comes after the XML attributes, so a datum called "id" does not hide the real one.
	unfold := func(v *value) {
		for data := range v.all("data") {
			if name := names[data.get("key").string()]; name != "" && data.string() != "" {
				v.items = append(v.items, &value{key: name, text: data.text, line: data.line, kind: stringKind})
			}
			for _, shape := range data.items { // as yEd writes them
				if label := shape.get("NodeLabel"); label != nil {
					v.items = append(v.items, &value{key: "label", text: label.text, line: label.line, kind: stringKind})
				}
			}
		}
	}
	graphs := slices.Collect(doc.root.all("graph"))
	if len(graphs) == 0 {
		return nil, doc.at(doc.root).errorf("there is no graph element")
	} else if len(graphs) > 1 {
		notes.addf("the file holds %d graphs; only the first was read", len(graphs))
	}
	var nodes, edges []*value
	var collect func(graph *value)
	collect = func(graph *value) {
		for v := range graph.all("node") {
			if unfold(v); v.get("graph") != nil && v.get("graph").kind == objectKind {
				collect(v.get("graph")) // a group of nodes
			} else {
				nodes = append(nodes, v)
			}
		}
		for v := range graph.all("edge") {
			unfold(v)
			edges = append(edges, v)
		}
	}
	collect(graphs[0])
	unfold(graphs[0])
	if graphs[0].get("hyperedge") != nil {
		notes.addf("dropped the hyperedges: a link has two ends")
	}
	g := newGraphReader(doc, notes)
	g.name = graphs[0].get("label", "name", "network").string()
	if err := g.addGraph(slices.Values(nodes), slices.Values(edges)); err != nil {
		return nil, err
	}
	return g.finish(), nil
}
