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

// Wish says which routes of a lightpath are of interest. The zero value admits all.
type Wish struct {
	Avoid ElementSet
	// MostLinks, if set, limits the length of a route with its backup.
	MostLinks int
	// Shortcut, if set, reports whether a route that passes both ends of a link, but not the link, is needless.
	Shortcut func(link int) bool
}

// pathList is a depth-first search for the paths of one length after another.
type pathList struct {
	PathFinder
	Wish
	allows  func(graphs.Arc) bool
	to      int
	limit   int
	steps   int // that are left
	path    graphs.Path
	visited []bool
	found   []graphs.Path
	// longer is set if there may be paths beyond the present length.
	longer bool
}

// paths lists the simple paths from a to b, shortest first, up to a limit. complete is true only if there are no others.
func (f PathFinder) paths(a, b int, wish Wish, limit int) (list []graphs.Path, complete bool) {
	first, ok := f.Shortest(a, b, wish.Avoid)
	if !ok {
		return nil, true
	}
	l := pathList{PathFinder: f, Wish: wish, allows: f.allows(wish.Avoid), to: b, limit: limit, steps: 2000 * limit, longer: true}
	l.path.Nodes, l.visited = []int{a}, make([]bool, f.Nodes())
	for length := len(first.Edges); l.longer && len(l.found) <= limit && l.steps >= 0; length++ {
		l.longer = false
		if wish.MostLinks == 0 || length <= wish.MostLinks {
			l.extend(a, length)
		}
	}
	if len(l.found) == 0 && l.longer {
		l.found = append(l.found, first)
	}
	return l.found[:min(len(l.found), limit)], !l.longer && len(l.found) <= limit
}

// extend finds the paths that go on from u by exactly that many links.
func (l *pathList) extend(u, left int) {
	if u == l.to {
		if left == 0 {
			l.found = append(l.found, graphs.Path{Nodes: slices.Clone(l.path.Nodes), Edges: slices.Clone(l.path.Edges)})
		}
		return
	}
	l.visited[u] = true
	hops, before := l.Hops(l.to), l.path
	for _, step := range l.Graph.Arcs(u) {
		l.steps--
		switch {
		case l.visited[step.To] || !l.allows(step) || l.hasShortcut(step):
		case int(hops[step.To]) >= left || len(l.found) > l.limit || l.steps < 0:
			l.longer = true
		default:
			l.path = graphs.Path{Nodes: append(before.Nodes, step.To), Edges: append(before.Edges, step.Edge)}
			l.extend(step.To, left-1)
		}
	}
	l.path, l.visited[u] = before, false
}

func (l *pathList) hasShortcut(step graphs.Arc) bool {
	return l.Shortcut != nil && slices.ContainsFunc(l.Graph.Arcs(step.To), func(back graphs.Arc) bool {
		return l.visited[back.To] && back.Edge != step.Edge && l.Shortcut(back.Edge)
	})
}
