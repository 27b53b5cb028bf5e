package exact

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// elementSet marks nodes, links and risk groups.
type elementSet []bool

func (s elementSet) with(elements []int) elementSet {
	for _, x := range elements {
		s[x] = true
	}
	return s
}

func (s elementSet) without(elements ...int) elementSet {
	for _, x := range elements {
		s[x] = false
	}
	return s
}

func (s elementSet) meets(elements []int) bool {
	return slices.ContainsFunc(elements, func(x int) bool { return s[x] })
}

// router finds paths over the fibres.
type router struct{ *problem.Problem }

func (r router) newSet() elementSet { return make(elementSet, r.Elements()) }

// around returns what a partner of the path must avoid, if both join a and b.
func (r router) around(path graphs.Path, a, b int) elementSet {
	return r.newSet().with(r.Touches(nil, path)).without(a, b)
}

func (r router) allows(avoid elementSet) func(graphs.Arc) bool {
	return func(step graphs.Arc) bool {
		return avoid == nil || (!avoid[step.To] && !avoid[r.LinkElement(step.Edge)] &&
			!slices.ContainsFunc(r.GroupsOf[step.Edge], func(k int) bool { return avoid[r.GroupElement(k)] }))
	}
}

func (r router) shortest(a, b int, avoid elementSet) (graphs.Path, bool) {
	return r.Graph.ShortestPath(a, b, r.allows(avoid))
}

// paths lists the simple paths from a to b that avoid a set, shortest first, up
// to a limit. complete is true only if there are no others.
func (r router) paths(a, b int, avoid elementSet, limit int) (list []graphs.Path, complete bool) {
	first, ok := r.shortest(a, b, avoid)
	if !ok {
		return nil, true
	}
	allows, hops, visited := r.allows(avoid), r.Hops(b), make([]bool, r.Nodes())
	path, steps, longer := graphs.Path{Nodes: []int{a}}, 2000*limit, true
	// extend finds the paths of exactly the given length, and notes whether longer ones may exist.
	var extend func(u, left int)
	extend = func(u, left int) {
		if u == b {
			if left == 0 {
				list = append(list, graphs.Path{Nodes: slices.Clone(path.Nodes), Edges: slices.Clone(path.Edges)})
			}
			return
		}
		visited[u] = true
		for _, step := range r.Graph.Arcs(u) {
			switch steps--; {
			case visited[step.To] || !allows(step):
			case int(hops[step.To]) >= left || len(list) > limit || steps < 0:
				longer = true
			default:
				path.Nodes, path.Edges = append(path.Nodes, step.To), append(path.Edges, step.Edge)
				extend(step.To, left-1)
				path.Nodes, path.Edges = path.Nodes[:len(path.Nodes)-1], path.Edges[:len(path.Edges)-1]
			}
		}
		visited[u] = false
	}
	for length := len(first.Edges); longer && len(list) <= limit && steps >= 0; length++ {
		longer = false
		extend(a, length)
	}
	if len(list) == 0 {
		list = append(list, first)
	}
	return list[:min(len(list), limit)], !longer && len(list) <= limit
}
