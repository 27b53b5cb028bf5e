package ilp

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// Partial is a design in the making: routes may be missing, and lightpaths may lack their paths.
type Partial struct {
	Lightpaths []Lightpath
	Routes     [][2][]int // per demand and role
}

// Lightpath is one of a Partial.
type Lightpath struct {
	problem.Lightpath
	A, B int
	// Private is set if it takes no further clients.
	Private bool
}

// NewPartial returns a partial design without routes.
func NewPartial(p *problem.Problem) *Partial {
	return &Partial{Routes: make([][2][]int, len(p.Demands))}
}

// Clone returns a copy whose lightpaths and routes can be replaced.
func (d *Partial) Clone() *Partial {
	return &Partial{Lightpaths: slices.Clone(d.Lightpaths), Routes: slices.Clone(d.Routes)}
}

// Design returns the partial design as it stands.
func (d *Partial) Design() *problem.Design {
	design := &problem.Design{Routes: d.Routes}
	for _, l := range d.Lightpaths {
		design.Lightpaths = append(design.Lightpaths, l.Lightpath)
	}
	return design
}

// Routers returns the routers that a route visits, from a on.
func (d *Partial) Routers(a int, route []int) []int {
	list := []int{a}
	for _, k := range route {
		a = d.Lightpaths[k].A + d.Lightpaths[k].B - a
		list = append(list, a)
	}
	return list
}

// Clients lists the demands on each lightpath.
func (d *Partial) Clients() [][]int {
	clients := make([][]int, len(d.Lightpaths))
	for i, routes := range d.Routes {
		for _, k := range slices.Concat(routes[:]...) {
			clients[k] = append(clients[k], i)
		}
	}
	return clients
}

// Footprint returns what is known so far of a demand's route, which its other route must avoid.
func (d *Partial) Footprint(f PathFinder, demand int, r problem.Role) ElementSet {
	set := f.NewSet()
	for _, k := range d.Routes[demand][r] {
		l := &d.Lightpaths[k]
		set.With([]int{l.A, l.B})
		if f.Rules.DisjointFootprints {
			set.With(f.Touches(nil, l.Route))
		}
	}
	return set.Without(f.Demands[demand].A, f.Demands[demand].B)
}
