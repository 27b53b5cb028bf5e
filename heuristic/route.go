package heuristic

import (
	"math"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/load"
)

// label is a state of the route search. States below Nodes are routers; state
// Nodes+v is a new lightpath on its way through the OXC of v.
type label struct {
	cost   float64
	round  uint32
	closed bool
	from   int32
	via    int32 // the lightpath or link taken, or -1 for a change of layer
	origin int32 // where the new lightpath began
}

// hop is one step of a found route: an existing lightpath, or a new one.
type hop struct {
	lightpath int // -1 if new
	from, to  int
	walk      [2]int // a new lightpath's links, in searcher.picked
}

// query holds what is constant during one route search.
type query struct {
	d         *lsp
	role      role
	nominal   *nominalPrice
	transit   float64 // per hop
	usage     float64 // the share of a lit lightpath's price that this LSP pays
	opening   float64 // the same for a new one
	eject     float64 // the same for a full one, or 0 if that is not allowed
	greed     float64 // see ahead
	near      float64
	mayOpen   bool
	bound     float64
	hopsTo    []int16
	pairTo    []int16 // nil if the role is unprotected
	failures  []int
	routers   int // left so far
	longSince time.Time
}

func (s *searcher) newQuery(d *lsp, r role) query {
	share := float64(d.bandwidth) / float64(s.capacity)
	q := query{
		d: d, role: r, nominal: &s.nominal[r], transit: s.p.Unit.TransitGbps * s.p.Gbps(load.Units(d.bandwidth)),
		usage: s.usage * share, bound: math.Inf(1), hopsTo: s.p.Hops(d.b),
		mayOpen: s.budget() >= s.nominal[r].fixed,
	}
	opening := s.opening
	q.opening = max(q.usage, share+(1-share)*opening)
	if s.p.Shared && r == spare {
		q.usage *= s.t.Sharing
		q.opening = max(q.usage, opening)
	}
	q.greed = s.greed * (q.opening - q.usage)
	q.near = s.t.Survey * (q.nominal.perHop + q.nominal.perBackupHop)
	if s.ejections > 0 {
		q.eject = 2 * s.usage * share
	}
	if s.p.Protected(r) {
		q.pairTo = s.p.PairHops(d.b)
	}
	if r == spare {
		q.failures = d.down
	}
	return q
}

// span estimates the price of the wavelengths of a lightpath to v, from tables rooted at its other end.
func (n *nominalPrice) span(hops, pairHops []int16, v int) float64 {
	price := n.perHop * float64(hops[v])
	if pairHops != nil {
		price += n.perBackupHop * float64(max(pairHops[v]-hops[v], hops[v]))
	}
	return price
}

// reach offers a label to a state. rest estimates the cost from there on.
func (s *searcher) reach(state int, cost, rest float64, from, via, origin int) {
	if l := &s.labels[state]; l.round != s.round || (cost < l.cost && !l.closed) {
		*l = label{cost: cost, round: s.round, from: int32(from), via: int32(via), origin: int32(origin)}
		s.queue.Push(cost+rest, state)
	}
}

func (s *searcher) startSearch(source int) {
	if s.round++; s.round == 0 {
		clear(s.labels)
		s.round = 1
	}
	s.queue = s.queue[:0]
	s.reach(source, 0, 0, -1, -1, -1)
}

// findRoute is an A* search for a leg over the lightpaths that exist and those
// that could. It leaves the route in s.hops and returns its price, if one
// is cheaper than q.bound.
func (s *searcher) findRoute(q *query) (float64, bool) {
	n := s.p.Nodes()
	if s.opticalBlocks() != nil && float64(q.hopsTo[q.d.a]) > s.t.Survey {
		if q.hopsTo = s.survey(q.d.a, q.d.b); q.hopsTo == nil {
			return 0, false
		}
	}
	s.startSearch(q.d.a)
	for len(s.queue) > 0 {
		key, state := s.queue.Pop()
		l := &s.labels[state]
		switch {
		case state == q.d.b:
			s.traceRoute(q.d.a, q.d.b)
			return l.cost, true
		case l.closed:
		case key >= q.bound:
			// The target's own label, if it has one, set this bound and is next.
			if s.labels[q.d.b].round != s.round {
				return 0, false
			}
		case state < n:
			if s.overdue(q) {
				return 0, false
			}
			l.closed = true
			s.leaveRouter(q, state, l.cost)
		default:
			l.closed = true
			s.leaveOXC(q, state-n, l.cost, int(l.origin))
		}
	}
	return 0, false
}

// overdue counts a router, and reports whether to give up a long search for lack of time. On a network of
// thousands of nodes one search can take seconds, since each new origin needs its table of distances.
func (s *searcher) overdue(q *query) bool {
	const lookEvery, long = 8, 2 * time.Millisecond
	q.routers++
	if q.routers%lookEvery != 0 {
		return false
	}
	if q.longSince.IsZero() {
		q.longSince = time.Now()
		return false
	}
	return time.Since(q.longSince) > long && (s.hurried || s.ctx.Err() != nil)
}

// survey returns the distances to b around what is blocked, or nil if a is cut
// off. A long leg's partner is a wall, and plain distances would mislead the
// search into every corner behind it. The survey stops a little beyond a.
func (s *searcher) survey(a, b int) []int16 {
	const unknown, beyond = math.MaxInt16, 2
	field, limit := s.field, int16(unknown)
	for v := range field {
		field[v] = unknown
	}
	field[b] = 0
	s.frontier = append(s.frontier[:0], b)
	for i := 0; i < len(s.frontier) && field[s.frontier[i]] < limit; i++ {
		u := s.frontier[i]
		if u == a {
			limit = field[a] + beyond
		}
		for _, step := range s.p.Graph.Arcs(u) {
			if field[step.To] == unknown && s.passable(&s.blocked, step) {
				field[step.To] = field[u] + 1
				s.frontier = append(s.frontier, step.To)
			}
		}
	}
	if limit == unknown {
		return nil
	}
	for v, plain := range s.p.Hops(b) {
		if field[v] == unknown {
			field[v] = max(plain, limit+1)
		}
	}
	return field
}

// remaining estimates the price from router v to the LSP's end.
func (q *query) remaining(v int) float64 {
	if v == q.d.b {
		return 0
	}
	return q.transit + q.usage*q.nominal.fixed + q.ahead(v)
}

// ahead estimates the price of the wavelengths from v to the LSP's end. Beyond
// the first few hops it overestimates on purpose: that holds the search in a corridor, whatever the size of the network.
func (q *query) ahead(v int) float64 {
	span := q.nominal.span(q.hopsTo, q.pairTo, v)
	return q.usage*span + q.greed*max(0, span-q.near)
}

func (s *searcher) leaveRouter(q *query, u int, cost float64) {
	at := &s.routers[q.role][u]
	arcs := at.arcs[:at.open]
	if q.eject > 0 {
		arcs = at.arcs
	}
	cost += q.transit
	sharedSpare := s.p.Shared && q.role == spare
	for i := range arcs {
		a := &arcs[i]
		tight := a.room < q.d.bandwidth
		if tight && q.eject == 0 && !sharedSpare {
			continue
		}
		v, least, known := int(a.to), cost+q.usage*float64(a.price), q.bound
		if l := &s.labels[v]; l.round == s.round {
			known = min(known, l.cost)
		}
		if least >= known || (s.anyBlocked && s.seemsBlocked(a)) {
			continue
		}
		rest := q.remaining(v)
		if known = min(known, q.bound-rest); least >= known {
			continue
		}
		if next := cost + s.arcPrice(q, a); next < known && (!s.anyBlocked || !s.blocked.hasAny(s.lightpaths[a.lightpath].touch)) {
			s.reach(v, next, rest, u, int(a.lightpath), -1)
			if v == q.d.b {
				q.bound = next
			}
		}
	}
	if !q.mayOpen {
		return
	}
	cost += q.opening * q.nominal.fixed
	if s.limited {
		cost += s.penalty * float64(s.excessAt(q.role, u))
	}
	// A new lightpath leaves at once, so that another one may still pass through u.
	if cost+q.ahead(u) < q.bound {
		s.crossLinks(q, u, cost, u, u)
	}
}

// seemsBlocked finds most blocked lightpaths without a look at the lightpath itself.
func (s *searcher) seemsBlocked(a *arc) bool {
	b := &s.blocked
	return s.blockedRouter.has(int(a.to)) || b.has(int(a.probes[0])) || b.has(int(a.probes[1])) || b.has(int(a.probes[2])) || b.has(int(a.probes[3]))
}

// arcPrice returns what the LSP is charged for an existing lightpath, transit aside.
func (s *searcher) arcPrice(q *query, a *arc) float64 {
	price := float64(a.price) * (1 + s.noise*s.jitter(int(a.lightpath)))
	if a.unlit {
		switch l := s.lightpaths[a.lightpath]; {
		case l.offer == prepaid:
			return q.usage * float64(a.price)
		case l.offer == banned || !q.mayOpen:
			return math.Inf(1)
		case s.limited:
			return q.opening*price + s.penalty*float64(s.strain(l, 1))
		}
		return q.opening * price
	}
	if a.room >= q.d.bandwidth {
		return q.usage * price
	}
	if s.p.Shared && q.role == spare && s.fits(s.lightpaths[a.lightpath], q.d) {
		return q.usage * price
	}
	if q.eject == 0 {
		return math.Inf(1)
	}
	return q.eject * price
}

// leaveOXC ends the new lightpath at v, or takes it further.
func (s *searcher) leaveOXC(q *query, v int, cost float64, origin int) {
	if !s.blockedRouter.has(v) && (q.pairTo == nil || s.p.Policy.BestEffort || s.p.PairHops(origin)[v] > 0) {
		landed := cost
		if s.limited {
			landed += s.penalty * float64(s.excessAt(q.role, v)+s.excessBetween(q.role, origin, v))
		}
		if rest := q.remaining(v); landed+rest < q.bound {
			s.reach(v, landed, rest, s.p.Nodes()+v, -1, -1)
			if v == q.d.b {
				q.bound = landed
			}
		}
	}
	s.crossLinks(q, v, cost, origin, s.p.Nodes()+v)
}

// crossLinks takes a new lightpath from the OXC of u to its neighbours.
func (s *searcher) crossLinks(q *query, u int, cost float64, origin, from int) {
	n := s.p.Nodes()
	restricted := s.anyBlocked && s.p.Rules.DisjointFootprints
	var hops, pairHops []int16
	if q.pairTo != nil {
		// The backup's length is no sum over links: it is looked up afresh at each node.
		hops, pairHops = s.p.Hops(origin), s.p.PairHops(origin)
		cost -= q.opening * q.nominal.perBackupHop * float64(max(pairHops[u]-hops[u], hops[u]))
	}
	for _, step := range s.p.Graph.Arcs(u) {
		v := step.To
		if l := &s.labels[n+v]; v == origin || (l.round == s.round && l.closed) || (restricted && !s.passable(&s.blocked, step)) {
			continue
		}
		price, penalty := s.linkPrice(step.Edge, use(q.role), q.failures)
		if pairHops != nil {
			price += q.nominal.perBackupHop * float64(max(pairHops[v]-hops[v], hops[v]))
		}
		next, rest := cost+q.opening*price+penalty, q.ahead(v)
		if next+rest < q.bound {
			s.reach(n+v, next, rest, from, step.Edge, origin)
		}
	}
}

// traceRoute reads the labels back from b.
func (s *searcher) traceRoute(a, b int) {
	s.hops, s.picked = s.hops[:0], s.picked[:0]
	for v := b; v != a; {
		l := &s.labels[v]
		h := hop{lightpath: int(l.via), from: int(l.from), to: v}
		if l.via < 0 {
			h.walk[0] = len(s.picked)
			for ; h.from >= s.p.Nodes(); h.from = int(s.labels[h.from].from) {
				s.picked = append(s.picked, int(s.labels[h.from].via))
			}
			h.walk[1] = len(s.picked)
		}
		s.hops, v = append(s.hops, h), h.from
	}
	slices.Reverse(s.hops)
}

// buildRoute creates the new lightpaths of s.hops and leaves the chain in s.chain.
func (s *searcher) buildRoute(r role) bool {
	s.chain = s.chain[:0]
	for _, h := range s.hops {
		k := h.lightpath
		if k < 0 {
			s.walk.Nodes = append(s.walk.Nodes[:0], h.to)
			s.walk.Edges = append(s.walk.Edges[:0], s.picked[h.walk[0]:h.walk[1]]...)
			for i, e := range s.walk.Edges {
				u, v := s.p.Graph.Ends(e)
				s.walk.Nodes = append(s.walk.Nodes, u+v-s.walk.Nodes[i])
			}
			if k = s.openAlongWalk(r); k < 0 {
				return false
			}
		}
		s.chain = append(s.chain, k)
	}
	return true
}
