package formats

import (
	"iter"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// graphReader serves the formats in which nodes have a key, to which edges
// refer, and perhaps a label for people: GML, GraphML, node-link JSON, Net2Plan, GNPy.
type graphReader struct {
	*draft
	doc      *document
	byKey    map[string]int
	keys     []string
	renamed  []string
	unnamed  int
	labelled bool
}

func newGraphReader(doc *document, notes *notes) *graphReader {
	return &graphReader{draft: newDraft(notes), doc: doc, byKey: map[string]int{}}
}

// addLabelled adds a node under its label, made unique by its key if need be.
func (g *graphReader) addLabelled(v *value, key, label, lon, lat string) error {
	at := g.doc.at(v)
	if key == "" {
		return at.errorf("a node has no id")
	}
	if _, taken := g.byKey[key]; taken {
		return at.errorf("duplicate node id %s", quote(key))
	}
	node := model.Node{ID: cleanName(label)}
	if node.ID == "" {
		node.ID = cleanName(key)
		g.unnamed++
	} else {
		g.labelled = true
	}
	if stem := node.ID; g.names.has(stem) {
		node.ID = cleanName(stem + "#" + key)
		for n := 2; g.names.has(node.ID); n++ {
			node.ID = cleanName(stem + "#" + key + "." + strconv.Itoa(n))
		}
		g.renamed = append(g.renamed, node.ID)
	}
	if err := point(at, &node, lon, lat); err != nil {
		return err
	}
	g.byKey[key], g.keys = len(g.nodes), append(g.keys, key)
	return g.addNode(at, node)
}

// addGraphNode adds a node from the attribute names that graph tools use.
func (g *graphReader) addGraphNode(v *value, key string) error {
	lon, lat := v.get("longitude", "lon", "lng", "long"), v.get("latitude", "lat")
	for _, holder := range []*value{v, v.get("graphics"), v.get("pos")} {
		if lon == nil || lat == nil {
			lon, lat = holder.get("x"), holder.get("y")
		}
	}
	if pos := v.get("pos").list(); (lon == nil || lat == nil) && len(pos) >= 2 {
		lon, lat = pos[0], pos[1]
	}
	// Coordinates only serve for drawing, and graph tools write NaN for a missing one.
	x, y := lon.string(), lat.string()
	if strings.EqualFold(x, "nan") || strings.EqualFold(y, "nan") {
		x = ""
	}
	return g.addLabelled(v, key, v.get("label", "name").string(), x, y)
}

// nodeOf returns the id of the node with a key.
func (g *graphReader) nodeOf(at place, key string) (string, error) {
	if v, ok := g.byKey[key]; ok {
		return g.nodes[v].ID, nil
	}
	if v, ok := g.names.find(key); ok {
		return g.nodes[v].ID, nil
	}
	return "", at.errorf("unknown node %s%s", quote(key), text.Suggest(key, g.keys))
}

// endsOf returns the ids of the nodes whose keys two fields hold.
func (g *graphReader) endsOf(v *value, first, second string) (a, b string, err error) {
	if a, b, err = g.doc.ends(v, first, second); err != nil {
		return "", "", err
	}
	if a, err = g.nodeOf(g.doc.at(v), a); err == nil {
		b, err = g.nodeOf(g.doc.at(v), b)
	}
	return a, b, err
}

func (g *graphReader) addEdge(v *value, first, second string) error {
	a, b, err := g.endsOf(v, first, second)
	if err != nil {
		return err
	}
	km, err := g.doc.number(v, "km", "length_km", "lengthInKm", "linkLengthInKm", "dist", "distance", "length")
	if err != nil {
		return err
	}
	return g.addLink(g.doc.at(v), a, b, km)
}

// addGraph adds nodes that have an "id", and edges that have a "source" and a "target".
func (g *graphReader) addGraph(nodes, edges iter.Seq[*value]) error {
	for v := range nodes {
		if err := g.addGraphNode(v, v.get("id").string()); err != nil {
			return err
		}
	}
	for v := range edges {
		if err := g.addEdge(v, "source", "target"); err != nil {
			return err
		}
	}
	return nil
}

// finish reports on the names, and lets other files refer to nodes by key too.
func (g *graphReader) finish() *draft {
	if len(g.renamed) > 0 {
		g.notes.addf("renamed %s whose label repeats: %s", text.Count(len(g.renamed), "node"), text.List(g.renamed, 3))
	}
	if g.unnamed > 0 && g.labelled {
		g.notes.addf("named %s without a label after the id", text.Count(g.unnamed, "node"))
	}
	for v, key := range g.keys {
		g.names.alias(key, v)
	}
	return g.draft
}
