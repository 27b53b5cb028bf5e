package foreign

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// graphMLKey declares an attribute.
type graphMLKey struct {
	id, name string
	// domain is the element that it is for, or "all".
	domain string
	// fallback is the value where an element has none, or nil.
	fallback *tree.Value
}

type graphMLReader struct {
	keys         []graphMLKey
	nodes, edges []*tree.Value
}

// ReadGraphML reads the first graph of a GraphML file, with those nested in it.
func ReadGraphML(doc *tree.Document, notes *input.Notes) (*raw.Network, error) {
	graph := doc.Root.Get("graph")
	if graph == nil {
		return nil, doc.At(doc.Root).Errorf("there is no graph element")
	}
	var r graphMLReader
	for key := range doc.Root.All("key") {
		r.keys = append(r.keys, graphMLKey{
			id: key.Get("id").String(), name: key.Get("attr.name", "id").String(),
			domain: cmp.Or(key.Get("for").String(), "all"), fallback: key.Get("default"),
		})
	}
	const mostKeys = 1000 // each element is checked against each key
	if len(r.keys) > mostKeys {
		return nil, doc.At(doc.Root).Errorf("the file declares more than the limit of %d keys", mostKeys)
	}
	doc.Root.Dismiss("key")
	r.collect(graph)
	g := newGraphReader(doc, notes)
	g.Name = graph.Get("label", "name", "network").String()
	if err := g.addGraph(slices.Values(r.nodes), slices.Values(r.edges)); err != nil {
		return nil, err
	}
	return g.finish(), nil
}

func (r *graphMLReader) collect(graph *tree.Value) {
	graph.Dismiss("id", "edgedefault")
	for v := range graph.All("node") {
		group := v.Get("graph")
		if group != nil {
			r.collect(group)
			continue
		}
		r.unfold(v)
		r.nodes = append(r.nodes, v)
	}
	for v := range graph.All("edge") {
		v.Dismiss("id", "directed")
		r.unfold(v)
		r.edges = append(r.edges, v)
	}
	r.unfold(graph)
}

// unfold makes each datum an item under the name of its key, and adds the defaults.
// They come after the XML attributes, so a datum called "id" does not hide the real one.
func (r *graphMLReader) unfold(v *tree.Value) {
	var given []string
	for data := range v.All("data") {
		id := data.Get("key").String()
		given = append(given, id)
		if data.String() != "" {
			v.Add(r.nameOf(id, v.Key), data)
		}
		label := yEdLabel(data)
		if label != nil {
			v.Add("label", label)
		}
	}
	v.Dismiss("data")
	for _, key := range r.keys {
		if key.covers(v.Key) && key.fallback.String() != "" && !slices.Contains(given, key.id) {
			v.Add(key.name, key.fallback)
		}
	}
}

func (k graphMLKey) covers(element string) bool { return k.domain == element || k.domain == "all" }

// nameOf returns the name of a key. Gephi leaves some, such as "label", undeclared.
func (r *graphMLReader) nameOf(id, element string) string {
	name := id
	for _, key := range r.keys {
		if key.id == id && (key.covers(element) || name == id) {
			name = key.name
		}
	}
	return name
}

// yEdLabel returns the first label with any text in a node's drawing, or nil.
func yEdLabel(v *tree.Value) *tree.Value {
	for _, item := range v.List() {
		if (item.Key == "NodeLabel" || item.Key == "Label.Text") && item.String() != "" {
			return item
		}
		label := yEdLabel(item)
		if label != nil {
			return label
		}
	}
	return nil
}
