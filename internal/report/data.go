package report

import (
	"errors"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// planData is what the page's script knows of a plan. Things refer to each other by position.
type planData struct {
	Capacity   float64         `json:"capacity"`
	Nodes      []nodeData      `json:"nodes"`
	Links      []linkData      `json:"links"`
	Groups     []groupData     `json:"groups"`
	Lightpaths []lightpathData `json:"lightpaths"`
	LSPs       []lspData       `json:"lsps"`
}

type nodeData struct {
	ID           string  `json:"id"`
	At           point   `json:"at"`
	Interfaces   int     `json:"interfaces"`
	Ports        int     `json:"ports"`
	Transponders int     `json:"transponders"`
	Transit      float64 `json:"transit"`
	Node         outcome `json:"node"`
	Router       outcome `json:"router"`
}

type linkData struct {
	A           int     `json:"a"`
	B           int     `json:"b"`
	Km          float64 `json:"km"`
	Wavelengths int     `json:"wavelengths"`
	Working     int     `json:"working"`
	Spare       int     `json:"spare"`
	Protection  int     `json:"protection"`
	Failure     outcome `json:"failure"`
}

type groupData struct {
	ID      string  `json:"id"`
	Links   []int   `json:"links"`
	Failure outcome `json:"failure"`
}

type lightpathData struct {
	ID     string     `json:"id"`
	Role   model.Role `json:"role"`
	Load   float64    `json:"load"`
	Route  []int      `json:"route"`
	Backup []int      `json:"backup,omitempty"`
}

type lspData struct {
	ID         string  `json:"id"`
	A          int     `json:"a"`
	B          int     `json:"b"`
	Gbps       float64 `json:"gbps"`
	Status     string  `json:"status"`
	Working    []int   `json:"working,omitempty"`
	Protection []int   `json:"protection,omitempty"`
}

// outcome is the verifier's replay of one failure. The script only shows it.
// Each list holds the steps between its sorted positions, which is shorter.
type outcome struct {
	Switched []int `json:"switched,omitempty"`
	Down     []int `json:"down,omitempty"`
	Restored []int `json:"restored,omitempty"`
	Rerouted []int `json:"rerouted,omitempty"`
	Lost     []int `json:"lost,omitempty"`
	Exempt   []int `json:"exempt,omitempty"`
}

func steps(positions []int) []int {
	for i := len(positions) - 1; i > 0; i-- {
		positions[i] -= positions[i-1]
	}
	return positions
}

func positionsOf(ids []string, index map[string]int) []int {
	positions := make([]int, len(ids))
	for i, id := range ids {
		positions[i] = index[id]
	}
	return positions
}

func newPlanData(p digest.Plan) (d planData, err error) {
	in := p.Instance.WithDefaults()
	replay := func(f model.Failure) outcome {
		o, bad := p.Audit.Replay(f)
		err = errors.Join(err, bad)
		return outcome{steps(o.Switched), steps(o.Down), steps(o.Restored), steps(o.Rerouted), steps(o.Lost), steps(o.Exempt)}
	}
	d.Capacity = in.CapacityGbps
	node, edges := map[string]int{}, make([][2]int, len(in.Links))
	for v, n := range in.Nodes {
		node[n.ID] = v
	}
	for e, l := range in.Links {
		use := p.Audit.Links[e]
		edges[e] = [2]int{node[l.A], node[l.B]}
		d.Links = append(d.Links, linkData{node[l.A], node[l.B], l.Km, use.Wavelengths, use.Working, use.Spare, use.Protection,
			replay(model.Failure{Kind: model.LinkFailure, A: l.A, B: l.B})})
	}
	g := graphs.New(len(in.Nodes), edges)
	for v, at := range layout(in, g) {
		id, use := in.Nodes[v].ID, p.Audit.Nodes[v]
		d.Nodes = append(d.Nodes, nodeData{text.Printable(id), at, use.IPInterfaces, use.OXCPorts, use.Transponders, use.TransitGbps,
			replay(model.Failure{Kind: model.NodeFailure, ID: id}), replay(model.Failure{Kind: model.RouterFailure, ID: id})})
	}
	for _, group := range in.RiskGroups {
		links := []int{}
		for _, ends := range group.Links {
			e, _ := g.Edge(node[ends[0]], node[ends[1]])
			links = append(links, e)
		}
		d.Groups = append(d.Groups, groupData{text.Printable(group.ID), links, replay(model.Failure{Kind: model.GroupFailure, ID: group.ID})})
	}
	lightpath, routes := map[string]int{}, digest.NewIndex(p.Plan).Routes
	for k, l := range p.Lightpaths {
		lightpath[l.ID] = k
		d.Lightpaths = append(d.Lightpaths, lightpathData{text.Printable(l.ID), l.Role, p.Audit.LoadGbps[k], positionsOf(l.Route, node), positionsOf(l.Protection, node)})
	}
	for i, status := range p.Statuses() {
		lsp := in.LSPs[i]
		d.LSPs = append(d.LSPs, lspData{text.Printable(lsp.ID), node[lsp.A], node[lsp.B], lsp.Gbps, status,
			positionsOf(routes[lsp.ID].Working, lightpath), positionsOf(routes[lsp.ID].Protection, lightpath)})
	}
	return d, err
}
