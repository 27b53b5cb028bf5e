package problem

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/model"
)

func (p *Problem) numberNetwork() {
	in := p.Instance
	p.node = make(map[string]int, len(in.Nodes))
	for v, node := range in.Nodes {
		p.node[node.ID] = v
		p.Sites = p.Sites || node.OpticalOnly
	}
	edges, linkID := make([][2]int, len(in.Links)), map[string]int{}
	for e, link := range in.Links {
		edges[e], linkID[link.ID] = [2]int{p.node[link.A], p.node[link.B]}, e
		p.Km, p.Stretches = append(p.Km, link.Km), append(p.Stretches, link.Stretch())
		p.closed = append(p.closed, p.isClosed(link))
		p.Rents = p.Rents || link.Rent > 0
	}
	p.fibres = graphs.New(len(in.Nodes), edges)
	p.Parallel = slices.ContainsFunc(edges, func(ends [2]int) bool { return len(p.fibres.Between(ends[0], ends[1])) > 1 })
	p.setGraph(p.fibres)
	if in.Optics != nil {
		p.setGraph(p.fibres.Subgraph(p.usable))
	}
	p.GroupsOf = make([][]int, len(edges))
	for k, group := range in.RiskGroups {
		var links []int
		for _, ends := range group.Links {
			links = append(links, p.fibres.Between(p.node[ends[0]], p.node[ends[1]])...)
		}
		for _, id := range group.LinkIDs {
			links = append(links, linkID[id])
		}
		slices.Sort(links)
		for _, e := range slices.Compact(links) {
			p.GroupsOf[e] = append(p.GroupsOf[e], k)
		}
	}
}

func (p *Problem) numberDemands() {
	in := p.Instance
	scale, rates := load.Measure(in.LargestGbps(), len(in.LSPs), func(i int) float64 { return in.LSPs[i].Gbps })
	p.Scale = scale
	p.Capacity = p.Holds(p.Limits.Usable(in.LargestGbps()))
	for i, lsp := range in.LSPs {
		d := Demand{LSP: i, A: p.node[lsp.A], B: p.node[lsp.B], Bandwidth: rates[i], Gbps: lsp.Gbps}
		if !p.Policy.BestEffort || p.Graph.Connected(d.A, d.B) {
			p.Demands = append(p.Demands, d)
		}
	}
}

// weighLinks adds to the rent of each a little for its length, which so breaks ties.
func (p *Problem) weighLinks() {
	const perLink = 1e-4 // of the highest rent
	if !p.Rents {
		return
	}
	highest := slices.MaxFunc(p.Instance.Links, func(x, y model.Link) int { return cmp.Compare(x.Rent, y.Rent) }).Rent
	longest := max(1, slices.Max(p.Km))
	for e, link := range p.Instance.Links {
		if p.Held[e] {
			link.Rent = 0
		}
		p.linkWeights = append(p.linkWeights, link.Rent/highest+perLink*(1+link.Km/longest))
	}
}
