package raw

import (
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Graph numbers a network's nodes and links. It reports false if a link has an end that is unknown, or the same as its other one.
func Graph(nodes []model.Node, links []model.Link) (g *graphs.Graph, position map[string]int, ok bool) {
	position = make(map[string]int, len(nodes))
	for v, node := range nodes {
		position[node.ID] = v
	}
	edges := make([][2]int, len(links))
	for e, link := range links {
		a, knownA := position[link.A]
		b, knownB := position[link.B]
		if !knownA || !knownB || a == b {
			return nil, nil, false
		}
		edges[e] = [2]int{a, b}
	}
	return graphs.New(len(nodes), edges), position, true
}

// NoteBridges names the links that are bridges only because parallel fibres were merged.
func (f Fibres) NoteBridges(nodes []model.Node, notes *input.Notes) {
	if len(f.Links) == len(f.Into) {
		return
	}
	g, _, ok := Graph(nodes, f.Links)
	var names []string
	for e := 0; ok && e < len(f.Links); e++ {
		if f.Parallel[e] < 2 {
			continue
		}
		_, bridges := g.Separators(g.Ends(e))
		if len(bridges) > 0 {
			names = append(names, f.Links[e].Name())
		}
	}
	if len(names) > 0 {
		notes.Addf("merging parallel links made %s: %s (--parallel-links keep keeps them apart)", text.Count(len(names), "bridge"), text.List(names, 4))
	}
}
