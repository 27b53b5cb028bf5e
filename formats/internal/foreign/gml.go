package foreign

import (
	"regexp"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

var gmlStart = regexp.MustCompile(`(?im)^\s*(\w+[ \t]+("[^"]*"|[^\s"]+)[ \t]+)*graph\s*\[`)

// IsGML reports whether a text begins like GML.
func IsGML(head string) bool { return gmlStart.MatchString(head) }

// ReadGML reads the first graph of a GML file.
func ReadGML(doc *tree.Document, notes *input.Notes) (*raw.Network, error) {
	graph, g := doc.Root.Get("graph"), newGraphReader(doc, notes)
	doc.Root.Dismiss("creator", "version")
	graph.Dismiss("directed", "multigraph")
	g.Name = graph.Get("label", "name", "network").String()
	if err := g.addGraph(graph.All("node"), graph.All("edge")); err != nil {
		return nil, err
	}
	return g.finish(), nil
}
