package problem

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
)

// Plan turns a whole design into a verified plan. New lightpaths that carry nothing are left out.
func (p *Problem) Plan(d *Design) (*model.Plan, *model.Audit, error) {
	plan := &model.Plan{Policy: p.Policy, Instance: p.Instance, Lightpaths: []model.Lightpath{}, LSPs: make([]model.Routes, len(p.Demands))}
	d = p.WithInstalled(d)
	order, ids := p.named(d)
	for _, i := range order {
		plan.Lightpaths = append(plan.Lightpaths, p.written(&d.Lightpaths[i], ids[i]))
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

// written names a lightpath. Both of its paths are listed from the same end, unless they are installed otherwise.
func (p *Problem) written(l *Lightpath, id string) model.Lightpath {
	out := model.Lightpath{ID: id, Role: p.RoleName(l.Role)}
	if l.Rate != nil {
		out.Rate = l.Rate.ID
	}
	var given model.Installed
	if l.Installed != nil {
		given = l.Installed.Given
	}
	backup, channels := l.Backup, l.Channels[1]
	if len(backup.Edges) > 0 && backup.Nodes[0] != l.Route.Nodes[0] && len(given.Protection) == 0 {
		backup, channels = turned(backup), reversed(channels)
	}
	out.Route, out.Via, out.Channels = p.names(l.Route, l.Channels[0])
	out.Protection, out.ProtectionVia, out.ProtectionChannels = p.names(backup, channels)
	if len(given.Via) > 0 {
		out.Via = given.Via
	}
	if len(given.ProtectionVia) > 0 {
		out.ProtectionVia = given.ProtectionVia
	}
	return out
}

func turned(path graphs.Path) graphs.Path {
	return graphs.Path{Nodes: reversed(path.Nodes), Edges: reversed(path.Edges)}
}

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

func (p *Problem) names(path graphs.Path, channels []Channel) (nodes, via []string, cut []model.Channel) {
	for _, v := range path.Nodes {
		nodes = append(nodes, p.name(v))
	}
	for i := 0; p.Parallel && i < len(path.Edges); i++ {
		if len(p.fibres.Between(path.Nodes[i], path.Nodes[i+1])) > 1 {
			via = append(via, p.Instance.Links[path.Edges[i]].ID)
		}
	}
	end := 0
	for _, c := range channels {
		end += c.Links
		cut = append(cut, model.Channel{To: nodes[end], Slot: c.Slot})
	}
	return nodes, via, cut
}

// Design numbers a valid plan of this or of another instance or policy. A path
// that no longer exists comes out empty, and so do the routes of an LSP that is
// new or whose ends have changed. Whether the rest is still valid is not checked.
func (p *Problem) Design(plan *model.Plan) *Design {
	d := &Design{Routes: make([][2][]int, len(p.Demands)), grown: make([]bool, len(p.Demands))}
	index := make(map[string]int, len(plan.Lightpaths))
	for i, lp := range plan.Lightpaths {
		index[lp.ID] = i
		d.Lightpaths = append(d.Lightpaths, p.numbered(lp, p.Graph, p.Rates))
	}
	p.recognise(d, plan)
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
		turned := old.A == lsp.B && old.B == lsp.A
		if !turned && (old.A != lsp.A || old.B != lsp.B) {
			continue
		}
		for role, chain := range [2][]string{routes[lsp.ID].Working, routes[lsp.ID].Protection} {
			for _, id := range chain {
				d.Routes[k][role] = append(d.Routes[k][role], index[id])
			}
			if turned {
				slices.Reverse(d.Routes[k][role])
			}
		}
	}
	return d
}

// numbered is the opposite of written. A rate that is not among some comes out nil.
func (p *Problem) numbered(lp model.Lightpath, g *graphs.Graph, rates []*Rate) Lightpath {
	l := Lightpath{ID: lp.ID, Rate: rateNamed(rates, lp.Rate), Route: p.path(g, lp.Route, lp.Via), Backup: p.path(g, lp.Protection, lp.ProtectionVia)}
	l.Role = p.roleNumbered(lp.Role)
	if l.Rate != nil {
		l.Channels = [2][]Channel{channelsOf(lp.Route, lp.Channels), channelsOf(lp.Protection, lp.ProtectionChannels)}
	}
	return l
}

func channelsOf(nodes []string, cut []model.Channel) (channels []Channel) {
	start := 0
	for _, c := range cut {
		end := slices.Index(nodes, c.To)
		channels, start = append(channels, Channel{Links: end - start, Slot: c.Slot}), end
	}
	return channels
}

// path returns an empty path if a node or a link is gone, or if an end has lost its router.
func (p *Problem) path(g *graphs.Graph, names, via []string) (path graphs.Path) {
	for i, name := range names {
		v, known := p.node[name]
		if !known || ((i == 0 || i == len(names)-1) && !p.HasRouter(v)) {
			return graphs.Path{}
		}
		path.Nodes = append(path.Nodes, v)
		if i == 0 {
			continue
		}
		links := g.Between(path.Nodes[i-1], v)
		if len(links) == 0 {
			return graphs.Path{}
		}
		named := slices.IndexFunc(links, func(e int) bool { return slices.Contains(via, p.Instance.Links[e].ID) })
		path.Edges = append(path.Edges, links[max(0, named)])
	}
	return path
}
