package heuristic

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

type role = problem.Role

const (
	working = problem.Working
	spare   = problem.Spare
)

// state is a plan under search, with its cost kept up to date.
//
// A leg is one of an LSP's two routes. The only change is setLeg: a lightpath
// is lit, and paid for, exactly while a leg rides it, and its paths never
// change. So undoing a move is setting its legs back.
type state struct {
	p        *problem.Problem
	capacity int64
	smallest int64 // the smallest LSP; a lightpath with less room is full
	// byFailure is set where spare capacity depends on which failure calls on it.
	byFailure bool
	grouped   bool
	limited   bool
	copies    [2]int
	nominal   [2]nominalPrice

	lsps       []lsp
	lightpaths []*lightpath
	vacant     []int       // slots of lightpaths that are free for reuse
	dark       []int       // lightpaths that may be unlit, to be swept
	routers    [2][]router // per role
	links      []link
	interfaces []int
	parallel   [2][]tally // per role and lower end: lit lightpaths by higher end

	lastTag tag

	totals
	journal []change
	undone  []int // the chains that the journal refers to
	seen    marks // over elements
}

// totals are the sums from which the objective follows.
type totals struct {
	transit     float64 // in units of load
	lit         int     // lightpaths paid for, protection ones included
	wavelengths int
	excess      int // units by which Q, T and W are exceeded
	moved       int // LSPs away from their routes in the starting plan
}

type lsp struct {
	a, b      int
	bandwidth int64
	legs      [2][]int
	down      []int // the failures that take the working leg down
	frozen    bool  // moves must leave it alone
	queued    bool
	home      *[2][]int // its legs in the starting plan, if moving it counts as a change
	away      bool
}

type lightpath struct {
	a, b          int
	role          role
	live          bool
	tag           tag
	load          int64
	price         float64 // nominal; the true price depends on the pool
	riders        []int
	place         [2]int // positions in the routers at a and b
	route, backup graphs.Path
	touch         []int // the elements that a rider's other leg must avoid
	kill          []int // the failures that take it down, optical recovery or not
	switchOn      []int // the failures that move it to its backup
	called        tally // a spare's load per failure
	offer         offer
	reserved      int64  // capacity that this search may not use
	id            string // its name in the starting plan, if it is from there
	pinned        bool   // never swept
}

// tag identifies a lightpath across islands and generations. Equal tags mean equal paths.
type tag uint64

// offer is a move's say on whether a lightpath may be used.
type offer int8

const (
	usual   offer = iota
	banned        // not to be used
	prepaid       // unlit, but to be treated as paid for
)

func (l *lightpath) other(end int) int { return l.a + l.b - end }

// router lists the lightpaths of one role at a node, those with room first.
type router struct {
	arcs []arc
	open int
}

// arc repeats what the route search needs, so that it scans one flat slice.
type arc struct {
	to, lightpath int32
	room          int64
	price         float32
	unlit         bool
	probes        [4]int16 // some of the nodes that the lightpath touches
}

// change is a journal entry: the leg as it was.
type change struct {
	lsp      int
	role     role
	from, to int // in state.undone
}

func newState(p *problem.Problem, t *tuning) *state {
	s := &state{
		p: p, capacity: int64(p.Capacity), smallest: int64(p.Capacity), byFailure: p.Shared || p.Rules.Pool,
		limited: p.Limits.InterfacesPerRouter+p.Limits.LightpathsPerPair+p.Limits.WavelengthsPerLink != 0,
		grouped: p.HasGroups(),
		lsps:    make([]lsp, len(p.Demands)), links: make([]link, p.Links()), interfaces: make([]int, p.Nodes()),
		seen: newMarks(p.Elements()),
	}
	for r := range s.routers {
		s.routers[r], s.parallel[r] = make([]router, p.Nodes()), make([]tally, p.Nodes())
		s.copies[r], s.nominal[r] = p.Copies(role(r)), newNominalPrice(p, role(r), t)
	}
	for i, d := range p.Demands {
		s.lsps[i] = lsp{a: d.A, b: d.B, bandwidth: int64(d.Bandwidth)}
		s.smallest = min(s.smallest, int64(d.Bandwidth))
	}
	return s
}

func (s *state) cost() float64 { return s.p.Unit.Total(s.p.Gbps(1)*s.transit, s.lit, s.wavelengths) }

// setLeg replaces a leg, and notes the old one in the journal.
func (s *state) setLeg(i int, r role, chain []int) {
	from := len(s.undone)
	s.undone = append(s.undone, s.lsps[i].legs[r]...)
	s.journal = append(s.journal, change{i, r, from, len(s.undone)})
	s.replaceLeg(i, r, chain)
}

func (s *state) dropLeg(i int, r role) {
	if len(s.lsps[i].legs[r]) > 0 {
		s.setLeg(i, r, nil)
	}
}

// undo takes the journal back to the given length.
func (s *state) undo(mark int) {
	for _, c := range slices.Backward(s.journal[mark:]) {
		s.replaceLeg(c.lsp, c.role, s.undone[c.from:c.to])
	}
	s.journal = s.journal[:mark]
}

// commit ends a move: it forgets the journal and sweeps the unlit lightpaths.
func (s *state) commit() {
	s.journal, s.undone = s.journal[:0], s.undone[:0]
	for _, k := range s.dark {
		l := s.lightpaths[k]
		if l.offer = usual; l.live && len(l.riders) == 0 && !l.pinned {
			s.discard(k)
		}
	}
	s.dark = s.dark[:0]
}

func (s *state) replaceLeg(i int, r role, chain []int) {
	d := &s.lsps[i]
	if s.byFailure {
		s.callSpares(d, -1)
	}
	for _, k := range d.legs[r] {
		l := s.lightpaths[k]
		last := len(l.riders) - 1
		l.riders[slices.Index(l.riders, i)] = l.riders[last]
		if l.riders = l.riders[:last]; last == 0 {
			s.light(l, -1)
			s.dark = append(s.dark, k)
		}
		s.addLoad(l, -d.bandwidth)
	}
	s.transit += float64(d.bandwidth) * float64(max(len(chain)-1, 0)-max(len(d.legs[r])-1, 0))
	d.legs[r] = append(d.legs[r][:0], chain...)
	for _, k := range chain {
		l := s.lightpaths[k]
		if l.riders = append(l.riders, i); len(l.riders) == 1 {
			s.light(l, +1)
		}
		s.addLoad(l, d.bandwidth)
	}
	if s.byFailure {
		if r == working {
			s.findDown(d)
		}
		s.callSpares(d, +1)
	}
	if d.home != nil {
		s.trackHome(d)
	}
}

func (s *state) findDown(d *lsp) {
	d.down = d.down[:0]
	s.seen.clear()
	s.seen.add(d.a)
	s.seen.add(d.b)
	for _, k := range d.legs[working] {
		for _, x := range s.lightpaths[k].kill {
			if !s.seen.has(x) {
				s.seen.add(x)
				d.down = append(d.down, x)
			}
		}
	}
}

func (s *state) trackHome(d *lsp) {
	away := false
	for r, leg := range d.legs {
		away = away || (len(leg) > 0 && !slices.Equal(leg, d.home[r]))
	}
	switch {
	case away && !d.away:
		s.moved++
	case !away && d.away:
		s.moved--
	}
	d.away = away
}

// fits reports whether a lightpath has room for an LSP that is not yet on it.
func (s *state) fits(l *lightpath, d *lsp) bool { return s.holds(l, d, d.bandwidth) }

// holds reports whether a lightpath can carry its load plus extra of d's.
func (s *state) holds(l *lightpath, d *lsp, extra int64) bool {
	room := s.capacity - l.reserved - extra
	if l.load <= room {
		return true
	}
	if !s.p.Shared || l.role == working {
		return false
	}
	for _, x := range d.down {
		if l.called.get(x) > room {
			return false
		}
	}
	return true
}
