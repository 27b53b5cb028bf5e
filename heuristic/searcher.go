package heuristic

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/heap"
	"github.com/otnplan/otnplan/internal/problem"
)

// searcher is one worker: a state, a random source and scratch space. Once its
// slices have grown, a move allocates nothing.
type searcher struct {
	*state
	t   *tuning
	rng *rand.Rand
	ctx context.Context // of the work in hand

	movable       []int   // the LSPs that are not frozen
	spareOnly     bool    // working legs stay as they are
	temperature   float64 // in units of cost
	penalty       float64 // per unit of excess
	changeCost    float64
	changePenalty float64
	maxChanges    int

	moves int // tried so far

	// The current move.
	style
	ceiling float64 // the move fails once its objective must end above this
	pending []pendingLSP
	next    int

	// What the leg being routed must avoid.
	blocked       marks // elements
	blockedRouter marks
	anyBlocked    bool
	avoid         marks // elements, for a backup

	labels        []label
	round         uint32
	queue         heap.Min
	field         []int16
	frontier      []int
	hops          []hop
	chain, picked []int
	riders        []int
	failures      []int
	elements      []int
	walk, backup  graphs.Path
}

// style is how one move prices routes. Drawing it afresh for every move is what
// makes the same ruin come back in different ways.
type style struct {
	usage     float64 // the share of a lit lightpath's price charged per unit of capacity taken
	opening   float64 // the share of a new lightpath's price charged to its first rider
	noise     float64
	surcharge float64 // the weight of the protection that a second working hop brings
	greed     float64 // see query.ahead
	salt      uint64
	ejections int // how many more LSPs may be pushed off full lightpaths
	keepSpare bool
	wild      bool
	hurried   bool // a construction is behind its deadline
}

type pendingLSP struct {
	lsp int
	key float64
}

func newSearcher(p *problem.Problem, t *tuning, seed, stream uint64) *searcher {
	s := &searcher{
		state: newState(p, t), t: t, rng: rand.New(rand.NewPCG(seed, stream)), maxChanges: math.MaxInt, ctx: context.Background(),
		blocked: newMarks(p.Elements()), blockedRouter: newMarks(p.Nodes()), avoid: newMarks(p.Elements()),
		field:  make([]int16, p.Nodes()),
		labels: make([]label, 2*p.Nodes()),
	}
	s.penalty, s.lastTag = s.scale(), tag(stream+1)<<40
	s.thaw()
	return s
}

// scale is the price of a short working lightpath: the unit of temperatures and penalties.
func (s *searcher) scale() float64 { return s.nominal[working].of(2, 3) }

// objective is the cost plus the prices of exceeded limits and of changes.
func (s *searcher) objective() float64 {
	return s.cost() + s.penalty*float64(s.excess) + (s.changeCost+s.changePenalty)*float64(s.moved)
}

// budget is how much the move may still spend.
func (s *searcher) budget() float64 { return s.ceiling - s.objective() }

func (s *searcher) chance(p float64) bool { return s.rng.Float64() < p }

func (s *searcher) between(low, high float64) float64 { return low + (high-low)*s.rng.Float64() }

// jitter returns a number in [0, 1) that is fixed for an index during one move.
func (s *searcher) jitter(i int) float64 {
	x := (uint64(i) + s.salt) * 0x9e3779b97f4a7c15
	return float64(int64((x^x>>29)*0xbf58476d1ce4e5b9>>40)) / (1 << 24)
}

func (s *searcher) drawStyle() {
	t := s.t
	s.style = style{
		usage:     t.Usage,
		opening:   2 * t.Opening * s.rng.Float64(),
		noise:     2 * t.Noise * s.rng.Float64(),
		surcharge: s.rng.Float64(),
		salt:      s.rng.Uint64(),
		keepSpare: s.chance(0.5),
		greed:     t.Greed,
	}
	if s.chance(t.Wild) {
		s.wild = true
		s.usage, s.opening, s.noise = s.between(0, 1), s.between(0, 1.5), s.between(0, 4)
	}
}

// thaw makes every LSP movable and all capacity usable.
func (s *searcher) thaw() {
	s.movable = s.movable[:0]
	for i := range s.lsps {
		d := &s.lsps[i]
		d.frozen = (d.home != nil && s.maxChanges == 0) || (s.spareOnly && !s.p.Rules.ProtectsLSP(len(d.legs[working])))
		if !d.frozen {
			s.movable = append(s.movable, i)
		}
	}
	for _, l := range s.lightpaths {
		if l.live && l.reserved != 0 {
			l.reserved = 0
			s.addLoad(l, 0)
		}
	}
}

// unblock lifts all restrictions on the next route.
func (s *searcher) unblock() {
	s.blocked.clear()
	s.blockedRouter.clear()
	s.anyBlocked = false
}

// blockLeg makes the next route avoid one leg of an LSP.
func (s *searcher) blockLeg(d *lsp, r role) {
	s.unblock()
	at := d.a
	for _, k := range d.legs[r] {
		l := s.lightpaths[k]
		s.block(l.touch)
		at = l.other(at)
		s.blockedRouter.add(at)
	}
	s.blockedRouter.remove(d.b)
	s.exempt(&s.blocked, d.a, d.b)
}

func (s *searcher) block(elements []int) {
	s.anyBlocked = true
	for _, x := range elements {
		s.blocked.add(x)
	}
}

// exempt takes out of a set what two paths between a and b may share.
func (s *searcher) exempt(set *marks, a, b int) {
	set.remove(a)
	set.remove(b)
	for _, x := range s.p.Waived(a, b) {
		set.remove(x)
	}
}

// passable reports whether a step along a fibre avoids a set of elements.
func (s *searcher) passable(set *marks, step graphs.Arc) bool {
	if set.has(step.To) || set.has(s.p.LinkElement(step.Edge)) {
		return false
	}
	return !s.grouped || s.outsideGroups(set, step.Edge)
}

func (s *searcher) outsideGroups(set *marks, e int) bool {
	for _, k := range s.p.GroupsOf[e] {
		if set.has(s.p.GroupElement(k)) {
			return false
		}
	}
	return true
}

// disjoint reports whether an LSP's two legs keep the rules.
func (s *searcher) disjoint(d *lsp) bool {
	s.blockLeg(d, working)
	at := d.a
	for _, k := range d.legs[spare] {
		l := s.lightpaths[k]
		if at = l.other(at); s.blockedRouter.has(at) || s.blocked.hasAny(l.touch) {
			return false
		}
	}
	return true
}
