// Package model defines the planning problem and its solutions: Instance,
// Plan, the schemes, the cost function and the verifier. docs/model.md states
// the rules.
package model

import "math"

// DefaultCapacityGbps is the lightpath capacity C of the paper.
const DefaultCapacityGbps = 10

// The largest instance that Validate accepts.
const (
	MaxNodes        = 5_000
	MaxLinks        = 100_000
	MaxLSPs         = 3_000_000
	MaxCapacityGbps = 1_000_000
	MaxPrice        = 1e12
)

// Instance is a network with its traffic, prices and limits.
type Instance struct {
	Name string `json:"name,omitempty"`
	// CapacityGbps is the capacity C of a lightpath. Zero means DefaultCapacityGbps.
	CapacityGbps float64 `json:"capacity_gbps"`
	// Prices are the equipment prices. The zero value means CR1.
	Prices Prices `json:"costs"`
	Limits Limits `json:"limits"`
	// Optics, if set, takes the place of CapacityGbps and Prices.
	Optics     *Optics     `json:"optics,omitempty"`
	Nodes      []Node      `json:"nodes"`
	Links      []Link      `json:"links"`
	LSPs       []LSP       `json:"lsps"`
	RiskGroups []RiskGroup `json:"risk_groups,omitempty"`
	Classes    []Class     `json:"classes,omitempty"`
	// Installed lists the lightpaths in service. Every plan has them all.
	Installed []Installed `json:"installed,omitempty"`
}

// Node is a router with its optical cross-connect (OXC). The coordinates are
// optional and serve only for drawing.
type Node struct {
	ID  string   `json:"id"`
	Lon *float64 `json:"lon,omitempty"`
	Lat *float64 `json:"lat,omitempty"`
	// OpticalOnly marks a site without a router. No LSP or lightpath ends there.
	OpticalOnly bool `json:"optical_only,omitempty"`
}

// Link is a fibre between two nodes. Its length is optional, unless the instance has Optics.
type Link struct {
	A  string  `json:"a"`
	B  string  `json:"b"`
	Km float64 `json:"km,omitempty"`
	// ID is needed where several links join the same nodes.
	ID string `json:"id,omitempty"`
	// Rent is paid once if any lightpath or protection lightpath uses the link.
	Rent float64 `json:"rent,omitempty"`
	// GSNRdB is its generalised signal-to-noise ratio in 0.1 nm with the band full, one ROADM included. Zero means unknown.
	GSNRdB float64 `json:"gsnr_db,omitempty"`
	// Reserved, if set, lists the slots that no channel may use.
	Reserved *SlotRanges `json:"reserved,omitempty"`
	Plant    *Plant      `json:"plant,omitempty"`
}

// LSP is an indivisible two-way flow between two nodes.
type LSP struct {
	ID   string  `json:"id"`
	A    string  `json:"a"`
	B    string  `json:"b"`
	Gbps float64 `json:"gbps"`
	// Class is the id of one of the instance's, or empty.
	Class string `json:"class,omitempty"`
}

// RiskGroup is a set of links that fail together.
type RiskGroup struct {
	ID string `json:"id"`
	// Links holds pairs of nodes. Each stands for every link between them.
	Links [][2]string `json:"links"`
	// LinkIDs names single links.
	LinkIDs []string `json:"link_ids,omitempty"`
}

// Limits are the paper's Q, T and W, and a limit on fill. Zero means unlimited.
type Limits struct {
	// LightpathsPerPair (Q) holds per node pair and role, protection lightpaths not counted.
	LightpathsPerPair int `json:"lightpaths_per_pair,omitempty"`
	// InterfacesPerRouter (T) counts lightpath ends, protection lightpaths included.
	InterfacesPerRouter int `json:"interfaces_per_router,omitempty"`
	// WavelengthsPerLink (W) counts wavelengths as the cost does.
	WavelengthsPerLink int `json:"wavelengths_per_link,omitempty"`
	// MaxFill is the share of its capacity that a lightpath may carry.
	MaxFill float64 `json:"max_fill,omitempty"`
}

// WithDefaults returns a shallow copy in which a zero capacity and zero prices
// are replaced by their defaults. A nil instance counts as an empty one.
func (in *Instance) WithDefaults() *Instance {
	var out Instance
	if in != nil {
		out = *in
	}
	if out.CapacityGbps == 0 {
		out.CapacityGbps = DefaultCapacityGbps
	}
	if out.Prices == (Prices{}) {
		out.Prices = CR1()
	}
	return &out
}

// TotalGbps returns the sum of the LSPs' bandwidths.
func (in *Instance) TotalGbps() float64 {
	total := 0.0
	for _, lsp := range in.WithDefaults().LSPs {
		total += lsp.Gbps
	}
	return total
}

// Bandwidth is a rate in bit/s. LSPs whose Bandwidths add up to at most the
// instance's Capacity fit in a lightpath. The verifier counts more finely, so
// it also accepts those that exceed it only by this rounding.
type Bandwidth int64

// Gbps returns the rate in Gbps.
func (b Bandwidth) Gbps() float64 { return float64(b) / 1e9 }

// floatSlack is the relative error forgiven when a decimal such as 0.1 Gbps is
// converted, so that it does not round to the next bit.
const floatSlack = 4e-16

// Bandwidth returns the LSP's rate rounded up, so no flow shrinks or vanishes.
func (l LSP) Bandwidth() Bandwidth {
	return Bandwidth(math.Ceil(l.Gbps * 1e9 * (1 - floatSlack)))
}

// Capacity returns what MaxFill leaves of LargestGbps, rounded down, so rounding never overfills a lightpath.
func (in *Instance) Capacity() Bandwidth {
	return Bandwidth(math.Floor(in.WithDefaults().Limits.Usable(in.LargestGbps()) * 1e9 * (1 + floatSlack)))
}
