package plan

import (
	"slices"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Route is a chain of lightpaths of one layer, from an LSP's A to its B.
type Route []*Lightpath

// LSP is a demand with its routes. Only the plan changes it.
type LSP struct {
	// Index is its place in Plan.LSPs.
	Index     int
	A, B      int
	Bandwidth load.Units
	*problem.Terms

	protectFrom int // the working hops from which it needs a spare route; 0 is never
	routes      [2]Route
	down        []int
	frozen      bool
	home        *[2]Route // its routes in the starting plan, if moving it counts as a change
	away        bool
}

func newLSPs(p *problem.Problem) []*LSP {
	store, lsps := make([]LSP, len(p.Demands)), make([]*LSP, len(p.Demands))
	for i, d := range p.Demands {
		store[i] = LSP{Index: i, A: d.A, B: d.B, Bandwidth: d.Bandwidth, Terms: d.Terms, protectFrom: p.Rules.ProtectFromHops}
		if d.Unprotected {
			store[i].protectFrom = 0
		}
		lsps[i] = &store[i]
	}
	return lsps
}

// ProblemFor returns the problem whose paths an LSP may take.
func (p *Plan) ProblemFor(d *LSP) *problem.Problem { return p.Problem.For(&p.Problem.Demands[d.Index]) }

// Route returns that of one role, which is valid until it is next set. It is empty if the LSP lacks it.
func (d *LSP) Route(r Role) Route { return d.routes[r] }

// Has reports whether the LSP has a route of the role.
func (d *LSP) Has(r Role) bool { return len(d.routes[r]) > 0 }

// Protected reports whether the LSP must survive failures.
func (d *LSP) Protected() bool { return d.protectFrom > 0 }

// NeedsSpareWith reports whether a working route of so many hops needs a spare route.
func (d *LSP) NeedsSpareWith(hops int) bool { return d.Protected() && hops >= d.protectFrom }

// NeedsSpare reports whether its present working route needs a spare route.
func (d *LSP) NeedsSpare() bool { return d.NeedsSpareWith(len(d.routes[Working])) }

// DirectNeedsNoSpare reports whether one working hop would save it its spare route.
func (d *LSP) DirectNeedsNoSpare() bool { return d.protectFrom > 1 }

// Whole reports whether it has all the routes that it needs.
func (d *LSP) Whole() bool { return d.Has(Working) && (d.Has(Spare) || !d.NeedsSpare()) }

// Down returns the failures that take its working route down, where spare capacity depends on them.
func (d *LSP) Down() []int { return d.down }

// RouterAfter returns the router that a route reaches after some hops.
func (d *LSP) RouterAfter(r Role, hops int) int {
	at := d.A
	for _, l := range d.routes[r][:hops] {
		at = l.Other(at)
	}
	return at
}

// Stretch returns the hops of a route, from first to before last, that lie between two routers, if it passes both.
func (d *LSP) Stretch(r Role, u, v int) (first, last int, ok bool) {
	at, first := d.A, -1
	for hop := 0; ; hop++ {
		if at == u || at == v {
			if first >= 0 {
				return first, hop, true
			}
			first = hop
		}
		if hop == len(d.routes[r]) {
			return 0, 0, false
		}
		at = d.routes[r][hop].Other(at)
	}
}

// Fits reports whether every lightpath of a route holds its load, and has one role.
func (d *LSP) Fits(r Role) bool {
	return !slices.ContainsFunc(d.routes[r], func(l *Lightpath) bool { return l.ResidualFor(Client{d, r}) < 0 || l.Clashes() })
}

// replaceRoute is SetRoute without the journal.
func (p *Plan) replaceRoute(d *LSP, r Role, route Route) {
	old := d.routes[r]
	if p.callsSpares {
		p.callSpares(d, -1)
	}
	for _, l := range old {
		if !slices.Contains(route, l) {
			p.alight(Client{d, r}, l)
		}
	}
	for _, l := range route {
		if !slices.Contains(old, l) {
			p.board(Client{d, r}, l)
		}
	}
	p.transit += float64(d.Bandwidth) * float64(max(len(route), 1)-max(len(old), 1))
	d.routes[r] = append(old[:0], route...)
	if p.callsSpares {
		if r == Working {
			p.findDown(d)
		}
		p.callSpares(d, +1)
	}
	if p.Problem.Shared {
		for _, l := range d.routes[Spare] {
			p.resize(l)
		}
	}
	if d.home != nil {
		p.trackHome(d)
	}
}

func (p *Plan) board(c Client, l *Lightpath) {
	l.clients = append(l.clients, c)
	if len(l.clients) == 1 {
		p.light(l, +1)
	}
	p.addLoad(l, c, c.Bandwidth)
}

func (p *Plan) alight(c Client, l *Lightpath) {
	last := len(l.clients) - 1
	at := last // the latest to come are the likeliest to go
	for l.clients[at] != c {
		at--
	}
	l.clients[at] = l.clients[last]
	l.clients = l.clients[:last]
	if last == 0 {
		p.light(l, -1)
		p.dark = append(p.dark, l)
	}
	p.addLoad(l, c, -c.Bandwidth)
}

func (p *Plan) findDown(d *LSP) {
	d.down = d.down[:0]
	p.seen.Clear()
	p.seen.Add(d.A)
	p.seen.Add(d.B)
	for _, l := range d.routes[Working] {
		for _, x := range l.fatal {
			if p.seen.Add(x) {
				d.down = append(d.down, x)
			}
		}
	}
}
