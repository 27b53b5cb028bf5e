package graphs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomGraph(rng *rand.Rand) *Graph {
	n, density := 3+rng.IntN(7), 0.2+0.3*rng.Float64()
	var edges [][2]int
	for u := range n {
		for v := range u {
			if rng.Float64() < density {
				edges = append(edges, [2]int{u, v})
			}
			if rng.Float64() < density/8 {
				edges = append(edges, [2]int{v, u})
			}
		}
	}
	return New(n, edges)
}

func allPaths(g *Graph, p Path, b int) []Path {
	u := p.Nodes[len(p.Nodes)-1]
	if u == b {
		return []Path{p}
	}
	var paths []Path
	for _, arc := range g.Arcs(u) {
		if !slices.Contains(p.Nodes, arc.To) {
			longer := Path{append(slices.Clone(p.Nodes), arc.To), append(slices.Clone(p.Edges), arc.Edge)}
			paths = append(paths, allPaths(g, longer, b)...)
		}
	}
	return paths
}

func common(x, y []int) []int {
	return slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(x), func(v int) bool { return !slices.Contains(y, v) })))
}

// forEachCase hands check a random graph with all its paths from node 0 to node 1.
func forEachCase(check func(rng *rand.Rand, g *Graph, paths []Path)) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		g := randomGraph(rng)
		check(rng, g, allPaths(g, Path{Nodes: []int{0}}, 1))
	}
}

func sharesOnlySeparators(g *Graph, p, q Path) bool {
	nodes, edges := g.Separators(0, 1)
	return len(common(p.Nodes, q.Nodes)) == len(nodes)+2 && len(common(p.Edges, q.Edges)) == len(edges)
}

func isAmong(paths []Path, p Path) bool {
	return slices.ContainsFunc(paths, func(q Path) bool { return slices.Equal(p.Nodes, q.Nodes) && slices.Equal(p.Edges, q.Edges) })
}

func TestSeparatorsLieOnEveryPath(t *testing.T) {
	forEachCase(func(_ *rand.Rand, g *Graph, paths []Path) {
		if g.Connected(0, 1) != (len(paths) > 0) {
			t.Fatalf("%v: Connected is wrong", g.ends)
		}
		if len(paths) == 0 {
			return
		}
		wantNodes, wantEdges := paths[0].Nodes, paths[0].Edges
		for _, p := range paths {
			wantNodes, wantEdges = common(wantNodes, p.Nodes), common(wantEdges, p.Edges)
		}
		nodes, edges := g.Separators(0, 1)
		slices.Sort(nodes)
		slices.Sort(edges)
		if !slices.Equal(nodes, wantNodes[2:]) || !slices.Equal(edges, wantEdges) {
			t.Fatalf("%v: got %v %v, want %v %v", g.ends, nodes, edges, wantNodes[2:], wantEdges)
		}
	})
}

func TestDisjointPairIsShortest(t *testing.T) {
	forEachCase(func(_ *rand.Rand, g *Graph, paths []Path) {
		want := -1
		for _, p := range paths {
			for _, q := range paths {
				if total := len(p.Edges) + len(q.Edges); (want < 0 || total < want) && sharesOnlySeparators(g, p, q) {
					want = total
				}
			}
		}
		pair, ok := g.DisjointPair(0, 1)
		if ok != (want >= 0) || ok && (len(pair[0].Edges)+len(pair[1].Edges) != want ||
			!sharesOnlySeparators(g, pair[0], pair[1]) || !isAmong(paths, pair[0]) || !isAmong(paths, pair[1])) {
			t.Fatalf("%v: got %v, want %d edges", g.ends, pair, want)
		}
		if nodes, edges := g.Separators(0, 1); len(nodes)+len(edges) > 0 {
			want = -1
		}
		if got := g.PairHops(0)[1]; got != want {
			t.Fatalf("%v: PairHops is %d, want %d", g.ends, got, want)
		}
	})
}

func TestGroupDisjointPairIsComplete(t *testing.T) {
	forEachCase(func(rng *rand.Rand, g *Graph, paths []Path) {
		groups := make([][]int, g.Edges())
		for e := range groups {
			for range rng.IntN(3) {
				groups[e] = append(groups[e], rng.IntN(7))
			}
		}
		disjoint := func(p, q Path, counted []int) bool {
			for _, e := range p.Edges {
				for _, f := range q.Edges {
					if len(common(common(groups[e], groups[f]), counted)) > 0 {
						return false
					}
				}
			}
			return sharesOnlySeparators(g, p, q)
		}
		exists := func(counted []int) bool {
			return slices.ContainsFunc(paths, func(p Path) bool {
				return slices.ContainsFunc(paths, func(q Path) bool { return disjoint(p, q, counted) })
			})
		}
		counted := []int{1, 2, 3, 4, 5, 6}
		got, err := g.GroupDisjointPair(t.Context(), 0, 1, groups, []int{0}, 1000)
		switch {
		case err != nil || got.Found != exists(counted):
			t.Fatalf("%v %v: got %v, %v", g.ends, groups, got, err)
		case got.Found && !disjoint(got.Paths[0], got.Paths[1], counted):
			t.Fatalf("%v %v: %v is not disjoint", g.ends, groups, got.Paths)
		case !got.Found && exists(got.Blocking):
			t.Fatalf("%v %v: groups %v do not block", g.ends, groups, got.Blocking)
		}
	})
}

func TestLightestPathAndPair(t *testing.T) {
	forEachCase(func(rng *rand.Rand, g *Graph, paths []Path) {
		lengths := make([]float64, g.Edges())
		for e := range lengths {
			lengths[e] = float64(rng.IntN(9))
		}
		length := func(p Path) (total float64) {
			for _, e := range p.Edges {
				total += lengths[e]
			}
			return total
		}
		one, two := math.Inf(1), math.Inf(1)
		for _, p := range paths {
			one = min(one, length(p))
			for _, q := range paths {
				if length(p)+length(q) < two && sharesOnlySeparators(g, p, q) {
					two = length(p) + length(q)
				}
			}
		}
		path, ok := g.LightestPath(0, 1, lengths)
		if g.Distances(0, lengths)[1] != one || ok != (len(paths) > 0) || (ok && length(path) != one) {
			t.Fatalf("%v %v: got %v, want a length of %v", g.ends, lengths, path, one)
		}
		pair, ok := g.LightestPair(0, 1, lengths)
		if ok && (length(pair[0])+length(pair[1]) != two || !sharesOnlySeparators(g, pair[0], pair[1]) || !isAmong(paths, pair[0]) || !isAmong(paths, pair[1])) {
			t.Fatalf("%v %v: got %v, want a length of %v", g.ends, lengths, pair, two)
		}
	})
}

func TestSubgraphKeepsEdgeNumbers(t *testing.T) {
	g := New(3, [][2]int{{0, 1}, {1, 0}, {1, 2}}).Subgraph(func(e int) bool { return e > 0 })
	_, bridges := g.Separators(0, 2)
	slices.Sort(bridges)
	if g.Edges() != 3 || !slices.Equal(g.Between(0, 1), []int{1}) || !slices.Equal(bridges, []int{1, 2}) {
		t.Errorf("%d edges, %v between 0 and 1, bridges %v", g.Edges(), g.Between(0, 1), bridges)
	}
}
