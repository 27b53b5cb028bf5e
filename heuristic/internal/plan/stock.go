package plan

import (
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/heuristic/internal/sets"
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

// router lists the lightpaths of one role at a node.
type router struct {
	arcs []Arc
	// open holds the places of those that may have room for an LSP, and all holds every place.
	open, all sets.Bits
}

// Arc is a lightpath as seen from one end. It repeats what a route search needs, so that one flat slice is scanned.
type Arc struct {
	To          int32
	Price       float32
	Marginal    float32
	Lit, Banned bool
	// Rate is the number of its present one, in a fluid plan.
	Rate     uint8
	Residual load.Units
	// Footprint is the head of the lightpath's, which has all nodes of most networks.
	Footprint sets.Head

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

// Arcs returns the lightpaths at a router that carry routes of a role.
func (s *stock) Arcs(r Role, v int) []Arc { return s.routers[r][v].arcs }

// Usable returns the places in Arcs of the lightpaths that may have room for an LSP or, if full ones will do, of all.
func (s *stock) Usable(r Role, v int, full bool) sets.Bits {
	if full {
		return s.routers[r][v].all
	}
	return s.routers[r][v].open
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
		l := p.takeSlot(pr.Elements())
		p.add(l, r, paths, pr.Rates)
		return l
	}
	return p.Build(&Blueprint{Role: pr.Layer(r), Route: ClonePath(paths.Route), Backup: ClonePath(paths.Backup), Rate: rate})
}

// add fills a slot.
func (p *Plan) add(l *Lightpath, r Role, paths Paths, rates []*problem.Rate) {
	p.describe(l, r, paths, rates)
	l.live = true
	l.called.Forget()
	if p.charge != nil {
		l.marginal = p.charge.marginalOf(l) * (float64(p.Capacity()) / float64(l.held))
	}
	p.setListed(l, true)
	p.dark = append(p.dark, l)
}

// setListed gives a lightpath its arcs, or takes them away.
func (p *Plan) setListed(l *Lightpath, listed bool) {
	switch {
	case l.listed == listed:
	case listed:
		arc := Arc{Price: float32(l.UnitPrice), Banned: l.Banned(), Footprint: l.Footprint.Head(), Lightpath: l}
		for side, v := range [2]int{l.A, l.B} {
			arc.To = int32(l.Other(v))
			l.place[side] = p.routers[l.Role][v].add(arc)
		}
		l.listed = true
		p.updateArcs(l)
	default:
		p.unlist(l)
	}
}

func (s *stock) unlist(l *Lightpath) {
	for side, v := range [2]int{l.A, l.B} {
		s.routers[l.Role][v].remove(v, l.place[side])
	}
	l.listed = false
}

// takeSlot gives a new lightpath's lists room for the usual sizes, side by side in memory.
func (s *stock) takeSlot(elements int) *Lightpath {
	if len(s.vacant) > 0 {
		l := s.vacant[len(s.vacant)-1]
		s.vacant = s.vacant[:len(s.vacant)-1]
		return l
	}
	const each = 8
	l := &Lightpath{Slot: len(s.slots), called: sets.NewTally(elements)}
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
	s.setOffer(l, banned)
	s.dark = append(s.dark, l)
}

// Prepay lets the routes of the move in progress take an unlit lightpath as if it were lit.
func (s *stock) Prepay(l *Lightpath) {
	s.setOffer(l, prepaid)
	s.dark = append(s.dark, l)
}

func (s *stock) setOffer(l *Lightpath, o offer) {
	l.offer = o
	if !l.listed {
		return
	}
	s.routers[l.Role][l.A].arcs[l.place[0]].Banned = o == banned
	s.routers[l.Role][l.B].arcs[l.place[1]].Banned = o == banned
}

func (s *stock) sweep() {
	for _, l := range s.dark {
		if l.offer != usual {
			s.setOffer(l, usual)
		}
		if l.live && !l.Lit() && !l.pinned {
			s.discard(l)
		}
	}
	s.dark = s.dark[:0]
}

func (s *stock) discard(l *Lightpath) {
	s.unlist(l)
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

// add returns the place of a new arc.
func (at *router) add(a Arc) int {
	place := len(at.arcs)
	at.arcs = append(at.arcs, a)
	at.open, at.all = at.open.Holding(place), at.all.Holding(place)
	at.all.Add(place)
	return place
}

// remove takes out an arc of the router at v. The last takes its place.
func (at *router) remove(v, place int) {
	last := len(at.arcs) - 1
	at.arcs[place] = at.arcs[last]
	at.arcs = at.arcs[:last]
	at.open.Set(place, at.open.Has(last))
	at.open.Remove(last)
	at.all.Remove(last)
	if place == last {
		return
	}
	moved := at.arcs[place].Lightpath
	if moved.A == v {
		moved.place[0] = place
	} else {
		moved.place[1] = place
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
	if !l.listed {
		return
	}
	residual := l.Capacity - l.used
	open := l.Capacity-l.standing >= p.smallest
	for side, v := range [2]int{l.A, l.B} {
		at := &p.routers[l.Role][v]
		i := l.place[side]
		arc := &at.arcs[i]
		arc.Residual, arc.Lit, arc.Marginal = residual, l.load > 0, float32(l.marginal)
		if p.modular && p.charge != nil {
			arc.Price, arc.Rate = float32(l.Price), l.RateNumber()
		}
		at.open.Set(i, open)
	}
}
