package problem

import (
	"iter"
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// MinLightpaths returns a lower bound on the lightpaths that can hold the given
// LSPs: Martello and Toth's bound L2 for bin packing. It sorts sizes.
func MinLightpaths(sizes []load.Units, capacity load.Units) int {
	slices.Sort(sizes)
	// The sums are kept as whole lightpaths plus a rest, so they cannot overflow.
	whole, rest := 0, load.Units(0)
	add := func(x load.Units) {
		rest += x
		if rest >= capacity {
			whole, rest = whole+1, rest-capacity
		} else if rest < 0 {
			whole, rest = whole-1, rest+capacity
		}
	}
	large := 0
	for _, size := range sizes {
		add(size)
		if 2*size > capacity {
			large++
		}
	}
	best, top := large, len(sizes)-1
	for _, size := range sizes[:len(sizes)-large] {
		// With the smaller LSPs left out, one too large to share with this fills its lightpath.
		for ; sizes[top] > capacity-size; top-- {
			add(capacity - sizes[top])
		}
		best = max(best, whole+int(min(rest, 1)))
		add(-size)
	}
	return best
}

// Crossing returns MinLightpaths for the demands with exactly one end inside.
func (p *Problem) Crossing(inside []bool) int {
	var sizes []load.Units
	for _, d := range p.Demands {
		if inside[d.A] != inside[d.B] {
			sizes = append(sizes, d.Bandwidth)
		}
	}
	return MinLightpaths(sizes, p.Capacity)
}

// AtNodes returns, per node, MinLightpaths for the demands that end there.
func (p *Problem) AtNodes() []int {
	sizes := make([][]load.Units, p.Nodes())
	for _, d := range p.Demands {
		sizes[d.A], sizes[d.B] = append(sizes[d.A], d.Bandwidth), append(sizes[d.B], d.Bandwidth)
	}
	need := make([]int, p.Nodes())
	for v := range need {
		need[v] = MinLightpaths(sizes[v], p.Capacity)
	}
	return need
}

// FewestWorking returns a lower bound on the working lightpaths: half the ends that the routers' own traffic needs.
func (p *Problem) FewestWorking() int {
	ends := 0
	for _, need := range p.AtNodes() {
		ends += need
	}
	return (ends + 1) / 2
}

// Cuts yields sets of nodes whose borders are likely bottlenecks: every set in
// a small network; otherwise, for each link, its two ends and the nodes nearer
// to one end than to the other. The slice is reused.
func (p *Problem) Cuts() iter.Seq[[]bool] {
	const small = 12
	return func(yield func([]bool) bool) {
		inside := make([]bool, p.Nodes())
		offer := func(member func(v int) bool) bool {
			for v := range inside {
				inside[v] = member(v)
			}
			return yield(inside)
		}
		if p.Nodes() <= small {
			for set := 1; set < 1<<(p.Nodes()-1); set++ {
				if !offer(func(v int) bool { return set>>v&1 == 1 }) {
					return
				}
			}
			return
		}
		for e := range p.Links() {
			a, b := p.Graph.Ends(e)
			fromA, fromB := p.Hops(a), p.Hops(b)
			if !offer(func(v int) bool { return fromA[v] < fromB[v] }) || !offer(func(v int) bool { return fromB[v] < fromA[v] }) ||
				!offer(func(v int) bool { return v == a || v == b }) {
				return
			}
		}
	}
}

// Border returns the links with exactly one end inside.
func (p *Problem) Border(inside []bool) []int {
	var links []int
	for e := range p.Links() {
		a, b := p.Graph.Ends(e)
		if inside[a] != inside[b] && p.HasLink(e) {
			links = append(links, e)
		}
	}
	return links
}
