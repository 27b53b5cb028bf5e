package problem

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/graphs"
)

// Design is a plan in numbers. It may be partial: a route may be empty.
type Design struct {
	Lightpaths []Lightpath
	// Routes holds, per demand and role, a chain of Lightpaths from its A to its B.
	Routes [][2][]int

	// Retired lists ids that no new lightpath may take.
	Retired []string

	grown []bool
}

// Growth returns 1 if demand i is larger than in the plan that the design came from, else 0.
func (d *Design) Growth(i int) int {
	if d.grown != nil && d.grown[i] {
		return 1
	}
	return 0
}

// Lightpath is a lightpath of a Design.
type Lightpath struct {
	Role          Role
	Route, Backup graphs.Path
	// ID is the name that it had in an earlier plan, if any.
	ID string
	// Rate is nil without optics, and while it is left to follow the load.
	Rate *Rate
	// Channels cut the route and the backup, once spectrum has been assigned.
	Channels [2][]Channel
	// Installed is the one that it is, or nil if it is new.
	Installed *Installed
}

// Channel is a stretch of a path, which begins where the one before it ends.
type Channel struct{ Links, Slot int }

// Paths returns the route and the backup, in the order of Channels.
func (l *Lightpath) Paths() [2]graphs.Path { return [2]graphs.Path{l.Route, l.Backup} }

// RouterPair is the place of some lightpaths. A is the lower router.
type RouterPair struct {
	Role Role
	A, B int
}

// LogicalTopology counts the lightpaths of each pair that has any.
type LogicalTopology map[RouterPair]int

// Ends returns the lightpath's two routers.
func (l *Lightpath) Ends() (a, b int) { return l.Route.Nodes[0], l.Route.Nodes[len(l.Route.Edges)] }

// Kilometres returns the length of the lightpaths in use, protection ones included.
func (p *Problem) Kilometres(d *Design) (km float64) {
	d = p.WithInstalled(d)
	for i, used := range d.Used() {
		if !used {
			continue
		}
		for _, e := range slices.Concat(d.Lightpaths[i].Route.Edges, d.Lightpaths[i].Backup.Edges) {
			km += p.Instance.Links[e].Km
		}
	}
	return km
}

// Whole reports whether every demand has a working route, and every path that is in use still exists.
func (d *Design) Whole() bool {
	for k, used := range d.Used() {
		if used && len(d.Lightpaths[k].Route.Edges) == 0 {
			return false
		}
	}
	return !slices.ContainsFunc(d.Routes, func(routes [2][]int) bool { return len(routes[Working]) == 0 })
}

// Used tells of each lightpath whether a route takes it, or it is installed.
func (d *Design) Used() []bool {
	used := make([]bool, len(d.Lightpaths))
	for k, l := range d.Lightpaths {
		used[k] = l.Installed != nil && l.Installed.Idle != nil
	}
	for _, routes := range d.Routes {
		for _, chain := range routes {
			for _, i := range chain {
				used[i] = true
			}
		}
	}
	return used
}

// named returns the lightpaths in use, sorted by role and ends, and an id for
// each. A new lightpath never takes the id of an earlier one, used or not.
func (p *Problem) named(d *Design) (order []int, ids []string) {
	used, taken := d.Used(), map[string]bool{}
	for _, id := range d.Retired {
		taken[id] = true
	}
	for _, l := range p.Installed {
		taken[l.ID] = true
	}
	for i, lp := range d.Lightpaths {
		taken[lp.ID] = true
		if used[i] {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		x, y := &d.Lightpaths[i], &d.Lightpaths[j]
		xa, xb := x.Ends()
		ya, yb := y.Ends()
		return cmp.Or(cmp.Compare(x.Role, y.Role), cmp.Compare(min(xa, xb), min(ya, yb)), cmp.Compare(max(xa, xb), max(ya, yb)))
	})
	ids = make([]string, len(d.Lightpaths))
	var last [2]int
	for _, i := range order {
		lp := &d.Lightpaths[i]
		for ids[i] = lp.ID; lp.ID == "" && (ids[i] == "" || taken[ids[i]]); {
			layer := p.Layer(lp.Role)
			last[layer]++
			ids[i] = string(p.RoleName(layer)[0]) + strconv.Itoa(last[layer])
		}
	}
	return order, ids
}
