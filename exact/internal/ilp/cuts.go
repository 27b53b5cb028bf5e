package ilp

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// The most nodes for which every cut, and every partition, is tried.
const (
	allCutsUpTo       = 15
	allPartitionsUpTo = 7
)

// cutter finds the rounded cut-set and partition rows that a fractional solution violates in one layer.
type cutter struct {
	*Model
	role    problem.Role
	pairs   []*Pair
	demands []int // those that may have a route in the layer
	// escapes holds, per demand, the variables that spare it that route.
	escapes    [][]mip.Var
	need       []int16 // per set of nodes without the last: the lightpaths that must leave it
	partitions [][]int8
}

// AddCuts adds the rows for single routers, and a separator for the others. demands lists, per role, those that may have such a route.
func (m *Model) AddCuts(demands [2][]int) {
	var cutters []*cutter
	for r := range demands {
		c := &cutter{Model: m, role: problem.Role(r), pairs: m.Pairs[r], demands: demands[r], escapes: make([][]mip.Var, len(m.Demands))}
		for _, i := range c.demands {
			if problem.Role(r) == spare {
				c.escapes[i] = m.direct(i)
			}
		}
		if len(c.demands) > 0 && c.role == m.Layer(c.role) {
			c.prepare()
			cutters = append(cutters, c)
		}
	}
	m.Separate = func(x []float64) (rows []*lp.Row) {
		for _, c := range cutters {
			rows = append(rows, c.cutSets(x)...)
			rows = append(rows, c.partitionRows(x)...)
		}
		return rows
	}
}

// crossing returns the lightpaths needed by the demands that surely leave a set.
func (c *cutter) crossing(inside func(v int) bool) int {
	var sizes, protected []load.Units
	for _, i := range c.demands {
		d := &c.Demands[i]
		if len(c.escapes[i]) > 0 || inside(d.A) == inside(d.B) {
			continue
		}
		sizes = append(sizes, d.Bandwidth)
		if !d.Unprotected {
			protected = append(protected, d.Bandwidth)
		}
	}
	fewest := func(sizes []load.Units) int { return problem.MinLightpaths(sizes, c.Greenfield().Capacity) }
	// Each link's failure must find on the others what it carried.
	others := max(1, c.linksAcross(inside)-1)
	reserve := (fewest(protected) + others - 1) / others
	switch {
	case c.Rules.Mixed && c.Shared:
		return max(fewest(sizes), fewest(protected)+reserve)
	case c.Rules.Mixed:
		return max(fewest(append(sizes, protected...)), fewest(protected)+reserve)
	case c.role == spare && c.Shared && c.Rules.ProtectWorking:
		return min(1, len(sizes))
	case c.role == spare && c.Shared:
		return reserve
	}
	return fewest(sizes)
}

func (c *cutter) linksAcross(inside func(v int) bool) (links int) {
	for v := range c.Nodes() {
		for _, step := range c.Graph.Arcs(v) {
			if inside(v) && !inside(step.To) {
				links++
			}
		}
	}
	return links
}

func (c *cutter) across(apart func(a, b int) bool) mip.Sum {
	var sum mip.Sum
	for _, p := range c.pairs {
		if apart(p.A, p.B) {
			sum = sum.Plus(1, p.Count)
		}
	}
	return sum
}

func (c *cutter) prepare() {
	n := c.Nodes()
	for v := 0; v < n && !c.Abandoned(); v++ {
		need := c.crossing(func(u int) bool { return u == v })
		if need > 0 {
			c.Add(c.across(func(a, b int) bool { return a == v || b == v }).AtLeast(float64(need)))
		}
	}
	if n <= allCutsUpTo && len(c.demands)<<n < 1<<24 {
		c.need = make([]int16, 1<<(n-1))
		for set := 0; set < len(c.need) && !c.Abandoned(); set++ {
			c.need[set] = int16(min(1<<14, c.crossing(func(v int) bool { return set>>v&1 == 1 })))
		}
	}
	if n <= allPartitionsUpTo {
		c.listPartitions(nil, 0)
	}
}

func (c *cutter) listPartitions(part []int8, parts int8) {
	if len(part) == c.Nodes() {
		c.partitions = append(c.partitions, slices.Clone(part))
		return
	}
	for next := range parts + 1 {
		c.listPartitions(append(part, next), max(parts, next+1))
	}
}

// cutSets walks through all sets in Gray-code order, so each differs from the last by one node.
func (c *cutter) cutSets(x []float64) (rows []*lp.Row) {
	if c.need == nil {
		return nil
	}
	var weight [allCutsUpTo][allCutsUpTo]float64
	for _, p := range c.pairs {
		weight[p.A][p.B], weight[p.B][p.A] = x[p.Count], x[p.Count]
	}
	set, value := 0, 0.0
	for step := 1; step < len(c.need) && len(rows) < 100; step++ {
		v := bits.TrailingZeros(uint(step))
		set ^= 1 << v
		for u, w := range weight[v][:c.Nodes()] {
			value += w * float64(2*((set>>u^set>>v)&1)-1)
		}
		if value < float64(c.need[set])-0.01 {
			rows = append(rows, c.across(func(a, b int) bool { return (set>>a^set>>b)&1 == 1 }).AtLeast(float64(c.need[set])))
		}
	}
	return rows
}

// partitionRows: the lightpaths between the parts of a partition are at least as
// many as the routes of any forest of demands between them. Kruskal finds the heaviest forest.
func (c *cutter) partitionRows(x []float64) (rows []*lp.Row) {
	if c.partitions == nil {
		return nil
	}
	weight := make([]float64, len(c.Demands))
	for _, i := range c.demands {
		weight[i] = 1
		for _, v := range c.escapes[i] {
			weight[i] -= x[v]
		}
	}
	order := slices.SortedStableFunc(slices.Values(c.demands), func(i, j int) int { return cmp.Compare(weight[j], weight[i]) })
	var forest []int
	for _, part := range c.partitions {
		shortfall, tree := 0.0, [allPartitionsUpTo]int8{0, 1, 2, 3, 4, 5, 6}
		for _, p := range c.pairs {
			if part[p.A] != part[p.B] {
				shortfall -= x[p.Count]
			}
		}
		forest = forest[:0]
		for _, i := range order {
			if s, t := tree[part[c.Demands[i].A]], tree[part[c.Demands[i].B]]; s != t && weight[i] > 1e-6 {
				for k := range tree {
					if tree[k] == s {
						tree[k] = t
					}
				}
				forest, shortfall = append(forest, i), shortfall+weight[i]
			}
		}
		if shortfall > 0.01 {
			sum := c.across(func(a, b int) bool { return part[a] != part[b] })
			for _, i := range forest {
				sum = sum.Plus(1, c.escapes[i]...)
			}
			rows = append(rows, sum.AtLeast(float64(len(forest))))
		}
	}
	return rows
}
