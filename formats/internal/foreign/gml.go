package foreign

import (
	"regexp"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

var GMLStart = regexp.MustCompile(`(?im)^\s*graph\s*\[`)

func ReadGML(file, content string, notes *input.Notes) (*draft.Draft, error) {
	doc, err := tree.ParseGML(file, content)
	if err != nil {
		return nil, err
	}
	graph, g := doc.Root.Get("graph"), newGraphReader(doc, notes)
	g.Name = graph.Get("label", "name", "network").String()
	if err := g.addGraph(graph.All("node"), graph.All("edge")); err != nil {
		return nil, err
	}
	return g.finish(), nil
}
