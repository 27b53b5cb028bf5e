package ilp

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// ElementSet marks nodes, links and risk groups.
type ElementSet []bool

// With adds elements to the set, and returns it.
func (s ElementSet) With(elements []int) ElementSet {
	for _, x := range elements {
		s[x] = true
	}
	return s
}

// Without takes elements out of the set, and returns it.
func (s ElementSet) Without(elements ...int) ElementSet {
	for _, x := range elements {
		s[x] = false
	}
	return s
}

// Meets reports whether any of the elements is in the set.
func (s ElementSet) Meets(elements []int) bool {
	return slices.ContainsFunc(elements, func(x int) bool { return s[x] })
}

// PathFinder finds paths over the fibres.
type PathFinder struct{ *problem.Problem }

// NewSet returns an empty set.
func (f PathFinder) NewSet() ElementSet { return make(ElementSet, f.Elements()) }

// around returns what a partner of the path must avoid, if both join a and b.
func (f PathFinder) around(path graphs.Path, a, b int) ElementSet {
	return f.NewSet().With(f.Touches(nil, path)).Without(a, b)
}

func (f PathFinder) allows(avoid ElementSet) func(graphs.Arc) bool {
	return func(step graphs.Arc) bool {
		return avoid == nil || (!avoid[step.To] && !avoid[f.LinkElement(step.Edge)] &&
			!slices.ContainsFunc(f.GroupsOf[step.Edge], func(k int) bool { return avoid[f.GroupElement(k)] }))
	}
}

// Shortest returns a path from a to b with the fewest links that avoids a set, which may be nil.
func (f PathFinder) Shortest(a, b int, avoid ElementSet) (graphs.Path, bool) {
	return f.Graph.ShortestPath(a, b, f.allows(avoid))
}

// paths lists the simple paths from a to b that avoid a set, shortest first, up
// to a limit. complete is true only if there are no others.
func (f PathFinder) paths(a, b int, avoid ElementSet, limit int) (list []graphs.Path, complete bool) {
	first, ok := f.Shortest(a, b, avoid)
	if !ok {
		return nil, true
	}
	allows, hops, visited := f.allows(avoid), f.Hops(b), make([]bool, f.Nodes())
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
		for _, step := range f.Graph.Arcs(u) {
			steps--
			switch {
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
