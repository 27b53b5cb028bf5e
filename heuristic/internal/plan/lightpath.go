package plan

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/heuristic/internal/sets"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Paths are the fibres of a lightpath and, if it has one, of its protection lightpath.
type Paths struct{ Route, Backup graphs.Path }

// Ends returns the two routers.
func (p *Paths) Ends() (a, b int) { return p.Route.Nodes[0], p.Route.Nodes[len(p.Route.Edges)] }

// Same reports whether other paths between the same routers take the same links.
func (p *Paths) Same(other *Paths) bool {
	return sameLinks(p.Route.Edges, other.Route.Edges) && sameLinks(p.Backup.Edges, other.Backup.Edges)
}

func sameLinks(x, y []int) bool {
	return len(x) == len(y) && !slices.ContainsFunc(x, func(e int) bool { return !slices.Contains(y, e) })
}

// Lightpath is a lightpath with its clients. Only the plan changes it, and reuses it once it has left.
type Lightpath struct {
	A, B int
	// Role is its layer, which under the scheme mixed is not that of all its clients.
	Role Role
	// Footprint holds the elements that a client's other route must avoid.
	Footprint sets.Sparse
	// Price is that of its module. Without optics it is nominal: the true price depends on what else its links carry.
	Price float64
	// UnitPrice is the least price of a typical lightpath's capacity on its paths.
	UnitPrice float64
	// Capacity is that of its highest module or, in a fluid plan, of its present one.
	Capacity load.Units
	// Slot is a small number that no other lightpath of the plan has.
	Slot int

	offer    offer
	live     bool
	listed   bool       // at its routers
	pinned   bool       // it stays in the plan without clients
	shared   bool       // its protection routes take only what the worst failure moves
	load     load.Units // of all clients
	standing load.Units // of the clients that do not share their capacity
	used     load.Units // what all clients need
	held     load.Units // the capacity that is paid for
	marginal float64    // see Charge
	clients  []Client
	place    [2]int // in the routers at A and B

	Paths
	length    Length
	fatal     []int      // the failures that take it down, optical recovery or not
	switching []int      // the failures that move it to its backup
	called    sets.Tally // a spare's load per failure
	blueprint *Blueprint
	asset     *asset // nil unless it is a form of an installed lightpath

	modules          []problem.Module // nil without optics
	module           int
	charged, upgrade float64 // in a fluid plan
	// Km is the length of its route, and Detour what its backup adds to that, if some LSP has a limit on delay.
	Km, Detour float64
	// Extent holds all that both its paths touch, if some LSP is confined.
	Extent sets.Sparse
}

// Client is an LSP's route of one role.
type Client struct {
	*LSP
	Role Role
}

// offer is a move's say on whether a lightpath may be used.
type offer int8

const (
	usual offer = iota
	banned
	prepaid
)

// Other returns the router at the opposite end.
func (l *Lightpath) Other(end int) int { return l.A + l.B - end }

// Clients returns the routes on it. When one leaves, the last takes its place.
func (l *Lightpath) Clients() []Client { return l.clients }

// Lit reports whether it has a client.
func (l *Lightpath) Lit() bool { return len(l.clients) > 0 }

// Load returns its clients' bandwidth.
func (l *Lightpath) Load() load.Units { return l.load }

// Fill returns the part of its capacity that is in use.
func (l *Lightpath) Fill() float64 { return float64(l.used) / float64(l.held) }

// Banned reports whether the move in progress may not use it.
func (l *Lightpath) Banned() bool { return l.offer == banned }

// Prepaid reports whether the move in progress treats it as paid for.
func (l *Lightpath) Prepaid() bool { return l.offer == prepaid }

// ResidualFor returns the capacity that is free whenever a route would use it. Below 0 it is overloaded.
func (l *Lightpath) ResidualFor(c Client) load.Units {
	if !l.sharedBy(c) {
		return l.Capacity - l.used
	}
	return l.Capacity - l.standing - load.Units(l.called.Most(c.down))
}

// sharedBy reports whether a route would take capacity only when its working route fails.
func (l *Lightpath) sharedBy(c Client) bool { return l.shared && c.Role == Spare }

// Competes reports whether a client takes capacity at a time when the lightpath is overloaded and another client needs it.
// So much of its capacity is unpaid, and does not count.
func (l *Lightpath) Competes(client, other Client, unpaid load.Units) bool {
	if !l.sharedBy(client) {
		return true
	}
	room := l.Capacity - unpaid - l.standing
	return slices.ContainsFunc(client.down, func(x int) bool {
		return load.Units(l.called.Get(x)) > room && (!l.sharedBy(other) || slices.Contains(other.down, x))
	})
}

// Describe returns a lightpath that is no part of the plan, to be priced and checked.
func (p *Plan) Describe(r Role, paths Paths) *Lightpath {
	l := &Lightpath{called: sets.NewTally(p.Problem.Elements())}
	p.describe(l, r, paths, p.Problem.Rates)
	return l
}

func (p *Plan) describe(l *Lightpath, r Role, paths Paths, rates []*problem.Rate) {
	copyPath(&l.Route, paths.Route)
	copyPath(&l.Backup, paths.Backup)
	l.A, l.B = paths.Ends()
	l.Role = p.Problem.Layer(r)
	l.Price = p.Nominal(r).Of(len(paths.Route.Edges), len(paths.Backup.Edges))
	l.Capacity, l.shared = p.Capacity(), p.Problem.Shared && l.Role == p.Problem.Layer(Spare)
	l.UnitPrice, l.held = l.Price, l.Capacity
	if p.modular {
		p.setModules(l, rates)
	}
	if p.Problem.Confines {
		p.touched = p.Problem.Touches(p.Problem.Touches(p.touched[:0], l.Route), l.Backup)
		l.Extent = l.Extent[:0].With(p.touched)
	}
	if p.Problem.Timed {
		l.Km = p.Problem.Length(l.Route)
		l.Detour = max(0, p.Problem.Length(l.Backup)-l.Km)
	}
	l.length = p.LengthOf(paths)
	l.Footprint, l.fatal, l.switching = l.Footprint[:0], l.fatal[:0], l.switching[:0]
	if p.Problem.Rules.Survivable() {
		p.findFailures(l)
	}
}

// Capacity returns that of a typical lightpath.
func (p *Plan) Capacity() load.Units { return p.Problem.Typical }

// SharesCapacity reports whether routes of a role take capacity only under the failures that call on them.
func (p *Plan) SharesCapacity(r Role) bool { return r == Spare && p.Problem.Shared }

func copyPath(to *graphs.Path, from graphs.Path) {
	to.Nodes = append(to.Nodes[:0], from.Nodes...)
	to.Edges = append(to.Edges[:0], from.Edges...)
}

// findFailures derives from a lightpath's paths which elements matter to it.
func (p *Plan) findFailures(l *Lightpath) {
	pr := p.Problem
	p.touched = pr.Touches(p.touched[:0], l.Route)
	if len(l.Backup.Edges) == 0 {
		l.fatal = append(l.fatal, p.touched...)
	} else {
		p.findFatalToBoth(l)
		p.findSwitching(l)
	}
	switch {
	case pr.Rules.DisjointFootprints:
		l.Footprint = l.Footprint.With(p.touched)
	case len(l.Backup.Edges) > 0:
		l.Footprint = l.Footprint.With(l.fatal)
	default:
		l.Footprint = l.Footprint.With([]int{l.A, l.B})
	}
	if l.asset != nil {
		l.Footprint = l.Footprint.With(l.asset.Shuns)
	}
}

// findFatalToBoth lists what a lightpath and its backup both touch. Only best effort allows more than their ends.
func (p *Plan) findFatalToBoth(l *Lightpath) {
	if len(p.Problem.Waived(l.A, l.B)) == 0 {
		l.fatal = append(l.fatal, l.A, l.B)
		return
	}
	l.fatal = p.Problem.Touches(l.fatal, l.Backup)
	l.fatal = slices.DeleteFunc(l.fatal, func(x int) bool { return !slices.Contains(p.touched, x) })
}

// findSwitching lists the failures that move a lightpath to its backup and can matter to a link's count.
func (p *Plan) findSwitching(l *Lightpath) {
	pr := p.Problem
	if !p.callsSpares {
		return
	}
	for _, x := range p.touched {
		// A dedicated pool has room for all that a link or a group switches, unless spares are called too.
		matters := x < pr.Nodes() || pr.Shared || pr.Policy.BestEffort
		if matters && x != l.A && x != l.B {
			l.switching = append(l.switching, x)
		}
	}
}
