package problem

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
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
}

// RouterPair is the place of some lightpaths. A is the lower router.
type RouterPair struct {
	Role Role
	A, B int
}

// LogicalTopology counts the lightpaths of each pair that has any.
type LogicalTopology map[RouterPair]int

// Ends returns the lightpath's two routers.
func (l *Lightpath) Ends() (a, b int) { return l.Route.Nodes[0], l.Route.Nodes[len(l.Route.Edges)] }

// Plan turns a whole design into a verified plan. Lightpaths that carry nothing are left out.
func (p *Problem) Plan(d *Design) (*model.Plan, *model.Audit, error) {
	plan := &model.Plan{Policy: p.Policy, Instance: p.Instance, Lightpaths: []model.Lightpath{}, LSPs: make([]model.Routes, len(p.Demands))}
	order, ids := d.named()
	for _, i := range order {
		lp := &d.Lightpaths[i]
		route, backup := p.names(lp.Route), p.names(lp.Backup)
		if backup != nil && backup[0] != route[0] {
			slices.Reverse(backup)
		}
		plan.Lightpaths = append(plan.Lightpaths, model.Lightpath{ID: ids[i], Role: lp.Role.Name(), Route: route, Protection: backup})
	}
	for k, routes := range d.Routes {
		var chains [2][]string
		for role, chain := range routes {
			for _, i := range chain {
				chains[role] = append(chains[role], ids[i])
			}
		}
		plan.LSPs[k] = model.Routes{ID: p.Instance.LSPs[p.Demands[k].LSP].ID, Working: chains[Working], Protection: chains[Spare]}
	}
	audit, err := model.Complete(plan)
	if err != nil {
		return nil, nil, fmt.Errorf("internal error: a solver's plan failed verification: %w", err)
	}
	return plan, audit, nil
}

// Kilometres returns the length of the lightpaths in use, protection ones included.
func (p *Problem) Kilometres(d *Design) (km float64) {
	for i, used := range d.used() {
		if !used {
			continue
		}
		for _, e := range slices.Concat(d.Lightpaths[i].Route.Edges, d.Lightpaths[i].Backup.Edges) {
			km += p.Instance.Links[e].Km
		}
	}
	return km
}

// used tells of each lightpath whether a route takes it.
func (d *Design) used() []bool {
	used := make([]bool, len(d.Lightpaths))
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
func (d *Design) named() (order []int, ids []string) {
	used, taken := d.used(), map[string]bool{}
	for _, id := range d.Retired {
		taken[id] = true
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
			last[lp.Role]++
			ids[i] = [2]string{"w", "s"}[lp.Role] + strconv.Itoa(last[lp.Role])
		}
	}
	return order, ids
}

func (p *Problem) names(path graphs.Path) []string {
	if len(path.Nodes) == 0 {
		return nil
	}
	names := make([]string, len(path.Nodes))
	for i, v := range path.Nodes {
		names[i] = p.name(v)
	}
	return names
}

// Design numbers a valid plan of this or of another instance or policy. A path
// that no longer exists comes out empty, and so do the routes of an LSP that is
// new or whose ends have changed. Whether the rest is still valid is not checked.
func (p *Problem) Design(plan *model.Plan) *Design {
	d := &Design{Routes: make([][2][]int, len(p.Demands)), grown: make([]bool, len(p.Demands))}
	index := make(map[string]int, len(plan.Lightpaths))
	for i, lp := range plan.Lightpaths {
		role := Working
		if lp.Role == model.Spare {
			role = Spare
		}
		index[lp.ID] = i
		d.Lightpaths = append(d.Lightpaths, Lightpath{Role: role, Route: p.path(lp.Route), Backup: p.path(lp.Protection), ID: lp.ID})
	}
	before, routes := map[string]model.LSP{}, map[string]model.Routes{}
	for _, lsp := range plan.Instance.LSPs {
		before[lsp.ID] = lsp
	}
	for _, r := range plan.LSPs {
		routes[r.ID] = r
	}
	for k, demand := range p.Demands {
		lsp := p.Instance.LSPs[demand.LSP]
		old := before[lsp.ID]
		d.grown[k] = lsp.Gbps > old.Gbps
		reversed := old.A == lsp.B && old.B == lsp.A
		if !reversed && (old.A != lsp.A || old.B != lsp.B) {
			continue
		}
		for role, chain := range [2][]string{routes[lsp.ID].Working, routes[lsp.ID].Protection} {
			for _, id := range chain {
				d.Routes[k][role] = append(d.Routes[k][role], index[id])
			}
			if reversed {
				slices.Reverse(d.Routes[k][role])
			}
		}
	}
	return d
}

func (p *Problem) path(names []string) graphs.Path {
	var path graphs.Path
	for i, name := range names {
		v, ok := p.node[name]
		if ok && i > 0 {
			var e int
			e, ok = p.Graph.Edge(path.Nodes[i-1], v)
			path.Edges = append(path.Edges, e)
		}
		if !ok {
			return graphs.Path{}
		}
		path.Nodes = append(path.Nodes, v)
	}
	return path
}
