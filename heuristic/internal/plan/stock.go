package plan

import (
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// stock holds a plan's lightpaths, by slot and by router.
type stock struct {
	slots    []*Lightpath
	vacant   []*Lightpath
	dark     []*Lightpath // those that may have no client, to be swept
	routers  [2][]router  // per role of a route
	smallest load.Units   // the smallest LSP; a lightpath with less free is full
	built    map[*Blueprint]*Lightpath
	closed   []*Blueprint // swept since the last patch
	touched  []int        // scratch for findFailures
}

// router lists the lightpaths of one role at a node, those with room first.
type router struct {
	arcs []Arc
	open int
}

// Arc is a lightpath as seen from one end. It repeats what a route search needs, so that one flat slice is scanned.
type Arc struct {
	To       int32
	Price    float32
	Marginal float32
	Lit      bool
	// Rate is the number of its present one, in a fluid plan.
	Rate uint8
	// Probes are some of the nodes in the lightpath's footprint.
	Probes   [4]int16
	Residual load.Units

	Lightpath *Lightpath
}

func newStock(p *problem.Problem) stock {
	s := stock{smallest: p.Capacity, built: map[*Blueprint]*Lightpath{}}
	layers := [2][]router{make([]router, p.Nodes()), make([]router, p.Nodes())}
	s.routers = [2][]router{layers[Working], layers[p.Layer(Spare)]}
	for _, d := range p.Demands {
		s.smallest = min(s.smallest, d.Bandwidth)
	}
	return s
}

// Arcs returns the lightpaths at a router that carry routes of a role. Their order changes with their loads.
func (s *stock) Arcs(r Role, v int) []Arc { return s.routers[r][v].arcs }

// OpenArcs returns those of Arcs that may have room for an LSP.
func (s *stock) OpenArcs(r Role, v int) []Arc {
	at := &s.routers[r][v]
	return at.arcs[:at.open]
}

// Lightpaths yields each lightpath once.
func (s *stock) Lightpaths(yield func(*Lightpath) bool) {
	for _, l := range s.slots {
		if l.live && !yield(l) {
			return
		}
	}
}

// DrawLightpath returns a lit lightpath at random, or nil if it has drawn a slot without one.
func (s *stock) DrawLightpath(rng *rand.Rand) *Lightpath {
	l := s.slots[rng.IntN(len(s.slots))]
	if !l.Lit() {
		return nil
	}
	return l
}

// Add creates an unlit lightpath along copies of the paths. It leaves at the end of the move unless a route rides it.
func (p *Plan) Add(r Role, paths Paths) *Lightpath {
	pr, rate := p.Problem, p.NewRate
	if rate == nil || math.IsInf(pr.PathPrice(rate, paths.Route)+pr.PathPrice(rate, paths.Backup), 1) {
		return p.add(r, paths, pr.Rates)
	}
	return p.Build(&Blueprint{Role: pr.Layer(r), Route: ClonePath(paths.Route), Backup: ClonePath(paths.Backup), Rate: rate})
}

func (p *Plan) add(r Role, paths Paths, rates []*problem.Rate) *Lightpath {
	l := p.takeSlot()
	p.describe(l, r, paths, rates)
	l.live, l.reserved = true, 0
	l.called.Reset()
	probes := p.Probes(l)
	for side, v := range [2]int{l.A, l.B} {
		at := &p.routers[r][v]
		l.place[side] = len(at.arcs)
		at.arcs = append(at.arcs, Arc{To: int32(l.Other(v)), Price: float32(l.UnitPrice), Probes: probes, Lightpath: l})
	}
	if p.charge != nil {
		l.marginal = p.charge.marginalOf(l) * (float64(p.Capacity()) / float64(l.held))
	}
	p.updateArcs(l)
	p.dark = append(p.dark, l)
	return l
}

// Probes returns those of a lightpath's arcs.
func (p *Plan) Probes(l *Lightpath) [4]int16 {
	if !p.Problem.Rules.DisjointFootprints {
		return [4]int16{int16(l.A), int16(l.A), int16(l.B), int16(l.B)}
	}
	nodes, hops := l.Route.Nodes, len(l.Route.Edges)
	return [4]int16{int16(nodes[1]), int16(nodes[hops/3]), int16(nodes[2*hops/3]), int16(nodes[hops-1])}
}

// takeSlot gives a new lightpath's lists room for the usual sizes, side by side in memory.
func (s *stock) takeSlot() *Lightpath {
	if len(s.vacant) > 0 {
		l := s.vacant[len(s.vacant)-1]
		s.vacant = s.vacant[:len(s.vacant)-1]
		return l
	}
	const each = 8
	l := &Lightpath{Slot: len(s.slots)}
	lists := []*[]int{&l.fatal, &l.switching, &l.Route.Nodes, &l.Route.Edges, &l.Backup.Nodes, &l.Backup.Edges}
	store := make([]int, each*len(lists))
	for i, list := range lists {
		*list = store[i*each : i*each : (i+1)*each]
	}
	s.slots = append(s.slots, l)
	return l
}

// Ban keeps the routes of the move in progress off a lightpath.
func (s *stock) Ban(l *Lightpath) {
	l.offer = banned
	s.dark = append(s.dark, l)
}

// Prepay lets the routes of the move in progress take an unlit lightpath as if it were lit.
func (s *stock) Prepay(l *Lightpath) {
	l.offer = prepaid
	s.dark = append(s.dark, l)
}

func (s *stock) sweep() {
	for _, l := range s.dark {
		l.offer = usual
		if l.live && !l.Lit() && !l.pinned {
			s.discard(l)
		}
	}
	s.dark = s.dark[:0]
}

func (s *stock) discard(l *Lightpath) {
	for side, v := range [2]int{l.A, l.B} {
		at := &s.routers[l.Role][v]
		if l.place[side] < at.open {
			at.open--
			at.swap(v, l.place[side], at.open)
		}
		at.swap(v, l.place[side], len(at.arcs)-1)
		at.arcs = at.arcs[:len(at.arcs)-1]
	}
	if l.blueprint != nil {
		delete(s.built, l.blueprint)
		s.noteClosed(l.blueprint)
	}
	l.live, l.blueprint = false, nil
	s.vacant = append(s.vacant, l)
}

// noteClosed keeps the list short for a plan that makes no patches.
func (s *stock) noteClosed(b *Blueprint) {
	if len(s.closed) < len(s.slots) {
		s.closed = append(s.closed, b)
	}
}

// swap exchanges two arcs of the router at v.
func (at *router) swap(v, i, j int) {
	at.arcs[i], at.arcs[j] = at.arcs[j], at.arcs[i]
	for _, position := range [2]int{i, j} {
		l := at.arcs[position].Lightpath
		if l.A == v {
			l.place[0] = position
		} else {
			l.place[1] = position
		}
	}
}

func (p *Plan) addLoad(l *Lightpath, c Client, delta load.Units) {
	l.load += delta
	if !l.sharedBy(c) {
		l.standing += delta
	}
	p.resize(l)
}

// resize brings a lightpath's module, charges and arcs up to date with its clients.
func (p *Plan) resize(l *Lightpath) {
	need := l.need()
	switch {
	case need == l.used:
	case p.charge != nil:
		p.congestion += p.use(l, need)
	case p.modular:
		l.used = need
		p.setModule(l, l.moduleFor(need))
	default:
		l.used = need
	}
	p.updateArcs(l)
}

// need returns the capacity that the clients need.
func (l *Lightpath) need() load.Units {
	if l.shared {
		return l.standing + load.Units(l.called.Peak())
	}
	return l.standing
}

func (p *Plan) updateArcs(l *Lightpath) {
	residual := l.Capacity - l.used - l.reserved
	open := residual >= p.smallest || l.shared || p.charge != nil
	for side, v := range [2]int{l.A, l.B} {
		at := &p.routers[l.Role][v]
		i := l.place[side]
		arc := &at.arcs[i]
		arc.Residual, arc.Lit, arc.Marginal = residual, l.load > 0, float32(l.marginal)
		if p.modular && p.charge != nil {
			arc.Price, arc.Rate = float32(l.Price), l.RateNumber()
		}
		switch {
		case open && i >= at.open:
			at.swap(v, i, at.open)
			at.open++
		case !open && i < at.open:
			at.open--
			at.swap(v, i, at.open)
		}
	}
}
