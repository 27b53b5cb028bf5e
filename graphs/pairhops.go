package graphs

import "slices"

// PairHops returns, for each node, the total number of edges in the
// DisjointPair from src to it, or -1 where every two paths share a node or an
// edge. One call costs about as much as a few calls of DisjointPair.
//
// This is the single-source algorithm of Suurballe and Tarjan (1984) on the
// split graph, where 2v enters node v and 2v+1 leaves it. Settling a vertex
// cuts the shortest-path tree apart; an arc whose ends come to lie in
// different pieces offers its head a second path.
func (g *Graph) PairHops(src int) []int {
	n, hops := g.Nodes(), g.Hops(src)
	treeEdge, children := slices.Repeat([]int{-1}, n), make([][]int, n)
	for v := range n {
		i := slices.IndexFunc(g.arcs[v], func(a Arc) bool { return hops[a.To] == hops[v]-1 })
		if i >= 0 && v != src {
			parent := g.arcs[v][i]
			treeEdge[v], children[parent.To] = parent.Edge, append(children[parent.To], v)
		}
	}
	// Only entering vertices have a second way in, so only they are ever
	// settled, and piece[v] is the piece of the vertex that leaves v.
	piece, extra := make([]int, n), slices.Repeat([]int{-1}, n)
	settled := make([]bool, n)
	var buckets [][]int
	offer := func(from, to, edge, base int) {
		cost := base + 1 + hops[from] - hops[to]
		if treeEdge[to] == edge || settled[to] || (extra[to] >= 0 && extra[to] <= cost) {
			return
		}
		extra[to] = cost
		for len(buckets) <= cost {
			buckets = append(buckets, nil)
		}
		buckets[cost] = append(buckets[cost], to)
	}
	pieces := 0
	var members []int
	// detach gives the unsettled subtree at top a piece of its own.
	detach := func(top, base int) {
		old := piece[top]
		pieces++
		members = append(members[:0], top)
		for i := 0; i < len(members); i++ {
			piece[members[i]] = pieces
			for _, c := range children[members[i]] {
				if !settled[c] {
					members = append(members, c)
				}
			}
		}
		for _, u := range members {
			for _, arc := range g.arcs[u] {
				if piece[arc.To] == old {
					offer(u, arc.To, arc.Edge, base)
					offer(arc.To, u, arc.Edge, base)
				}
			}
		}
	}
	settled[src] = true
	for _, c := range children[src] {
		detach(c, 0)
	}
	for cost := 0; cost < len(buckets); cost++ {
		for i := 0; i < len(buckets[cost]); i++ {
			if v := buckets[cost][i]; !settled[v] {
				settled[v] = true
				detach(v, cost)
			}
		}
	}
	for v, x := range extra {
		if x >= 0 {
			extra[v] += 2 * hops[v]
		}
	}
	return extra
}
