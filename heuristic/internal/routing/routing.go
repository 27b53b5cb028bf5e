// Package routing finds an LSP's cheapest route over the lightpaths that exist and those that could.
//
// It is one A* search over both layers. States below the number of nodes n are routers;
// state n+v is a new lightpath on its way through the OXC of v. Higher ones are leads.
package routing

import (
	"slices"
	"time"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/heap"
	"github.com/otnplan/otnplan/internal/problem"
)

// Hop is one step of a route: an existing lightpath or, if that is nil, a new one along Fibres.
type Hop struct {
	Lightpath *plan.Lightpath
	Fibres    graphs.Path
	// To is the router that it reaches.
	To int
}

// Km returns its length, in a plan with limits on delay.
func (h Hop) Km(pl *plan.Plan) float64 {
	if h.Lightpath != nil {
		return h.Lightpath.Km
	}
	return pl.Problem.Length(h.Fibres)
}

// arcsPerState is what taking a state off the queue counts for.
const arcsPerState = 8

// Finder serves one plan.
type Finder struct {
	plan     *plan.Plan
	p        *problem.Problem
	nodes    int
	surveyor Surveyor

	leads    []lead
	labels   []label
	spans    Spans
	round    uint32
	arcsSeen int
	queue    heap.Min
	hops     []Hop
	fibres   graphs.Path // those of all new lightpaths in hops
}

// label is the cheapest known way to a state.
type label struct {
	cost      float64
	round     uint32
	closed    bool
	from      int32
	link      int32           // the one taken to an OXC
	origin    int32           // the router at which the new lightpath began
	lightpath *plan.Lightpath // the one taken to a router, or nil if it is new
}

// New returns a finder for a plan.
func New(pl *plan.Plan) *Finder {
	p := pl.Problem
	return &Finder{
		plan: pl, p: p, nodes: p.Nodes(), labels: make([]label, 2*p.Nodes()),
		surveyor: NewSurveyor(p),
	}
}

// Find returns the hops of the cheapest route that it finds, or nil. They are valid until its next call.
func (f *Finder) Find(r *Request) []Hop {
	q, d := newQuery(f.plan, r), r.LSP
	if r.Obstacle.Optical() && int(q.hopsTo[d.A]) > r.Style.Far {
		q.hopsTo = f.surveyor.Survey(d.A, d.B, r.Obstacle)
		if q.hopsTo == nil {
			return nil
		}
	}
	f.spans.Start(f.plan, d, r.Role, len(f.labels))
	var watch stopwatch
	for f.start(d.A); len(f.queue) > 0; {
		key, state := f.queue.Pop()
		f.arcsSeen += arcsPerState
		if state >= len(f.labels) {
			f.follow(&q, f.leads[state-len(f.labels)])
			continue
		}
		l := &f.labels[state]
		switch {
		case state == d.B:
			return f.trace(d.A, d.B)
		case l.closed:
		case key >= q.Limit:
			// The target's own label, if it has one, set this limit and is next.
			if f.labels[d.B].round != f.round {
				return nil
			}
		case state >= f.nodes:
			l.closed = true
			f.leaveOXC(&q, state-f.nodes, l.cost, int(l.origin))
		case watch.long() && r.Late != nil && r.Late():
			return nil
		default:
			l.closed = true
			f.leaveRouter(&q, state, l.cost)
		}
	}
	return nil
}

// ArcsSeen returns about how many arcs of either layer its searches have looked at so far.
func (f *Finder) ArcsSeen() int { return f.arcsSeen }

// stopwatch tells when a search has become long. On a network of thousands of nodes
// one can take seconds, since each new origin needs its table of distances.
type stopwatch struct {
	routers int
	since   time.Time
}

// long counts a router, and now and then looks at the clock.
func (s *stopwatch) long() bool {
	const lookEvery, long = 8, 2 * time.Millisecond
	s.routers++
	if s.routers%lookEvery != 0 {
		return false
	}
	if s.since.IsZero() {
		s.since = time.Now()
		return false
	}
	return time.Since(s.since) > long
}

func (f *Finder) start(source int) {
	f.round++
	if f.round == 0 {
		clear(f.labels)
		f.round = 1
	}
	f.queue, f.leads = f.queue[:0], f.leads[:0]
	f.reach(source, label{from: int32(source)}, 0)
}

// reach offers a label to a state, and reports whether it is taken. rest estimates the cost from there on.
func (f *Finder) reach(state int, offer label, rest float64) bool {
	l := &f.labels[state]
	if l.round == f.round && (offer.cost >= l.cost || l.closed) {
		return false
	}
	if f.spans.Limited() && !f.inTime(state, &offer) {
		return false
	}
	offer.round = f.round
	*l = offer
	f.queue.Push(offer.cost+rest, state)
	return true
}

// inTime reports whether a route could keep its limits on delay with a label, and then records its length.
func (f *Finder) inTime(state int, offer *label) bool {
	var step Span
	switch {
	case offer.lightpath != nil:
		step = Over(offer.lightpath)
	case state >= f.nodes:
		step.Km = f.p.Km[offer.link]
	}
	return f.spans.Take(int(offer.from), step, state, state%f.nodes)
}

// leaveRouter takes each lightpath at u, and starts a new one.
func (f *Finder) leaveRouter(q *query, u int, cost float64) {
	cost += q.transit
	if q.Style.Breadth == 0 || q.seen < q.Style.Breadth {
		f.scan(q, u, cost)
	}
	if !q.MayOpen {
		return
	}
	cost += q.opening*q.nominal.Fixed + f.plan.StartPenalty(q.Role, u)
	// A new lightpath leaves at once, so that another one may still pass through u.
	if cost+q.ahead(u) < q.Limit {
		f.crossLinks(q, u, cost, u, u)
	}
}

// arrive is reach for a router.
func (f *Finder) arrive(q *query, v int, offer label, rest float64) {
	taken := f.reach(v, offer, rest)
	if v == q.LSP.B && (taken || !f.spans.Limited()) {
		q.Limit = offer.cost
	}
}

// leaveOXC ends the new lightpath at v, or takes it further.
func (f *Finder) leaveOXC(q *query, v int, cost float64, origin int) {
	protectable := q.pairTo == nil || f.p.Policy.BestEffort || f.p.PairHops(origin)[v] > 0
	if protectable && q.Obstacle.AllowsRouter(v) {
		landed, rest := cost+f.plan.EndPenalty(q.Role, origin, v), q.remaining(v)
		if landed+rest < q.Limit {
			f.arrive(q, v, label{cost: landed, from: int32(f.nodes + v)}, rest)
		}
	}
	f.crossLinks(q, v, cost, origin, f.nodes+v)
}

// crossLinks takes a new lightpath from the OXC of u to its neighbours.
func (f *Finder) crossLinks(q *query, u int, cost float64, origin, from int) {
	restricted := q.Obstacle.Optical()
	var hops, pairHops []int16
	if q.pairTo != nil {
		// The backup's length is no sum over links: it is looked up afresh at each node.
		hops, pairHops = f.p.Hops(origin), f.p.PairHops(origin)
		cost -= q.opening * q.nominal.PerBackupHop * backupHops(hops, pairHops, u)
	}
	for _, step := range f.p.Graph.Arcs(u) {
		v := step.To
		l := &f.labels[f.nodes+v]
		if v == origin || (l.round == f.round && l.closed) || (restricted && !q.Obstacle.AllowsStep(step)) {
			continue
		}
		price, penalty := f.plan.LinkPrice(step.Edge, plan.Use(q.Role), q.failures)
		price *= q.Style.Noise.OnLink(step.Edge)
		if pairHops != nil {
			price += q.nominal.PerBackupHop * backupHops(hops, pairHops, v)
		}
		next, rest := cost+q.opening*price+penalty, q.ahead(v)
		if next+rest < q.Limit {
			f.reach(f.nodes+v, label{cost: next, from: int32(from), link: int32(step.Edge), origin: int32(origin)}, rest)
		}
	}
}

// trace reads the labels back from b.
func (f *Finder) trace(a, b int) []Hop {
	f.hops = f.hops[:0]
	f.fibres = graphs.Path{Nodes: f.fibres.Nodes[:0], Edges: f.fibres.Edges[:0]}
	for v := b; v != a; {
		l := &f.labels[v]
		hop := Hop{Lightpath: l.lightpath, To: v}
		v = int(l.from)
		if hop.Lightpath == nil {
			hop.Fibres = f.traceFibres(v)
			v = hop.Fibres.Nodes[len(hop.Fibres.Edges)]
		}
		f.hops = append(f.hops, hop)
	}
	slices.Reverse(f.hops)
	return f.hops
}

// traceFibres returns the path from an OXC's state back to the router at which its lightpath began.
func (f *Finder) traceFibres(state int) graphs.Path {
	all := &f.fibres
	firstNode, firstEdge := len(all.Nodes), len(all.Edges)
	for ; state >= f.nodes; state = int(f.labels[state].from) {
		all.Nodes = append(all.Nodes, state-f.nodes)
		all.Edges = append(all.Edges, int(f.labels[state].link))
	}
	all.Nodes = append(all.Nodes, state)
	return graphs.Path{Nodes: all.Nodes[firstNode:], Edges: all.Edges[firstEdge:]}
}
