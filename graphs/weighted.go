package graphs

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/heap"
)

// Distances returns each node's distance from src, or +Inf where there is no path.
// lengths has one for each edge, and none is negative.
func (g *Graph) Distances(src int, lengths []float64) []float64 {
	distances, _ := g.dijkstra(src, func(e int) float64 { return lengths[e] })
	return distances
}

// LightestPath returns a path from a to b of least length. lengths is as for Distances.
func (g *Graph) LightestPath(a, b int, lengths []float64) (Path, bool) {
	_, back := g.dijkstra(a, func(e int) float64 { return lengths[e] })
	return trace(back, a, b)
}

func (g *Graph) dijkstra(src int, length func(e int) float64) (distances []float64, back []Arc) {
	distances, back = slices.Repeat([]float64{math.Inf(1)}, g.Nodes()), slices.Repeat([]Arc{{To: -1}}, g.Nodes())
	distances[src], back[src].To = 0, src
	var queue heap.Min
	for queue.Push(0, src); len(queue) > 0; {
		distance, u := queue.Pop()
		if distance > distances[u] {
			continue
		}
		for _, arc := range g.arcs[u] {
			next := distance + length(arc.Edge)
			if next < distances[arc.To] {
				distances[arc.To], back[arc.To] = next, Arc{u, arc.Edge}
				queue.Push(next, arc.To)
			}
		}
	}
	return distances, back
}

// LightestPair is DisjointPair for the least total length, to within a billionth
// of the longest edge for each edge used. lengths is as for Distances.
func (g *Graph) LightestPair(a, b int, lengths []float64) ([2]Path, bool) {
	if !g.Connected(a, b) {
		return [2]Path{}, false
	}
	// Whole weights keep rounding from making a cycle of the residual graph negative.
	weights, longest := make([]int64, len(lengths)), math.SmallestNonzeroFloat64
	for _, length := range lengths {
		longest = max(longest, length)
	}
	for e, length := range lengths {
		weights[e] = 1 + int64(length/longest*2e9)
	}
	_, back := g.dijkstra(a, func(e int) float64 { return float64(weights[e]) })
	first, _ := trace(back, a, b)
	return g.pairWith(first, func(e int) int64 { return weights[e] }), true
}
