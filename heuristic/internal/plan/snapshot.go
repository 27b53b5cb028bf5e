package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// Blueprint is a lightpath without its clients. It never changes, and its address
// identifies the lightpath in every plan that has it.
type Blueprint = problem.Lightpath

// Routing holds the routes of some LSPs apart from any plan. It never changes, so goroutines may share it.
type Routing struct {
	Lightpaths []*Blueprint
	// Routes holds, per LSP and role, places in Lightpaths.
	Routes [][2][]int
}

// Snapshot is the routing of all LSPs.
type Snapshot struct {
	Routing
	Score
}

// Patch is the routing of the LSPs that have changed.
type Patch struct {
	Routing
	// LSPs holds the index of each of Routes.
	LSPs []int
	// Closed lists lightpaths that have left the plan.
	Closed []*Blueprint
}

// Score ranks plans.
type Score struct {
	Excess int
	// Overbooking is the slots by which links exceed their budget. That is an estimate, so the plan may still be valid.
	Overbooking int
	Cost        float64
	// Total is the cost with the prices of changes and of overbooking.
	Total  float64
	Moved  int
	Length Length
}

// Beats reports whether a score is better than a snapshot's, which may be nil. Valid plans come
// first, then cheap ones. Of equally cheap ones, that with fewer changes is better, then the shorter.
func (s Score) Beats(other *Snapshot) bool {
	if other == nil {
		return true
	}
	if s.Excess != other.Excess {
		return s.Excess < other.Excess
	}
	if math.Abs(s.Total-other.Total) > Rounding(other.Total) {
		return s.Total < other.Total
	}
	return cmp.Or(cmp.Compare(s.Moved, other.Moved), cmp.Compare(s.Length, other.Length)) < 0
}

// Rounding returns the difference below which two costs of this size are equal.
func Rounding(cost float64) float64 { return 1e-12 * cost }

// Score returns the plan's.
func (p *Plan) Score() Score {
	total := p.Cost() + p.restraints.ChangeCost*float64(p.moved)
	if p.overbooking > 0 {
		total += p.overbookingPrice() * float64(p.overbooking)
	}
	return Score{Excess: p.excess, Overbooking: p.overbooking, Cost: p.Cost(), Total: total, Moved: p.moved, Length: p.length}
}

// Snapshot copies the plan.
func (p *Plan) Snapshot() *Snapshot { return &Snapshot{p.copyRouting(p.LSPs), p.Score()} }

// Patch returns what has changed since the last patch.
func (p *Plan) Patch() *Patch {
	patch := &Patch{Routing: p.copyRouting(p.journal.changes), Closed: slices.Clone(p.closed)}
	for _, d := range p.journal.changes {
		patch.LSPs = append(patch.LSPs, d.Index)
	}
	p.ForgetChanges()
	return patch
}

func (p *Plan) copyRouting(lsps []*LSP) Routing {
	hops := 0
	for _, d := range lsps {
		hops += len(d.routes[Working]) + len(d.routes[Spare])
	}
	copied := Routing{Routes: make([][2][]int, len(lsps))}
	store := make([]int, 0, hops)
	places := make([]int32, len(p.slots)) // counted from 1
	for i, d := range lsps {
		for r, route := range d.routes {
			for _, l := range route {
				if places[l.Slot] == 0 {
					copied.Lightpaths = append(copied.Lightpaths, p.blueprintOf(l))
					places[l.Slot] = int32(len(copied.Lightpaths))
				}
				store = append(store, int(places[l.Slot])-1)
			}
			copied.Routes[i][r] = slices.Clip(store[len(store)-len(route):])
		}
	}
	return copied
}

func (p *Plan) blueprintOf(l *Lightpath) *Blueprint {
	if l.blueprint == nil {
		l.blueprint = &Blueprint{Role: l.Role, Route: ClonePath(l.Route), Backup: ClonePath(l.Backup)}
		p.built[l.blueprint] = l
	}
	return l.blueprint
}

// ClonePath returns a path that shares no memory with another.
func ClonePath(path graphs.Path) graphs.Path {
	return graphs.Path{Nodes: slices.Clone(path.Nodes), Edges: slices.Clone(path.Edges)}
}

// Find returns the plan's lightpath of a blueprint, or nil.
func (p *Plan) Find(b *Blueprint) *Lightpath { return p.built[b] }

// Build returns the plan's lightpath of a blueprint, and adds it if there is none.
func (p *Plan) Build(b *Blueprint) *Lightpath {
	l := p.built[b]
	if l == nil {
		rates := p.Problem.Rates
		if b.Rate != nil {
			rates = rates[b.Rate.Number:][:1]
		}
		l = p.takeSlot(p.Problem.Elements())
		p.add(l, b.Role, Paths{b.Route, b.Backup}, rates)
		l.blueprint, p.built[b] = b, l
	}
	return l
}

// BuildAll returns the plan's lightpath for each of a routing's, and adds those that it lacks.
func (p *Plan) BuildAll(from *Routing) []*Lightpath {
	own := make([]*Lightpath, len(from.Lightpaths))
	for k, b := range from.Lightpaths {
		own[k] = p.Build(b)
	}
	return own
}

// Translate appends to a route the counterparts of the lightpaths at some places. It returns an empty route if one has none.
func Translate(route Route, places []int, own []*Lightpath) Route {
	for _, k := range places {
		if own[k] == nil {
			return route[:0]
		}
		route = append(route, own[k])
	}
	return route
}

// Become makes the plan a copy of a snapshot.
func (p *Plan) Become(s *Snapshot) { p.copyRoutes(&s.Routing, func(i int) int { return i }) }

// Clear takes out all routes.
func (p *Plan) Clear() {
	for _, d := range p.LSPs {
		p.DropRoutes(d)
	}
	p.Commit()
}

// Follow takes over a patch, which leaves nothing for the plan's own next one.
func (p *Plan) Follow(patch *Patch) {
	p.copyRoutes(&patch.Routing, func(i int) int { return patch.LSPs[i] })
	p.ForgetChanges()
}

func (p *Plan) copyRoutes(from *Routing, index func(int) int) {
	own := p.BuildAll(from)
	var route Route
	for i, routes := range from.Routes {
		d := p.LSPs[index(i)]
		for _, r := range Roles {
			route = Translate(route[:0], routes[r], own)
			if !slices.Equal(route, d.routes[r]) {
				p.SetRoute(d, r, route)
			}
		}
	}
	p.Commit()
}

// Design returns the snapshot as the rest of the program knows a plan.
func (s *Snapshot) Design() *problem.Design {
	design := &problem.Design{Lightpaths: make([]problem.Lightpath, len(s.Lightpaths)), Routes: s.Routes}
	for k, b := range s.Lightpaths {
		design.Lightpaths[k] = *b
	}
	return design
}
