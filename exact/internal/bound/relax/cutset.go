package relax

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/problem"
)

// measure holds a weight for one LSP of each commodity, such that no lightpath holds more than 1.
type measure []float64

// newMeasures returns the volume, and those coarser measures that are nearly as heavy.
func (w *network) newMeasures() []measure {
	const mostParts, nearly = 3, 0.8
	capacity, _ := price.Usable(w.Problem)
	byVolume := make(measure, len(w.commodities))
	for k := range w.commodities {
		byVolume[k] = w.commodities[k].load(0).Weight
	}
	measures := []measure{byVolume}
	for parts := 1; parts <= mostParts; parts++ {
		coarse, total := make(measure, len(w.commodities)), 0.0
		for k, c := range w.commodities {
			coarse[k] = packing.Coarsen(c.bandwidth, capacity, parts)
			total += coarse[k] * float64(c.count)
		}
		if total > nearly*w.volume && !slices.Equal(coarse, byVolume) {
			measures = append(measures, coarse)
		}
	}
	return measures
}

// border tracks a sum over the node pairs with one end in a growing set.
type border struct {
	between []float64 // per pair of nodes
	at      []float64 // per node, in all
	inward  []float64 // per node, to the set
	total   float64
}

func newBorder(n int) *border {
	return &border{between: make([]float64, n*n), at: make([]float64, n), inward: make([]float64, n)}
}

func (b *border) add(u, v int, amount float64) {
	n := len(b.at)
	b.between[u*n+v] += amount
	b.between[v*n+u] += amount
	b.at[u] += amount
	b.at[v] += amount
}

func (b *border) restart() {
	clear(b.inward)
	b.total = 0
}

// with returns the sum if v joined the set.
func (b *border) with(v int) float64 { return b.total + b.at[v] - 2*b.inward[v] }

func (b *border) join(v int) {
	b.total = b.with(v)
	for u, amount := range b.between[v*len(b.at):][:len(b.at)] {
		b.inward[u] += amount
	}
}

// suspect is a set of nodes that seems to have too few lightpaths across its border.
type suspect struct {
	nodes     []int
	subject   subject
	shortfall float64
}

// addCutSets adds rounded cut-set rows: enough lightpaths must leave a set of nodes to hold the traffic that does.
func (x *separator) addCutSets(ctx context.Context, l *layer) {
	for _, m := range x.measures {
		suspects := x.suspects(ctx, l, m)
		slices.SortFunc(suspects, func(a, b suspect) int {
			return cmp.Or(cmp.Compare(b.shortfall, a.shortfall), cmp.Compare(a.subject, b.subject))
		})
		suspects = slices.CompactFunc(suspects, func(a, b suspect) bool { return a.subject == b.subject })
		for _, s := range suspects[:min(len(suspects), x.Nodes())] {
			x.tryCutSet(l, m, s)
		}
	}
}

// stays reports whether a commodity is taken to have a route in a layer.
func (x *separator) stays(l *layer, k int) bool { return !x.optional(l.role) || x.exempt[k] < 0.5 }

// suspects grows a set from each node, always by the node that leaves the least slack, and tries every step.
func (x *separator) suspects(ctx context.Context, l *layer, m measure) []suspect {
	const largestSet = 10
	n := x.Nodes()
	lightpaths, traffic, exempt, links := newBorder(n), newBorder(n), newBorder(n), newBorder(n)
	for e, pair := range x.pairs {
		if pair.Role == l.role {
			lightpaths.add(pair.A, pair.B, x.lightpaths[e])
		}
	}
	for k, c := range x.commodities {
		if x.stays(l, k) {
			traffic.add(c.a, c.b, m[k]*float64(max(1, c.count)))
		}
		if x.stays(l, k) && x.optional(l.role) {
			exempt.add(c.a, c.b, x.exempt[k]*m[k]*float64(max(1, c.count)))
		}
	}
	for e := range x.Links() {
		a, b := x.Graph.Ends(e)
		links.add(a, b, 1)
	}
	borders := []*border{lightpaths, traffic, exempt, links}
	var suspects []suspect
	inside := make([]bool, n)
	for seed := 0; seed < n && ctx.Err() == nil; seed++ {
		clear(inside)
		for _, b := range borders {
			b.restart()
		}
		var nodes []int
		name := aboutCutSet + subject(l.role)
		for from, to := seed, seed+1; len(nodes) < min(n/2, largestSet); from, to = 0, n {
			next, leastSlack := -1, math.Inf(1)
			for v := from; v < to; v++ {
				if inside[v] {
					continue
				}
				demand := x.spareShare(l, links.with(v)) * traffic.with(v)
				have, need := lightpaths.with(v), math.Ceil(demand-1e-7)
				shortfall := need - have - exempt.with(v)/(demand-need+1)
				if shortfall > minViolation && x.worthwhile(name+subjectOf(0, v), shortfall) {
					suspects = append(suspects, suspect{append(slices.Clone(nodes), v), name + subjectOf(0, v), shortfall})
				}
				if have-demand < leastSlack {
					next, leastSlack = v, have-demand
				}
			}
			nodes, name, inside[next] = append(nodes, next), name+subjectOf(0, next), true
			for _, b := range borders {
				b.join(next)
			}
		}
	}
	return suspects
}

// spareShare returns the part of the traffic over a cut of so many links that a layer must hold.
// Shared spare lightpaths need only hold, on the other links, what the failure of one link moves.
func (w *network) spareShare(l *layer, links float64) float64 {
	switch {
	case !l.Uncapacitated:
		return 1
	case w.Rules.ProtectWorking || w.Policy.BestEffort || links < 2:
		return 0
	}
	return 1 / (links - 1)
}

func (x *separator) tryCutSet(l *layer, m measure, s suspect) {
	inside := make([]bool, x.Nodes())
	for _, v := range s.nodes {
		inside[v] = true
	}
	share := x.spareShare(l, float64(len(x.Border(inside))))
	var crossing []int
	x.loads = x.loads[:0]
	for k, c := range x.commodities {
		if inside[c.a] != inside[c.b] && x.stays(l, k) {
			crossing = append(crossing, k)
			x.loads = append(x.loads, packing.Load{Weight: share * m[k], Count: c.count})
		}
	}
	x.coefficients = resize(x.coefficients, len(x.loads))
	rounding := packing.Round(x.loads, func(int) bool { return true }, x.coefficients)
	total := 0.0
	for _, load := range x.loads {
		total += load.Total()
	}
	pairs := x.pairsAcross(l.role, s.nodes, inside)
	c := countCut(pairs, -1, -packing.Needed(total))
	violation := -c.limit
	for _, pair := range pairs {
		violation -= x.lightpaths[pair]
	}
	for i, k := range crossing {
		if x.optional(l.role) && x.coefficients[i] > 0 {
			coefficient := x.coefficients[i] / rounding.Slope
			c.flows = append(c.flows, x.exemptionTerm(k, coefficient))
			violation -= coefficient * x.exempt[k]
		}
	}
	if x.worthwhile(s.subject, violation) {
		x.add(c, s.subject, violation)
	}
}

// exemptionTerm credits a commodity's direct working routes.
func (w *network) exemptionTerm(k int, credit float64) flowTerm {
	c := &w.commodities[k]
	return flowTerm{commodity: int32(k), pair: w.pairOf(problem.Working, c.a, c.b), coefficient: -credit}
}

func (w *network) pairsAcross(role problem.Role, nodes []int, inside []bool) (pairs []int32) {
	for _, u := range nodes {
		for v := range inside {
			if !inside[v] && w.pairOf(role, u, v) >= 0 {
				pairs = append(pairs, w.pairOf(role, u, v))
			}
		}
	}
	return pairs
}
