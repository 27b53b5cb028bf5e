package installed

import (
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// route gives each lightpath without one the shortest: in km if every link has a length, else in links.
func route(in *model.Instance, lightpaths []raw.Lightpath, notes *input.Notes) error {
	g, position, ok := raw.Graph(in.Nodes, in.Links)
	if !ok {
		return nil // the instance will be refused for its links
	}
	lengths := slices.Repeat([]float64{1}, len(in.Links))
	if in.HasLengths() {
		for e, link := range in.Links {
			lengths[e] = link.Km
		}
	}
	var guessed []string
	shortest := map[[2]string]graphs.Path{}
	for k := range lightpaths {
		l := &lightpaths[k]
		if len(l.Route) == 0 && len(l.Listed) == 1 {
			l.Route = []string{l.A, l.B}
		}
		if len(l.Route) > 0 {
			continue
		}
		ends := [2]string{l.A, l.B}
		path, found := shortest[ends]
		if !found {
			path, found = g.LightestPath(position[l.A], position[l.B], lengths)
			shortest[ends] = path
		}
		if !found {
			return l.At.Errorf("no fibres join %s and %s, so the lightpath has no route", input.Quote(l.A), input.Quote(l.B))
		}
		follow(l, in, g, path)
		guessed = append(guessed, l.A+" - "+l.B)
	}
	if len(guessed) > 0 {
		notes.Addf("took the shortest route for %s without one: %s", text.Count(len(guessed), "installed lightpath"), text.List(slices.Compact(guessed), 3))
	}
	return nil
}

// follow lays a lightpath along a path. Of parallel links it keeps any that the lightpath names.
func follow(l *raw.Lightpath, in *model.Instance, g *graphs.Graph, path graphs.Path) {
	for _, v := range path.Nodes {
		l.Route = append(l.Route, in.Nodes[v].ID)
	}
	for _, e := range path.Edges {
		parallel := g.Between(g.Ends(e))
		named := slices.ContainsFunc(parallel, func(other int) bool { return slices.Contains(l.Via, in.Links[other].ID) })
		if len(parallel) > 1 && !named {
			l.Via = append(slices.Clip(l.Via), in.Links[e].ID)
		}
	}
}
