// Package graphs finds paths, disjoint pairs, bridges and cut nodes in an
// undirected graph whose nodes and edges are numbered from 0.
package graphs

import "slices"

// Arc is an edge seen from one of its ends.
type Arc struct{ To, Edge int }

// Path is a simple path. Edges[i] joins Nodes[i] and Nodes[i+1].
type Path struct{ Nodes, Edges []int }

// Graph is immutable and safe for concurrent use.
type Graph struct {
	ends   [][2]int
	arcs   [][]Arc
	edges  map[[2]int][]int
	blocks blockTree
}

// New builds a graph. The edges must hold no self-loop. Several may join one pair.
func New(nodes int, edges [][2]int) *Graph {
	return build(nodes, slices.Clone(edges), func(int) bool { return true })
}

// Subgraph returns the graph with only some of its edges. All edges keep their numbers and their Ends.
func (g *Graph) Subgraph(keep func(e int) bool) *Graph {
	return build(g.Nodes(), g.ends, func(e int) bool { return slices.Contains(g.Between(g.Ends(e)), e) && keep(e) })
}

func build(nodes int, edges [][2]int, keep func(e int) bool) *Graph {
	g := &Graph{ends: edges, arcs: make([][]Arc, nodes), edges: make(map[[2]int][]int, len(edges))}
	for e, ends := range edges {
		if !keep(e) {
			continue
		}
		u, v := ends[0], ends[1]
		g.arcs[u] = append(g.arcs[u], Arc{v, e})
		g.arcs[v] = append(g.arcs[v], Arc{u, e})
		g.edges[[2]int{min(u, v), max(u, v)}] = append(g.Between(u, v), e)
	}
	g.blocks = newBlockTree(g)
	return g
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.arcs) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.ends) }

// Arcs returns the edges at v. The caller must not change them.
func (g *Graph) Arcs(v int) []Arc { return g.arcs[v] }

// Ends returns the two ends of edge e.
func (g *Graph) Ends(e int) (u, v int) { return g.ends[e][0], g.ends[e][1] }

// Edge returns the first edge between u and v, if there is one.
func (g *Graph) Edge(u, v int) (e int, ok bool) {
	edges := g.Between(u, v)
	if len(edges) == 0 {
		return 0, false
	}
	return edges[0], true
}

// Between returns the edges that join u and v. The caller must not change them.
func (g *Graph) Between(u, v int) []int { return g.edges[[2]int{min(u, v), max(u, v)}] }

// Hops returns each node's distance in edges from src, or -1 where there is no path.
func (g *Graph) Hops(src int) []int {
	hops := slices.Repeat([]int{-1}, g.Nodes())
	hops[src] = 0
	queue := append(make([]int, 0, g.Nodes()), src)
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		for _, arc := range g.arcs[u] {
			if hops[arc.To] < 0 {
				hops[arc.To] = hops[u] + 1
				queue = append(queue, arc.To)
			}
		}
	}
	return hops
}

// ShortestPath returns a path from a to b with the fewest edges among those
// whose every step is allowed. A nil allow permits all.
func (g *Graph) ShortestPath(a, b int, allow func(Arc) bool) (Path, bool) {
	back := slices.Repeat([]Arc{{To: -1}}, g.Nodes())
	back[a].To = a
	queue := append(make([]int, 0, g.Nodes()), a)
	for i := 0; i < len(queue) && back[b].To < 0; i++ {
		for _, arc := range g.arcs[queue[i]] {
			if back[arc.To].To < 0 && (allow == nil || allow(arc)) {
				back[arc.To] = Arc{queue[i], arc.Edge}
				queue = append(queue, arc.To)
			}
		}
	}
	return trace(back, a, b)
}

// trace reads a path from each node's step to the one before it.
func trace(back []Arc, a, b int) (Path, bool) {
	if back[b].To < 0 {
		return Path{}, false
	}
	p := Path{Nodes: []int{b}}
	for v := b; v != a; v = back[v].To {
		p.Nodes = append(p.Nodes, back[v].To)
		p.Edges = append(p.Edges, back[v].Edge)
	}
	slices.Reverse(p.Nodes)
	slices.Reverse(p.Edges)
	return p, true
}
