package graphs

import (
	"math"
	"slices"
)

// DisjointPair returns two paths from a to b, the shorter first, that share
// nothing but their ends and the Separators, and have the fewest edges in
// total. It reports false only if a and b are not connected.
//
// It sends two units of minimum-cost flow through the graph with every node
// split in two (Suurballe, 1974), so a trap topology cannot stop it.
func (g *Graph) DisjointPair(a, b int) ([2]Path, bool) {
	first, ok := g.ShortestPath(a, b, nil)
	if !ok {
		return [2]Path{}, false
	}
	return g.pairWith(first, func(int) int64 { return 1 }), true
}

// pairWith turns a lightest path into a lightest pair, the lighter first.
func (g *Graph) pairWith(first Path, weight func(e int) int64) [2]Path {
	a, b := first.Nodes[0], first.Nodes[len(first.Edges)]
	f := pairFlow{g: g, weight: weight, node: make([]int8, g.Nodes()), edge: make([]int8, g.Edges())}
	for i, e := range first.Edges {
		f.edge[e] = f.direction(e, first.Nodes[i])
		f.node[first.Nodes[i+1]] = 1
	}
	f.cutNodes, f.bridges = g.Separators(a, b)
	f.augment(a, b)
	pair := [2]Path{f.take(a, b), f.take(a, b)}
	if f.weigh(pair[1]) < f.weigh(pair[0]) {
		pair[0], pair[1] = pair[1], pair[0]
	}
	return pair
}

// pairFlow is a flow in the split graph, where 2v enters node v and 2v+1 leaves it.
type pairFlow struct {
	g                 *Graph
	weight            func(e int) int64
	node              []int8 // 1 where the first unit passes
	edge              []int8 // net flow from the edge's first end to its second
	cutNodes, bridges []int  // these have room for both units
}

func (f *pairFlow) weigh(p Path) (total int64) {
	for _, e := range p.Edges {
		total += f.weight(e)
	}
	return total
}

func (f *pairFlow) direction(e, from int) int8 {
	if f.g.ends[e][0] == from {
		return 1
	}
	return -1
}

// augment sends the second unit along a cheapest residual path.
func (f *pairFlow) augment(a, b int) {
	size := 2 * f.g.Nodes()
	cost, back := slices.Repeat([]int64{math.MaxInt64}, size), make([]Arc, size)
	queue := append(make([]int, 0, 2*size), 2*a+1)
	cost[2*a+1] = 0
	relax := func(from, to, edge int, step int64) {
		if cost[from]+step < cost[to] {
			cost[to], back[to] = cost[from]+step, Arc{from, edge}
			queue = append(queue, to)
		}
	}
	for i := 0; i < len(queue); i++ {
		x := queue[i]
		v, leaving := x/2, x%2 == 1
		used := f.node[v] > 0
		if leaving == used || (!leaving && slices.Contains(f.cutNodes, v)) {
			relax(x, x^1, -1, 0)
		}
		for _, arc := range f.g.arcs[v] {
			flow := f.edge[arc.Edge] * f.direction(arc.Edge, v)
			switch {
			case leaving && (flow == 0 || (flow > 0 && slices.Contains(f.bridges, arc.Edge))):
				relax(x, 2*arc.To, arc.Edge, f.weight(arc.Edge))
			case !leaving && flow < 0:
				relax(x, 2*arc.To+1, arc.Edge, -f.weight(arc.Edge))
			}
		}
	}
	for x := 2 * b; x != 2*a+1; x = back[x].To {
		if e := back[x].Edge; e >= 0 {
			f.edge[e] += f.direction(e, back[x].To/2)
		}
	}
}

// take removes one unit of flow and returns its path.
func (f *pairFlow) take(a, b int) Path {
	p := Path{Nodes: []int{a}}
	for v := a; v != b; {
		for _, arc := range f.g.arcs[v] {
			if d := f.direction(arc.Edge, v); f.edge[arc.Edge]*d > 0 {
				f.edge[arc.Edge] -= d
				v = arc.To
				p.Nodes, p.Edges = append(p.Nodes, v), append(p.Edges, arc.Edge)
				break
			}
		}
	}
	return p
}
