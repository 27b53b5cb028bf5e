package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// footprint is a set of nodes. Its last bit stands for the link between a route's own ends,
// which is the only link that two routes can share without sharing a node.
type footprint uint64

const (
	// MaxFootprintNodes is the most nodes that Detail.Footprints takes.
	MaxFootprintNodes = 63

	ownLink footprint = 1 << MaxFootprintNodes
)

func nodeBit(v int) footprint { return 1 << v }

// HasFootprints reports whether Detail.Footprints can be had, and would add anything.
func HasFootprints(p *problem.Problem) bool {
	return (p.Rules.Survivable() || p.Avoids) && !p.Policy.BestEffort && p.Nodes() <= MaxFootprintNodes
}

// footprintOn returns that of a lightpath over some nodes.
func (w *network) footprintOn(nodes []int) (f footprint) {
	if !w.Footprints {
		return 0
	}
	f = nodeBit(nodes[0]) | nodeBit(nodes[len(nodes)-1])
	if !w.tellsPathsApart() {
		return f
	}
	for _, v := range nodes {
		f |= nodeBit(v)
	}
	if len(nodes) == 2 && len(w.Graph.Between(nodes[0], nodes[1])) == 1 {
		f |= ownLink
	}
	return f
}

// tellsPathsApart reports whether a footprint has more than a lightpath's ends.
func (w *network) tellsPathsApart() bool {
	return w.Footprints && (w.Rules.DisjointFootprints || !w.Rules.Survivable())
}

// path stands for those of a pair that touch at least a footprint, are at least so long, and cost at least its prices.
type path struct {
	price.Extent
	footprint footprint
	prices    []float64 // per rate
}

// covers reports whether it stands for all that another one does.
func (p path) covers(other path) bool {
	for k, price := range p.prices {
		if price > other.prices[k] {
			return false
		}
	}
	return p.Hops <= other.Hops && p.Km <= other.Km && p.footprint&^other.footprint == 0
}

// widened returns one that also stands for another.
func (p path) widened(other path) path {
	prices := slices.Clone(p.prices)
	for k := range prices {
		prices[k] = min(prices[k], other.prices[k])
	}
	return path{price.Extent{Hops: min(p.Hops, other.Hops), Km: min(p.Km, other.Km)}, p.footprint & other.footprint, prices}
}

// pathsBetween returns some that stand for all.
func (b *builder) pathsBetween(ends problem.RouterPair) []path {
	anyPath := path{Extent: price.Extent{Hops: int(b.Hops(ends.B)[ends.A])}}
	if b.Timed {
		anyPath.Km = b.Distances(ends.B)[ends.A]
	}
	anyPath.prices = b.tariff.Between(ends.Role, ends.B, ends.A, price.Extent{}, price.Extent{})
	if b.Footprints {
		anyPath.footprint = nodeBit(ends.A) | nodeBit(ends.B)
	}
	// The link is the best path for all but the LSPs between its ends, and only if both their routes can be one hop.
	if !b.tellsPathsApart() || (anyPath.Hops == 1 && (b.exempts || !b.hasTraffic(ends.A, ends.B))) {
		return []path{anyPath}
	}
	search := pathSearch{builder: b, RouterPair: ends, anyPath: anyPath, km: make([]float64, b.Links()), reached: make([]float64, b.Nodes())}
	if b.Optical() || b.Timed {
		search.km = b.Km
	}
	return search.paths()
}

func (w *network) hasTraffic(a, b int) bool {
	return slices.ContainsFunc(w.commodities, func(c commodity) bool { return c.a == a && c.b == b })
}

// pathSearch lists the paths of a pair that have no shortcut. One that has touches more, and is no shorter.
type pathSearch struct {
	*builder
	problem.RouterPair
	anyPath path
	// km is per link, and 0 where it does not matter. reached is how far each node lies along the path in hand.
	km, reached []float64
	nodes       []int

	found []path
	steps int
	// longer is set when a path was cut off for its length.
	longer bool
}

// The most paths of a pair that are looked at, and the most classes that they give.
const (
	mostPaths   = 24
	mostClasses = 8
)

// paths keeps the cheapest ones apart. All others become one that has only what they have in common.
func (s *pathSearch) paths() []path {
	const mostSteps = 400 * mostPaths
	length := s.anyPath.Hops
	for s.longer = true; s.longer && len(s.found) < mostPaths && s.steps < mostSteps; length++ {
		s.longer, s.nodes = false, append(s.nodes[:0], s.A)
		s.extend(nodeBit(s.A), length)
	}
	slices.SortStableFunc(s.found, func(x, y path) int { return cmp.Compare(slices.Min(x.prices), slices.Min(y.prices)) })
	listed := s.found[:min(len(s.found), mostClasses)]
	others := slices.Clone(s.found[len(listed):])
	if s.longer {
		long := s.anyPath
		long.Hops = length
		long.prices = s.tariff.Between(s.Role, s.B, s.A, long.Extent, price.Extent{})
		others = append(others, long)
	}
	if len(others) == 0 {
		return listed
	}
	rest := others[0]
	for _, other := range others {
		rest = rest.widened(other)
	}
	return append(slices.DeleteFunc(listed, rest.covers), rest)
}

// extend finds the paths of exactly the given length.
func (s *pathSearch) extend(touched footprint, length int) {
	s.steps++
	at, hops := s.nodes[len(s.nodes)-1], len(s.nodes)-1
	if at == s.B {
		if hops == length {
			s.add()
		}
		return
	}
	for _, step := range s.Graph.Arcs(at) {
		switch {
		case touched&nodeBit(step.To) != 0 || s.hasShortcut(touched, at, step):
		case hops+1+int(s.Hops(s.B)[step.To]) > length:
			s.longer = true
		default:
			s.nodes, s.reached[step.To] = append(s.nodes, step.To), s.reached[at]+s.km[step.Edge]
			s.extend(touched|nodeBit(step.To), length)
			s.nodes = s.nodes[:hops+1]
		}
	}
}

// hasShortcut reports whether another link from the path in hand gets as soon to where a step does.
func (s *pathSearch) hasShortcut(touched footprint, at int, step graphs.Arc) bool {
	km := s.reached[at] + s.km[step.Edge]
	return slices.ContainsFunc(s.Graph.Arcs(step.To), func(back graphs.Arc) bool {
		other := s.reached[back.To] + s.km[back.Edge]
		switch {
		case touched&nodeBit(back.To) == 0:
			return false
		case back.To == at:
			return other < km || (other == km && back.Edge < step.Edge)
		}
		return other <= km && (back.To != s.A || step.To != s.B) // the other route may need the link between the ends
	})
}

func (s *pathSearch) add() {
	route := price.Extent{Hops: len(s.nodes) - 1, Km: s.reached[s.B]}
	backup, found := price.Extent{}, true
	if s.Protected(s.Role) {
		backup, found = s.shortestAround(s.nodes[1:route.Hops])
	}
	if !found {
		return
	}
	prices := s.tariff.Between(s.Role, s.B, s.A, route, backup)
	if !s.Timed {
		route.Km = 0
	}
	s.found = append(s.found, path{route, s.footprintOn(s.nodes), prices})
}

// shortestAround returns the extent of the paths that avoid some nodes.
func (s *pathSearch) shortestAround(nodes []int) (extent price.Extent, found bool) {
	open := s.Graph.Subgraph(func(e int) bool {
		u, v := s.Graph.Ends(e)
		return !slices.Contains(nodes, u) && !slices.Contains(nodes, v)
	})
	extent = price.Extent{Hops: open.Hops(s.A)[s.B], Km: open.Distances(s.A, s.km)[s.B]}
	return extent, !math.IsInf(extent.Km, 1)
}
