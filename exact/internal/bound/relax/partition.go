package relax

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/forest"
)

// addPartitions adds a partition row: the lightpaths between the parts of a partition of the nodes are at
// least as many as the routes of any forest of commodities between them. It merges the nodes along the
// pairs with the most lightpaths, and takes the worst partition on the way.
func (x *separator) addPartitions(l *layer) {
	var pairs []int
	between := 0.0
	for e, pair := range x.pairs {
		if pair.Role == l.role && x.lightpaths[e] > 0 {
			pairs = append(pairs, e)
			between += x.lightpaths[e]
		}
	}
	if between > 1.5*float64(x.Nodes()) {
		return // with that many, cut-sets do the work
	}
	slices.SortStableFunc(pairs, func(e, f int) int { return cmp.Compare(x.lightpaths[f], x.lightpaths[e]) })
	commodities := x.mostProtectedFirst(l)
	parts := forest.New(x.Nodes())
	worst, worstViolation := parts, 0.0
	for next := 0; next < len(pairs); {
		_, violation := x.heaviestForest(l, parts, commodities)
		for _, e := range pairs[next:] {
			if parts.Root(x.pairs[e].A) != parts.Root(x.pairs[e].B) {
				violation -= x.lightpaths[e]
			}
		}
		if violation > worstViolation {
			worst, worstViolation = slices.Clone(parts), violation
		}
		for merged := false; next < len(pairs) && !merged; next++ {
			merged = parts.Join(x.pairs[pairs[next]].A, x.pairs[pairs[next]].B)
		}
	}
	name := aboutPartition + subject(l.role)
	for v := range worst {
		name = subjectOf(name, worst.Root(v))
	}
	if x.worthwhile(name, worstViolation) {
		x.add(x.partitionCut(l, worst, commodities), name, worstViolation)
	}
}

func (x *separator) mostProtectedFirst(l *layer) []int {
	var commodities []int
	for k := range x.commodities {
		if x.commodities[k].rides(l) {
			commodities = append(commodities, k)
		}
	}
	if x.optional(l.role) {
		slices.SortStableFunc(commodities, func(k, j int) int { return cmp.Compare(x.exempt[k], x.exempt[j]) })
	}
	return commodities
}

// heaviestForest is Kruskal's algorithm, where a commodity weighs the share of it that has a route in the layer.
func (x *separator) heaviestForest(l *layer, parts forest.Forest, commodities []int) (chosen []int, weight float64) {
	trees := slices.Clone(parts)
	for _, k := range commodities {
		share := 1.0
		if x.optional(l.role) {
			share -= x.exempt[k]
		}
		if share > 1e-3 && trees.Join(x.commodities[k].a, x.commodities[k].b) {
			chosen = append(chosen, k)
			weight += share
		}
	}
	return chosen, weight
}

func (x *separator) partitionCut(l *layer, parts forest.Forest, commodities []int) *cut {
	var across []Tally
	for e, pair := range x.pairs {
		if pair.Role == l.role && parts.Root(pair.A) != parts.Root(pair.B) {
			across = append(across, Tally(e))
		}
	}
	chosen, _ := x.heaviestForest(l, parts, commodities)
	c := countCut(across, -1, -float64(len(chosen)))
	for _, k := range chosen {
		if x.optional(l.role) {
			c.flows = append(c.flows, x.exemptionTerm(k, 1))
		}
	}
	return c
}
