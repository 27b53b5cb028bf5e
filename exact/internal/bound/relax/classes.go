package relax

import (
	"cmp"
	"math"
	"slices"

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
	return p.Rules.Survivable() && !p.Policy.BestEffort && p.Nodes() <= MaxFootprintNodes && !p.Parallel && !p.Optical()
}

// classesBetween returns classes such that every lightpath between a and b belongs to one.
func (w *network) classesBetween(l *layer, a, b int) []class {
	if w.catalogue != nil {
		line := w.catalogue.Between(l.role, b, a, w.OfLoad)
		return []class{{price: line.Fixed, perLoad: line.PerGbps * w.Gbps(w.usable), hops: w.Hops(a)[b]}}
	}
	anyPath := class{price: l.Interfaces + l.Wavelengths(a, b), hops: w.Hops(a)[b]}
	if w.Footprints {
		anyPath.footprint = nodeBit(a) | nodeBit(b)
	}
	// The link is the best path for all but the LSPs between its ends, and only if both their routes can be one hop.
	if !w.Footprints || !w.Rules.DisjointFootprints || (anyPath.hops == 1 && (w.exempts || !w.hasTraffic(a, b))) {
		return []class{anyPath}
	}
	search := pathSearch{network: w, layer: l, anyPath: anyPath, a: a, b: b}
	return search.classes()
}

func (w *network) hasTraffic(a, b int) bool {
	return slices.ContainsFunc(w.commodities, func(c commodity) bool { return c.a == a && c.b == b })
}

// pathSearch lists the paths of a pair that have no chord. One with a chord touches more, at no lower price.
type pathSearch struct {
	*network
	layer   *layer
	anyPath class
	a, b    int

	found []class
	steps int
	// longer is set when a path was cut off for its length.
	longer bool
}

// The most paths of a pair that are looked at, and the most classes that they give.
const (
	mostPaths   = 24
	mostClasses = 8
)

// classes gives the cheapest paths a class each, and all others one that has only what they have in common.
func (s *pathSearch) classes() []class {
	const mostSteps = 400 * mostPaths
	length := s.anyPath.hops
	for s.longer = true; s.longer && len(s.found) < mostPaths && s.steps < mostSteps; length++ {
		s.longer = false
		s.extend(s.a, nodeBit(s.a), 0, 0, length)
	}
	rest := class{price: math.Inf(1), footprint: ^footprint(0), hops: math.MaxInt16}
	if s.longer {
		rest = s.anyPath
		rest.hops, rest.price = length, s.priceOf(length, s.anyPath.hops)
	}
	slices.SortStableFunc(s.found, func(x, y class) int { return cmp.Compare(x.price, y.price) })
	listed := s.found[:min(len(s.found), mostClasses)]
	for _, c := range s.found[len(listed):] {
		rest = class{price: min(rest.price, c.price), footprint: rest.footprint & c.footprint, hops: min(rest.hops, c.hops)}
	}
	if math.IsInf(rest.price, 1) {
		return listed
	}
	listed = slices.DeleteFunc(listed, func(c class) bool {
		return c.price >= rest.price && c.hops >= rest.hops && rest.footprint&^c.footprint == 0
	})
	return append(listed, rest)
}

// extend finds the paths of exactly the given length. A node in chords is next to one that the path has left.
func (s *pathSearch) extend(at int, touched, chords footprint, hops, length int16) {
	s.steps++
	if at == s.b {
		if hops == length {
			s.add(touched, hops)
		}
		return
	}
	neighbours := footprint(0)
	for _, step := range s.Graph.Arcs(at) {
		neighbours |= nodeBit(step.To)
	}
	if at == s.a {
		neighbours &^= nodeBit(s.b) // the other route may need that link
	}
	for _, step := range s.Graph.Arcs(at) {
		switch {
		case (touched|chords)&nodeBit(step.To) != 0:
		case step.To != s.b && neighbours&nodeBit(s.b) != 0:
		case hops+1+s.Hops(s.b)[step.To] > length:
			s.longer = true
		default:
			s.extend(step.To, touched|nodeBit(step.To), chords|neighbours, hops+1, length)
		}
	}
}

func (s *pathSearch) add(touched footprint, hops int16) {
	backup := s.anyPath.hops
	if s.Protected(s.layer.role) {
		inner := touched &^ (nodeBit(s.a) | nodeBit(s.b))
		path, ok := s.Graph.ShortestPath(s.a, s.b, func(step graphs.Arc) bool { return inner&nodeBit(step.To) == 0 })
		if !ok {
			return
		}
		backup = int16(len(path.Edges))
	}
	if hops == 1 {
		touched |= ownLink
	}
	s.found = append(s.found, class{price: s.priceOf(hops, backup), footprint: touched, hops: hops})
}

// priceOf returns the least price of a lightpath whose path and backup have at least these lengths.
func (s *pathSearch) priceOf(path, backup int16) float64 {
	if !s.layer.Paired {
		backup = 0
	}
	return max(s.anyPath.price, s.layer.Interfaces+s.layer.PerHop*float64(path+backup))
}
