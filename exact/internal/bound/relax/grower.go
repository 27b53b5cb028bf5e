package relax

import (
	"context"
	"math"
	"slices"
)

// grower grows sets of nodes, and tracks what crosses their borders.
type grower struct {
	*separator
	layer *layer
	gauge *gauge

	traffic, protected, exempted, links, loaded *border
	lightpaths                                  []*border // per size

	// These describe the set.
	nodes  []int
	inside []bool
	name   subject

	found []suspect
}

func (x *separator) newGrower(l *layer, g *gauge) *grower {
	n := x.Nodes()
	s := &grower{separator: x, layer: l, gauge: g, inside: make([]bool, n)}
	s.traffic, s.protected, s.exempted, s.links, s.loaded = newBorder(n), newBorder(n), newBorder(n), newBorder(n), newBorder(n)
	for range x.sizes {
		s.lightpaths = append(s.lightpaths, newBorder(n))
	}
	for e, pair := range x.pairs {
		if pair.Role != l.role {
			continue
		}
		s.loaded.add(pair.A, pair.B, x.loadIn(g, int32(e)))
		for size, b := range s.lightpaths {
			b.add(pair.A, pair.B, x.bySize[size][e])
		}
	}
	for k, c := range x.commodities {
		if !x.stays(l, k) {
			continue
		}
		weight := x.weigh(g, k)
		s.traffic.add(c.a, c.b, weight.traffic)
		s.protected.add(c.a, c.b, weight.protected)
		if x.optional(l.role) {
			s.exempted.add(c.a, c.b, x.exempt[k]*weight.traffic)
		}
	}
	for e := range x.Links() {
		a, b := x.Graph.Ends(e)
		if x.HasLink(e) {
			s.links.add(a, b, 1)
		}
	}
	return s
}

// loadIn returns that of a pair, in a gauge of volume.
func (x *separator) loadIn(g *gauge, pair int32) float64 {
	return x.carried[pair] * g.holds[0] / x.sizes[0]
}

// suspects grows a set from each node, always by the node that leaves the least slack, and tries every step.
func (s *grower) suspects(ctx context.Context) []suspect {
	largest := min(s.Nodes()/2, 10) // in a larger set, rounding gains little
	if s.reserves(s.layer) {
		largest = s.Nodes() / 2
	}
	for seed := 0; seed < s.Nodes() && ctx.Err() == nil; seed++ {
		s.restart()
		s.try(seed)
		for s.join(seed); len(s.nodes) < largest; {
			s.join(s.next())
		}
	}
	return s.found
}

func (s *grower) borders() []*border {
	return append([]*border{s.traffic, s.protected, s.exempted, s.links, s.loaded}, s.lightpaths...)
}

func (s *grower) restart() {
	clear(s.inside)
	s.nodes, s.name = s.nodes[:0], aboutCutSet+s.gauge.name+subject(s.layer.role)
	for _, b := range s.borders() {
		b.restart()
	}
}

func (s *grower) join(v int) {
	s.nodes, s.name, s.inside[v] = append(s.nodes, v), s.name+subjectOf(0, v), true
	for _, b := range s.borders() {
		b.join(v)
	}
}

// next tries the set with each further node, and returns the best. A reserve takes so long to work out that only the best is tried then.
func (s *grower) next() (best int) {
	best, leastSlack, neighbours := -1, math.Inf(1), 0.0
	for v, inside := range s.inside {
		if !inside && s.links.inward[v] > 0 {
			neighbours++
		}
	}
	for v, inside := range s.inside {
		if inside {
			continue
		}
		slack := s.slack(v, neighbours)
		if best < 0 || slack < leastSlack {
			best, leastSlack = v, slack
		}
		if !s.reserves(s.layer) {
			s.try(v)
		}
	}
	if s.reserves(s.layer) {
		s.try(best)
	}
	return best
}

// slack estimates the capacity that the set with one more node has to spare. It has so many neighbours without that.
func (s *grower) slack(v int, neighbours float64) float64 {
	slack := s.supplyWith(v, s.gauge.holds)
	if !s.reserves(s.layer) {
		return slack - s.traffic.with(v)
	}
	neighbours -= min(1, s.links.inward[v])
	for _, step := range s.Graph.Arcs(v) {
		if !s.inside[step.To] && s.links.inward[step.To] == 0 {
			neighbours++
		}
	}
	reserve := s.protected.with(v) * max(1/max(1, s.links.with(v)-1), (1-neighbours/float64(s.Nodes()-len(s.nodes)))/max(1, neighbours-1))
	return slack - s.loaded.with(v) - reserve
}

func (s *grower) supplyWith(v int, each worth) (total float64) {
	for size, b := range s.lightpaths {
		total += each[size] * b.with(v)
	}
	return total
}

// try notes the rows that the set with one more node seems to violate.
func (s *grower) try(v int) {
	c := crossing{traffic: s.traffic.with(v), protected: s.protected.with(v), links: s.links.with(v)}
	if s.reserves(s.layer) {
		s.inside[v] = true
		c.reserve = s.reserve(s.Border(s.inside), c.protected, func(u int) float64 { return s.protected.endingAt(u, v, s.inside[u]) })
		s.inside[v] = false
	}
	const mostReserving = 4 // few routes leave a larger set and come back, so the row that holds all traffic says nearly as much
	s.cutSets(s.layer, s.gauge, c, func(row cutSet) {
		if row.need < minViolation || (row.kind == reserving && len(s.nodes) >= mostReserving) {
			return
		}
		s.worth = s.gauge.rounded(s.worth, row.residue, row.most)
		shortfall := row.need - s.supplyWith(v, s.worth) - s.exempted.with(v)/row.residue
		if row.kind == reserving {
			shortfall += s.loaded.with(v)
		}
		name := s.name + subjectOf(0, v) + subject(row.kind)<<48
		if shortfall > minViolation && s.worthwhile(name, shortfall) {
			s.found = append(s.found, suspect{append(slices.Clone(s.nodes), v), row.kind, name, shortfall})
		}
	})
}
