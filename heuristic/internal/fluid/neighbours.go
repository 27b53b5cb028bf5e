package fluid

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// neighbourPaths returns the links between routers and, for each link from a router to
// a site without one, the shortest way on to every router that such sites lead to. These are the new lightpaths that a route may open.
func neighbourPaths(p *problem.Problem) (paths []graphs.Path) {
	if p.Offered != nil {
		return nil
	}
	for e := range p.Links() {
		a, b := p.Graph.Ends(e)
		if !p.HasRouter(a) {
			a, b = b, a
		}
		link := graphs.Path{Nodes: []int{a, b}, Edges: []int{e}}
		switch {
		case !p.HasRouter(a) || !slices.Contains(p.Graph.Between(a, b), e):
		case p.HasRouter(b):
			paths = append(paths, link)
		default:
			paths = append(paths, throughSites(p, link)...)
		}
	}
	return paths
}

// throughSites extends a path that ends at a site to the nearest few routers.
func throughSites(p *problem.Problem, first graphs.Path) (found []graphs.Path) {
	const most = 6
	seen := map[int]bool{first.Nodes[0]: true, first.Nodes[1]: true}
	for queue := []graphs.Path{first}; len(queue) > 0 && len(found) < most; queue = queue[1:] {
		path := queue[0]
		for _, step := range p.Graph.Arcs(path.Nodes[len(path.Edges)]) {
			if seen[step.To] {
				continue
			}
			seen[step.To] = true
			longer := graphs.Path{Nodes: append(slices.Clip(path.Nodes), step.To), Edges: append(slices.Clip(path.Edges), step.Edge)}
			if p.HasRouter(step.To) {
				found = append(found, longer)
			} else {
				queue = append(queue, longer)
			}
		}
	}
	return found
}
