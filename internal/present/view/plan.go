package view

import (
	"cmp"
	"math"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Plan is what the page's script knows of a plan. Things refer to each other by position.
type Plan struct {
	// Band is the slots of a link, or 0 without optics.
	Band       int             `json:"band"`
	Nodes      []nodeData      `json:"nodes"`
	Links      []linkData      `json:"links"`
	Groups     []groupData     `json:"groups"`
	Lightpaths []lightpathData `json:"lightpaths"`
	LSPs       []lspData       `json:"lsps"`
}

type nodeData struct {
	ID           string  `json:"id"`
	At           Point   `json:"at"`
	Interfaces   int     `json:"interfaces"`
	Ports        int     `json:"ports"`
	Transponders int     `json:"transponders"`
	Regenerators int     `json:"regenerators"`
	Site         bool    `json:"site,omitempty"`
	Transit      float64 `json:"transit"`
	Node         outcome `json:"node"`
	Router       outcome `json:"router"`
}

type linkData struct {
	ID          string  `json:"id,omitempty"`
	A           int     `json:"a"`
	B           int     `json:"b"`
	Km          float64 `json:"km"`
	Wavelengths int     `json:"wavelengths"`
	Working     int     `json:"working"`
	Spare       int     `json:"spare"`
	Protection  int     `json:"protection"`
	Slots       int     `json:"slots"`
	Band        int     `json:"band"`
	GSNR        float64 `json:"gsnr,omitempty"`
	// Reserved holds first and last slots.
	Reserved model.SlotRanges `json:"reserved,omitempty"`
	Failure  outcome          `json:"failure"`
}

type groupData struct {
	ID      string  `json:"id"`
	Links   []int   `json:"links"`
	Failure outcome `json:"failure"`
}

type lightpathData struct {
	ID       string     `json:"id"`
	Role     model.Role `json:"role"`
	Load     float64    `json:"load"`
	Reserved float64    `json:"reserved"`
	Capacity float64    `json:"capacity"`
	Rate     string     `json:"rate,omitempty"`
	// Route and Backup hold nodes.
	Route       []int         `json:"route"`
	Backup      []int         `json:"backup,omitempty"`
	RouteLinks  []int         `json:"routeLinks"`
	BackupLinks []int         `json:"backupLinks,omitempty"`
	Channels    []channelData `json:"channels,omitempty"`
}

type channelData struct {
	Backup bool    `json:"backup,omitempty"`
	From   int     `json:"from"`
	To     int     `json:"to"`
	Links  []int   `json:"links"`
	Km     float64 `json:"km"`
	Slot   int     `json:"slot"`
	Slots  int     `json:"slots"`
	THz    float64 `json:"thz"`
	// Signal is its GSNR and its margin in dB, if its rate needs a signal quality.
	Signal []float64 `json:"signal,omitempty"`
}

type lspData struct {
	ID     string  `json:"id"`
	A      int     `json:"a"`
	B      int     `json:"b"`
	Gbps   float64 `json:"gbps"`
	Status string  `json:"status"`
	Class  string  `json:"class,omitempty"`
	// Delay is the normal one, the worst and that of the shortest path, in ms. Down is the fewest and the most minutes in a year.
	Delay      []float64 `json:"delay,omitempty"`
	Down       []float64 `json:"down,omitempty"`
	Working    []int     `json:"working,omitempty"`
	Protection []int     `json:"protection,omitempty"`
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

// dataBuilder keeps the first error of its replays.
type dataBuilder struct {
	digest.Plan
	data Plan
	node map[string]int
	err  error
}

// NewPlan replays every failure of a link, a node or a risk group.
func NewPlan(p digest.Plan) (Plan, error) {
	b := &dataBuilder{Plan: p, node: map[string]int{}}
	for v, n := range p.Instance.Nodes {
		b.node[n.ID] = v
	}
	if p.Instance.Optics != nil {
		b.data.Band = p.Instance.Optics.Slots
	}
	b.addNodes(b.addLinks())
	for k, group := range p.Instance.RiskGroups {
		failure := b.replay(model.Failure{Kind: model.GroupFailure, ID: group.ID})
		b.data.Groups = append(b.data.Groups, groupData{text.Printable(group.ID), append([]int{}, p.Audit.GroupLinks(k)...), failure})
	}
	b.addLightpaths()
	b.addLSPs()
	return b.data, b.err
}

func (b *dataBuilder) replay(f model.Failure) outcome {
	o, err := b.Audit.Replay(f)
	b.err = cmp.Or(b.err, err)
	return outcome{steps(o.Switched), steps(o.Down), steps(o.Restored), steps(o.Rerouted), steps(o.Lost), steps(o.Exempt)}
}

func (b *dataBuilder) addLinks() *graphs.Graph {
	var edges [][2]int
	for e, l := range b.Instance.Links {
		use := b.Audit.Links[e]
		edges = append(edges, [2]int{b.node[l.A], b.node[l.B]})
		b.data.Links = append(b.data.Links, linkData{
			ID: text.Printable(l.ID), A: b.node[l.A], B: b.node[l.B], Km: l.Km,
			Wavelengths: use.Wavelengths, Working: use.Working, Spare: use.Spare, Protection: use.Protection, Slots: use.Slots, Band: use.Band,
			GSNR: l.GSNRdB, Reserved: l.Reserved.Tidy(),
			Failure: b.replay(model.Failure{Kind: model.LinkFailure, ID: l.ID, A: l.A, B: l.B}),
		})
	}
	return graphs.New(len(b.node), edges)
}

func (b *dataBuilder) addNodes(g *graphs.Graph) {
	for v, at := range Layout(b.Instance, g) {
		node, use := b.Instance.Nodes[v], b.Audit.Nodes[v]
		data := nodeData{
			ID: text.Printable(node.ID), At: at, Site: node.OpticalOnly, Transit: use.TransitGbps,
			Interfaces: use.IPInterfaces, Ports: use.OXCPorts, Transponders: use.Transponders, Regenerators: use.Regenerators,
			Node: b.replay(model.Failure{Kind: model.NodeFailure, ID: node.ID}),
		}
		if !node.OpticalOnly {
			data.Router = b.replay(model.Failure{Kind: model.RouterFailure, ID: node.ID})
		}
		b.data.Nodes = append(b.data.Nodes, data)
	}
}

func (b *dataBuilder) addLightpaths() {
	var list []lightpathData
	for k, l := range b.Lightpaths {
		route, backup := b.Audit.Paths(k)
		list = append(list, lightpathData{
			ID: text.Printable(l.ID), Role: l.Role, Load: b.Audit.LoadGbps[k], Reserved: b.Audit.ReservedGbps[k], Capacity: b.Audit.CapacityGbps(k),
			Route: route.Nodes, Backup: backup.Nodes, RouteLinks: route.Edges, BackupLinks: backup.Edges,
		})
	}
	for _, c := range b.Audit.Channels {
		l := &list[c.Lightpath]
		optics := b.Instance.Optics
		channel := channelData{
			Backup: c.Protection, From: c.From, To: c.To, Links: c.Links, Km: math.Round(c.Km),
			Slot: c.Slot, Slots: c.Slots, THz: optics.Frequency(c.Slot, c.Slots).CentreTHz(),
		}
		if optics.Rates[c.Rate].MinGSNRdB != 0 {
			channel.Signal = []float64{digest.Decibels(c.GSNRdB), digest.Decibels(c.SpareDB)}
		}
		l.Rate, l.Channels = text.Printable(optics.Rates[c.Rate].ID), append(l.Channels, channel)
	}
	b.data.Lightpaths = list
}

func (b *dataBuilder) addLSPs() {
	lightpath, routes := map[string]int{}, digest.NewIndex(b.Plan.Plan).Routes
	for k, l := range b.Lightpaths {
		lightpath[l.ID] = k
	}
	delays := b.Audit.Delays()
	for i, status := range b.Statuses() {
		lsp := b.Instance.LSPs[i]
		data := lspData{
			ID: text.Printable(lsp.ID), A: b.node[lsp.A], B: b.node[lsp.B], Gbps: lsp.Gbps, Status: status, Class: text.Printable(lsp.Class),
			Working: positionsOf(routes[lsp.ID].Working, lightpath), Protection: positionsOf(routes[lsp.ID].Protection, lightpath),
		}
		if delays != nil {
			data.Delay = rounded(delays[i].NormalMs, delays[i].WorstMs, delays[i].ShortestMs)
		}
		if b.Uptime != nil {
			data.Down = rounded(b.Uptime.LSPs[i].MinutesDown())
		}
		b.data.LSPs = append(b.data.LSPs, data)
	}
}

// rounded keeps the three decimals that the page can show.
func rounded(values ...float64) []float64 {
	for i, x := range values {
		values[i] = math.Round(x*1e3) / 1e3
	}
	return values
}
