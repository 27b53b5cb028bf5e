// Package foreign reads the files of other tools, each as its own tool understands it.
package foreign

import (
	"iter"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// graphReader serves the formats in which nodes have a key, to which edges
// refer, and perhaps a label for people: GML, GraphML, node-link JSON, Net2Plan, GNPy.
type graphReader struct {
	*raw.Network
	doc      *tree.Document
	byKey    map[string]int
	keys     []string
	renamed  []string
	unnamed  int
	labelled bool
	// riskKinds remembers which kind of shared risk, if any, an attribute of edges names.
	riskKinds map[string]string
}

func newGraphReader(doc *tree.Document, notes *input.Notes) *graphReader {
	return &graphReader{Network: raw.New(notes), doc: doc, byKey: map[string]int{}, riskKinds: map[string]string{}}
}

// addLabelled adds a node under its label, made unique by its key if need be.
func (g *graphReader) addLabelled(v *tree.Value, key, label, lon, lat string) error {
	at := g.doc.At(v)
	if key == "" {
		return at.Errorf("a node has no id")
	}
	_, taken := g.byKey[key]
	if taken {
		return at.Errorf("duplicate node id %s", input.Quote(key))
	}
	node := model.Node{ID: input.CleanName(label)}
	if node.ID == "" {
		node.ID = input.CleanName(key)
		g.unnamed++
	} else {
		g.labelled = true
	}
	stem := node.ID
	if g.Names.Has(stem) {
		node.ID = input.CleanName(stem + "#" + key)
		for n := 2; g.Names.Has(node.ID); n++ {
			node.ID = input.CleanName(stem + "#" + key + "." + strconv.Itoa(n))
		}
		g.renamed = append(g.renamed, node.ID)
	}
	err := raw.Point(at, &node, lon, lat)
	if err != nil {
		return err
	}
	g.byKey[key], g.keys = len(g.Nodes), append(g.keys, key)
	return g.AddNode(at, node)
}

// addGraphNode adds a node from the attribute names that graph tools use.
func (g *graphReader) addGraphNode(v *tree.Value, key string) error {
	lon, lat := v.Get("longitude", "lon", "lng", "long"), v.Get("latitude", "lat")
	for _, holder := range []*tree.Value{v, v.Get("graphics"), v.Get("pos")} {
		if lon == nil || lat == nil {
			lon, lat = holder.Get("x"), holder.Get("y")
		}
	}
	pos := v.Get("pos").List()
	if (lon == nil || lat == nil) && len(pos) >= 2 {
		lon, lat = pos[0], pos[1]
	}
	// Coordinates only serve for drawing, and graph tools write NaN for a missing one.
	x, y := lon.String(), lat.String()
	if strings.EqualFold(x, "nan") || strings.EqualFold(y, "nan") {
		x = ""
	}
	return g.addLabelled(v, key, v.Get("label", "name").String(), x, y)
}

// nodeOf returns the id of the node with a key.
func (g *graphReader) nodeOf(at input.Place, key string) (string, error) {
	v, ok := g.byKey[key]
	if ok {
		return g.Nodes[v].ID, nil
	}
	v, ok = g.Names.Find(key)
	if ok {
		return g.Nodes[v].ID, nil
	}
	return "", at.Errorf("unknown node %s%s", input.Quote(key), text.Suggest(key, g.keys))
}

// endsOf returns the ids of the nodes whose keys two fields hold.
func (g *graphReader) endsOf(v *tree.Value, first, second string) (a, b string, err error) {
	a, b, err = g.doc.Ends(v, first, second)
	if err != nil {
		return "", "", err
	}
	a, err = g.nodeOf(g.doc.At(v), a)
	if err == nil {
		b, err = g.nodeOf(g.doc.At(v), b)
	}
	return a, b, err
}

func (g *graphReader) addEdge(v *tree.Value, first, second string) error {
	a, b, err := g.endsOf(v, first, second)
	if err != nil {
		return err
	}
	km, err := g.doc.Number(v, "fibre_length", "fiber_length", "km", "length_km", "lengthInKm", "linkLengthInKm", "dist", "distance", "length")
	if err != nil {
		return err
	}
	if err := g.AddLink(g.doc.At(v), a, b, km); err != nil {
		return err
	}
	g.addRisks(v)
	return nil
}

// addRisks puts the last link in the groups that attributes such as "srlg" name.
func (g *graphReader) addRisks(attributes *tree.Value) {
	for v := range attributes.Matching(func(key string) bool { return g.riskKind(key) != "" }) {
		g.ShareRisk(g.riskKind(v.Key), v.String())
		for _, id := range v.List() {
			g.ShareRisk(g.riskKind(v.Key), id.String())
		}
	}
}

func (g *graphReader) riskKind(key string) string {
	kind, seen := g.riskKinds[key]
	if !seen {
		kind = input.NewTitle(key).Risk()
		g.riskKinds[key] = kind
	}
	return kind
}

// addGraph adds nodes that have an "id", and edges that have a "source" and a "target".
func (g *graphReader) addGraph(nodes, edges iter.Seq[*tree.Value]) error {
	for v := range nodes {
		if err := g.addGraphNode(v, v.Get("id").String()); err != nil {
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
func (g *graphReader) finish() *raw.Network {
	noteRenamed(g.Notes, g.renamed)
	if g.unnamed > 0 && g.labelled {
		g.Notes.Addf("named %s without a label after the id", text.Count(g.unnamed, "node"))
	}
	for v, key := range g.keys {
		g.Names.Alias(key, v)
	}
	return g.Network
}

func noteRenamed(notes *input.Notes, renamed []string) {
	if len(renamed) > 0 {
		notes.Addf("renamed %s whose label repeats: %s", text.Count(len(renamed), "node"), text.List(renamed, 3))
	}
}
