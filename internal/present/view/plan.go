package view

import (
	"math"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Plan is what the map and the tables show of one. Nodes and Links follow those of the Network.
type Plan struct {
	Network *Network `json:"network"`
	// Band is the slots of a link, or 0 without optics.
	Band       int         `json:"band"`
	Nodes      []nodeUse   `json:"nodes"`
	Links      []linkUse   `json:"links"`
	Lightpaths []lightpath `json:"lightpaths"`
	LSPs       []lsp       `json:"lsps"`
}

type nodeUse struct {
	Interfaces   int     `json:"interfaces"`
	Ports        int     `json:"ports"`
	Transponders int     `json:"transponders"`
	Regenerators int     `json:"regenerators"`
	Transit      float64 `json:"transit"`
}

type linkUse struct {
	Wavelengths int `json:"wavelengths"`
	Working     int `json:"working"`
	Spare       int `json:"spare"`
	Protection  int `json:"protection"`
	Slots       int `json:"slots"`
	Band        int `json:"band"`
}

type lightpath struct {
	ID        string     `json:"id"`
	Role      model.Role `json:"role"`
	Installed bool       `json:"installed,omitempty"`
	Load      float64    `json:"load"`
	Reserved  float64    `json:"reserved"`
	Capacity  float64    `json:"capacity"`
	Rate      string     `json:"rate,omitempty"`
	// Route and Backup hold nodes.
	Route       []int     `json:"route"`
	Backup      []int     `json:"backup,omitempty"`
	RouteLinks  []int     `json:"route_links"`
	BackupLinks []int     `json:"backup_links,omitempty"`
	Channels    []channel `json:"channels,omitempty"`
}

type channel struct {
	Backup bool    `json:"backup,omitempty"`
	From   int     `json:"from"`
	To     int     `json:"to"`
	Links  []int   `json:"links"`
	Km     float64 `json:"km"`
	Slot   int     `json:"slot"`
	Slots  int     `json:"slots"`
	THz    float64 `json:"thz"`
	GHz    float64 `json:"ghz"`
	// Signal is its GSNR and its margin in dB, if its rate needs a signal quality.
	Signal []float64 `json:"signal,omitempty"`
}

type lsp struct {
	ID     string  `json:"id"`
	A      int     `json:"a"`
	B      int     `json:"b"`
	Gbps   float64 `json:"gbps"`
	Status string  `json:"status"`
	Class  string  `json:"class,omitempty"`
	// Delay is the normal one, the worst and that of the shortest path, in ms. Down is the fewest and the most minutes in a year.
	Delay      []float64 `json:"delay,omitempty"`
	Down       []float64 `json:"down,omitempty"`
	Working    []int     `json:"working"`
	Protection []int     `json:"protection"`
}

// NewPlan lays out a verified plan.
func NewPlan(p digest.Plan) *Plan {
	shown := &Plan{Network: NewNetwork(p.Instance), Links: []linkUse{}, Lightpaths: lightpathsOf(p)}
	if p.Instance.Optics != nil {
		shown.Band = p.Instance.Optics.Slots
	}
	for _, use := range p.Audit.Nodes {
		shown.Nodes = append(shown.Nodes, nodeUse{use.IPInterfaces, use.OXCPorts, use.Transponders, use.Regenerators, use.TransitGbps})
	}
	for _, use := range p.Audit.Links {
		shown.Links = append(shown.Links, linkUse{use.Wavelengths, use.Working, use.Spare, use.Protection, use.Slots, use.Band})
	}
	shown.LSPs = lspsOf(p, shown.Network)
	return shown
}

func lightpathsOf(p digest.Plan) []lightpath {
	list := make([]lightpath, len(p.Lightpaths))
	for k, l := range p.Lightpaths {
		route, backup := p.Audit.Paths(k)
		list[k] = lightpath{
			ID: text.Printable(l.ID), Role: l.Role, Installed: p.Audit.IsInstalled(k), Rate: text.Printable(l.Rate),
			Load: p.Audit.LoadGbps[k], Reserved: p.Audit.ReservedGbps[k], Capacity: p.Audit.CapacityGbps(k),
			Route: route.Nodes, Backup: backup.Nodes, RouteLinks: route.Edges, BackupLinks: backup.Edges,
		}
	}
	optics := p.Instance.Optics
	for _, c := range p.Audit.Channels {
		frequency := optics.Frequency(c.Slot, c.Slots)
		shown := channel{
			Backup: c.Protection, From: c.From, To: c.To, Links: c.Links, Km: math.Round(c.Km),
			Slot: c.Slot, Slots: c.Slots, THz: frequency.CentreTHz(), GHz: frequency.WidthGHz(),
		}
		if optics.Rates[c.Rate].MinGSNRdB != 0 {
			shown.Signal = []float64{digest.Decibels(c.GSNRdB), digest.Decibels(c.SpareDB)}
		}
		list[c.Lightpath].Channels = append(list[c.Lightpath].Channels, shown)
	}
	return list
}

// lightpathPositions finds a plan's lightpaths by id.
func lightpathPositions(p *model.Plan) map[string]int {
	position := map[string]int{}
	for k, l := range p.Lightpaths {
		position[l.ID] = k
	}
	return position
}

func lspsOf(p digest.Plan, network *Network) []lsp {
	position, routes, delays := lightpathPositions(p.Plan), digest.NewIndex(p.Plan).Routes, p.Audit.Delays()
	list := make([]lsp, len(p.Instance.LSPs))
	for i, status := range p.Statuses() {
		l := p.Instance.LSPs[i]
		list[i] = lsp{
			ID: text.Printable(l.ID), A: network.node[l.A], B: network.node[l.B], Gbps: l.Gbps, Status: status, Class: text.Printable(l.Class),
			Working: positionsOf(routes[l.ID].Working, position), Protection: positionsOf(routes[l.ID].Protection, position),
		}
		if delays != nil {
			list[i].Delay = rounded(delays[i].NormalMs, delays[i].WorstMs, delays[i].ShortestMs)
		}
		if p.Uptime != nil {
			list[i].Down = rounded(p.Uptime.LSPs[i].MinutesDown())
		}
	}
	return list
}

// rounded keeps the three decimals that a page can show.
func rounded(values ...float64) []float64 {
	for i, x := range values {
		values[i] = math.Round(x*1e3) / 1e3
	}
	return values
}
