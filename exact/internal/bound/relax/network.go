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
	// Footprints keeps the two routes of an LSP apart node by node. It needs HasFootprints.
	Footprints bool
	// Rates gives each rate a class of its own, so that a commodity must ride one that holds its LSPs, and pay for that one.
	Rates bool
	// Branchable makes the counts those of a plan, so that they can be branched on. Otherwise
	// one layer stands for both where they are alike, and an installed lightpath need not take a role.
	Branchable bool
}

// Pair is the lightpaths of one role between two routers.
type Pair struct {
	problem.RouterPair
	classes, modules span
}

// span is a range of indices.
type span struct{ first, end int32 }

func (s span) all(yield func(int32) bool) {
	for i := s.first; i < s.end; i++ {
		if !yield(i) {
			return
		}
	}
}

// class is the lightpaths of a pair whose paths touch at least a footprint, and are at least so long.
type class struct {
	footprint footprint
	km        float64
	// holds is the capacity of its largest module.
	holds   load.Units
	modules span
	pair    int32
	hops    int16
}

// module is the lightpaths of a class that have one capacity, and cost at least a price.
type module struct {
	price, capacity float64
	// size is the place of its capacity in the network's sizes.
	size int
	pair int32
	// installed, if not 0, is the most that there can be. Its class then has no other module. If fixed is set, there are just so many.
	installed float32
	fixed     bool
}

// arc is a class seen from one of its ends.
type arc struct{ to, class int32 }

// network is the part of a relaxation that never changes.
// Prices are in units of scale, and traffic is in typical lightpaths.
type network struct {
	// Problem is the greenfield one, whose paths include those of the installed lightpaths.
	*problem.Problem
	Detail
	layers []layer
	// mirrored is set where one layer stands for both.
	mirrored bool
	// exempts is set where a working route of one hop needs no protection route.
	exempts bool
	// lengths is set where a row makes an LSP's two routes as long as a disjoint pair.
	lengths bool

	// unit is what a typical lightpath holds, and grain the greatest common divisor of the LSPs.
	unit, grain load.Units
	// sizes lists the capacities that lightpaths can have, the lowest first.
	sizes   []float64
	volume  float64
	scale   float64
	transit float64 // per hop
	perHop  float64 // per wavelength
	// sunk is the least rent, and what the installed lightpaths cost in any role. It is not scaled.
	// Their modules have only the rest of their price. owns is set if there are any.
	sunk float64
	owns bool

	pairs       []Pair
	classes     []class
	modules     []module
	commodities []commodity
	// rules lists the rows that are part of the network.
	rules []*cut
	// grid is a lightpath's capacity in the sizes of the commodities.
	grid int
}

// layer is the possible lightpaths of one role.
type layer struct {
	role problem.Role
	// pairAt holds the pair between each two nodes, or -1.
	pairAt []int32
	arcs   [][]arc // per node
}

// Routes returns how many routes of an LSP a relaxation has, unless it is Branchable.
func Routes(p *problem.Problem) int {
	if p.Rules.Survivable() && !alike(p) {
		return 2
	}
	return 1
}

// alike reports whether an LSP's two routes cost the same, so that their mean can stand for both.
func alike(p *problem.Problem) bool { return price.Symmetric(p) && (p.Rules.Mixed || !p.Unprotects) }

// Symmetric reports whether the two layers of any plan can swap roles.
func Symmetric(p *problem.Problem) bool { return alike(p) && !p.Rules.Mixed && !p.Timed }

// builder makes a network.
type builder struct {
	*network
	tariff *price.Tariff
	// installed holds the installed lightpaths of each two routers, under the role Working.
	installed map[problem.RouterPair][]*stock
}

// newNetwork returns nil if ctx ends first, or if everything is free.
func newNetwork(ctx context.Context, owner *problem.Problem, detail Detail) *network {
	p := owner.Greenfield()
	w := &network{Problem: p, Detail: detail, owns: len(owner.Installed) > 0, sunk: price.Rent(owner)}
	w.mirrored = alike(p) && !p.Rules.Mixed && !detail.Branchable
	w.exempts = p.Rules.Survivable() && !p.Rules.ProtectsLSP(1)
	w.lengths = price.Symmetric(p) && !p.Optical() && (p.Rules.Mixed || !detail.Branchable)
	b := builder{network: w, tariff: price.NewTariff(owner)}
	b.listSizes(owner)
	transit := math.Inf(1)
	for _, d := range p.Demands {
		transit = min(transit, p.Unit.Total(d.Gbps, 0, 0)*float64(w.unit)/float64(d.Bandwidth))
	}
	w.scale = p.Unit.Total(0, 1, 1) + transit
	if p.Optical() {
		w.scale += p.Reference.EndsPrice()
	}
	if w.scale == 0 || w.unit == 0 {
		return nil
	}
	w.transit, w.perHop = transit/w.scale, p.Unit.Wavelength/w.scale
	w.addCommodities()
	roles := []problem.Role{problem.Working}
	if p.Rules.Survivable() && !w.mirrored && !p.Rules.Mixed {
		roles = append(roles, problem.Spare)
	}
	b.takeStock(owner.Installed, roles)
	for _, role := range roles {
		b.addLayer(ctx, role)
	}
	b.addRoleRows()
	if ctx.Err() != nil {
		return nil
	}
	return w
}

func (b *builder) addLayer(ctx context.Context, role problem.Role) {
	n := b.Nodes()
	l := layer{role: role, pairAt: make([]int32, n*n), arcs: make([][]arc, n)}
	for i := range l.pairAt {
		l.pairAt[i] = -1
	}
	for v := 0; v < n && ctx.Err() == nil; v++ {
		for u := range v {
			if b.Graph.Connected(u, v) && b.HasRouter(u) && b.HasRouter(v) {
				b.addPair(&l, problem.RouterPair{Role: role, A: u, B: v})
			}
		}
	}
	b.layers = append(b.layers, l)
}

func (b *builder) addPair(l *layer, ends problem.RouterPair) {
	n, number := b.Nodes(), int32(len(b.pairs))
	pair := Pair{RouterPair: ends, classes: span{first: int32(len(b.classes))}, modules: span{first: int32(len(b.modules))}}
	for _, path := range b.pathsBetween(ends) {
		b.addForSale(path)
	}
	b.addInstalled(ends)
	pair.classes.end, pair.modules.end = int32(len(b.classes)), int32(len(b.modules))
	for c := range pair.classes.all {
		l.arcs[ends.A] = append(l.arcs[ends.A], arc{int32(ends.B), c})
		l.arcs[ends.B] = append(l.arcs[ends.B], arc{int32(ends.A), c})
	}
	b.pairs = append(b.pairs, pair)
	l.pairAt[ends.A*n+ends.B], l.pairAt[ends.B*n+ends.A] = number, number
}

// layerFor returns the layer that carries the routes of a role.
func (w *network) layerFor(routes problem.Role) *layer { return &w.layers[w.Layer(routes)] }

// pairOf returns the pair between two nodes that carries the routes of a role, or -1.
func (w *network) pairOf(routes problem.Role, a, b int) int32 {
	return w.layerFor(routes).pairAt[a*w.Nodes()+b]
}

// optional reports whether a commodity may do without a route of the role.
func (w *network) optional(role problem.Role) bool { return w.exempts && role == problem.Spare }

// loads reports whether the routes of a role take capacity. Shared ones do only through the cut-sets.
func (w *network) loads(routes problem.Role) bool { return routes == problem.Working || !w.Shared }

// sides is how many layers each layer of the relaxation stands for.
func (w *network) sides() float64 {
	if w.mirrored {
		return 2
	}
	return 1
}
