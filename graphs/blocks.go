package graphs

import "slices"

// blockTree is the block-cut forest. Its vertices are the graph's nodes
// followed by its blocks (biconnected components); each block is joined to
// the nodes that it holds.
type blockTree struct {
	parent, depth []int
	root          []int // per node
	bridge        []int // per block: its edge if it has only one, else -1
}

// newBlockTree is Hopcroft and Tarjan's depth-first search.
func newBlockTree(g *Graph) blockTree {
	n := g.Nodes()
	t := blockTree{parent: slices.Repeat([]int{-1}, n), root: make([]int, n)}
	order, low := make([]int, n), make([]int, n)
	var stack, visited []int
	var visit func(u, via, root int)
	visit = func(u, via, root int) {
		visited = append(visited, u)
		order[u], low[u], t.root[u] = len(visited), len(visited), root
		for _, arc := range g.arcs[u] {
			v := arc.To
			if order[v] > 0 {
				if arc.Edge != via {
					low[u] = min(low[u], order[v])
				}
				continue
			}
			top := len(stack)
			stack = append(stack, v)
			visit(v, arc.Edge, root)
			low[u] = min(low[u], low[v])
			if low[v] < order[u] {
				continue
			}
			for _, w := range stack[top:] {
				t.parent[w] = len(t.parent)
			}
			stack = stack[:top]
			t.parent = append(t.parent, u)
			t.bridge = append(t.bridge, -1)
			if low[v] > order[u] {
				t.bridge[len(t.bridge)-1] = arc.Edge
			}
		}
	}
	for v := range n {
		if order[v] == 0 {
			visit(v, -1, v)
		}
	}
	t.depth = make([]int, len(t.parent))
	for _, v := range visited {
		if block := t.parent[v]; block >= 0 {
			t.depth[block] = t.depth[t.parent[block]] + 1
			t.depth[v] = t.depth[block] + 1
		}
	}
	return t
}

// Connected reports whether a path joins a and b.
func (g *Graph) Connected(a, b int) bool { return g.blocks.root[a] == g.blocks.root[b] }

// Separators returns the cut nodes and the bridges that lie on every path
// between a and b, the two ends aside. Both are empty if there is no path.
func (g *Graph) Separators(a, b int) (nodes, edges []int) {
	if !g.Connected(a, b) {
		return nil, nil
	}
	t, n := &g.blocks, g.Nodes()
	visit := func(x int) {
		switch {
		case x >= n && t.bridge[x-n] >= 0:
			edges = append(edges, t.bridge[x-n])
		case x < n && x != a && x != b:
			nodes = append(nodes, x)
		}
	}
	u, v := a, b
	for u != v {
		if t.depth[u] < t.depth[v] {
			u, v = v, u
		}
		visit(u)
		u = t.parent[u]
	}
	visit(u)
	return nodes, edges
}
