package relax

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Detail says how closely a relaxation follows the rules. More takes longer.
type Detail struct {
	// Footprints keeps the two routes of an LSP apart node by node. It needs at most MaxFootprintNodes.
	Footprints bool
	// BothLayers keeps the layers apart even where they are symmetric, so that they can be branched on.
	// Otherwise one stands for both, and its routes must be as long as half a disjoint pair.
	BothLayers bool
	// OfLoad is, with optics, how much of the price of a lightpath goes by its load. See price.Catalogue.
	OfLoad float64
}

// Pair is the lightpaths of one role between two routers.
type Pair struct {
	problem.RouterPair
	// first and end delimit its classes.
	first, end int32
}

// class is the lightpaths of a pair whose paths touch at least a footprint, and cost at least a price.
type class struct {
	price float64
	// perLoad is a further price for each lightpath's worth of traffic, with optics.
	perLoad   float64
	footprint footprint
	pair      int32
	hops      int16
}

// arc is a class seen from one of its ends.
type arc struct{ to, class int32 }

// network is the part of a relaxation that never changes.
// Prices are in units of scale, and traffic is in lightpaths.
type network struct {
	*problem.Problem
	Detail
	layers []layer
	// folded is set where one layer stands for both.
	folded bool
	// exempts is set where a working route of one hop needs no protection route.
	exempts bool

	// usable is the most that a lightpath holds.
	usable    load.Units
	volume    float64
	scale     float64
	transit   float64          // per hop
	perHop    float64          // per wavelength
	catalogue *price.Catalogue // nil without optics

	pairs       []Pair
	classes     []class
	commodities []commodity
	// grid is a lightpath's capacity in the sizes of the commodities.
	grid int
}

// layer is the possible lightpaths of one role.
type layer struct {
	price.Least
	role problem.Role
	// pairAt holds the pair between each two nodes, or -1.
	pairAt []int32
	arcs   [][]arc // per node
}

// Layers returns the number of layers that a relaxation without BothLayers has.
func Layers(p *problem.Problem) int {
	if p.Rules.Survivable() && !price.Symmetric(p) {
		return 2
	}
	return 1
}

// newNetwork returns nil if ctx ends first, or if everything is free.
func newNetwork(ctx context.Context, p *problem.Problem, detail Detail) *network {
	w := &network{Problem: p, Detail: detail, volume: p.Volume() * (float64(p.Typical) / float64(p.Capacity))}
	w.folded = price.Symmetric(p) && !detail.BothLayers
	w.exempts = p.Rules.Survivable() && !p.Rules.ProtectsLSP(1)
	w.usable, _ = price.Usable(p)
	transit := math.Inf(1)
	for _, d := range p.Demands {
		transit = min(transit, p.Unit.Total(d.Gbps, 0, 0)*float64(w.usable)/float64(d.Bandwidth))
	}
	w.scale = p.Unit.Total(0, 1, 1) + transit
	if p.Optical() {
		w.catalogue = price.NewCatalogue(p)
		w.scale += p.Reference.EndsPrice()
	}
	if w.scale == 0 {
		return nil
	}
	w.transit, w.perHop = transit/w.scale, p.Unit.Wavelength/w.scale
	w.addCommodities()
	w.addLayer(ctx, problem.Working)
	if p.Rules.Survivable() && !w.folded {
		w.addLayer(ctx, problem.Spare)
	}
	if ctx.Err() != nil {
		return nil
	}
	return w
}

func (w *network) addLayer(ctx context.Context, role problem.Role) {
	n := w.Nodes()
	l := layer{Least: price.Of(w.Problem, role), role: role, pairAt: make([]int32, n*n), arcs: make([][]arc, n)}
	for i := range l.pairAt {
		l.pairAt[i] = -1
	}
	for b := 0; b < n && ctx.Err() == nil; b++ {
		for a := range b {
			if w.Graph.Connected(a, b) && w.HasRouter(a) && w.HasRouter(b) {
				w.addPair(&l, a, b)
			}
		}
	}
	w.layers = append(w.layers, l)
}

func (w *network) addPair(l *layer, a, b int) {
	n, number := w.Nodes(), int32(len(w.pairs))
	pair := Pair{RouterPair: problem.RouterPair{Role: l.role, A: a, B: b}, first: int32(len(w.classes))}
	for _, c := range w.classesBetween(l, a, b) {
		l.arcs[a] = append(l.arcs[a], arc{int32(b), int32(len(w.classes))})
		l.arcs[b] = append(l.arcs[b], arc{int32(a), int32(len(w.classes))})
		c.price, c.perLoad, c.pair = c.price/w.scale, c.perLoad/w.scale, number
		w.classes = append(w.classes, c)
	}
	pair.end = int32(len(w.classes))
	w.pairs = append(w.pairs, pair)
	l.pairAt[a*n+b], l.pairAt[b*n+a] = number, number
}

// pairOf returns the pair between two nodes, or -1.
func (w *network) pairOf(role problem.Role, a, b int) int32 {
	return w.layers[role].pairAt[a*w.Nodes()+b]
}

// optional reports whether a commodity may do without a route of the role.
func (w *network) optional(role problem.Role) bool { return w.exempts && role == problem.Spare }

// sides is how many routes of an LSP each route of the relaxation stands for.
func (w *network) sides() float64 {
	if w.folded {
		return 2
	}
	return 1
}
