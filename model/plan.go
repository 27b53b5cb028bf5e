package model

import "math"

// Role tells which routes a lightpath carries.
type Role string

// A working lightpath carries only working routes, a spare one only protection routes.
// Under the scheme Mixed, every lightpath has MixedRole and may carry both.
const (
	Working   Role = "working"
	Spare     Role = "spare"
	MixedRole Role = "mixed"
)

// Status tells what is proved about a plan's cost.
type Status string

// A plan is Optimal only if it is proved that no valid plan is cheaper.
const (
	Feasible Status = "feasible"
	Optimal  Status = "optimal"
)

// Plan is a solution together with the instance that it solves.
type Plan struct {
	Policy
	Cost Cost `json:"cost"`
	// Purchase is Cost.Total less the cost of the installed lightpaths alone. It is nil if nothing is installed.
	Purchase *float64 `json:"purchase,omitempty"`
	Status   Status   `json:"status"`
	// LowerBound holds for every valid plan of this instance and policy. Zero
	// means that none was computed.
	LowerBound float64 `json:"lower_bound,omitempty"`
	// Run tells how the plan was found. It has no bearing on validity.
	Run *Run `json:"run,omitempty"`
	// Unserved lists, in a best-effort plan, the LSPs whose ends no path joins.
	Unserved []string `json:"unserved,omitempty"`
	// Exposed lists, in a best-effort plan, each failure that loses LSPs, other than those of unprotected classes.
	Exposed    []Exposure  `json:"exposed,omitempty"`
	Instance   *Instance   `json:"instance"`
	Lightpaths []Lightpath `json:"lightpaths"`
	LSPs       []Routes    `json:"lsps"`
}

// Lightpath is a two-way connection along a simple path of links.
type Lightpath struct {
	ID    string   `json:"id"`
	Role  Role     `json:"role"`
	Route []string `json:"route"`
	// Protection is the route of its protection lightpath, if it has one.
	Protection []string `json:"protection,omitempty"`
	// Via and ProtectionVia hold the id of the link that each path takes, wherever several join two nodes.
	Via           []string `json:"via,omitempty"`
	ProtectionVia []string `json:"protection_via,omitempty"`
	// Rate is the id of one of the instance's Optics, if it has any. Both paths are then cut into channels.
	Rate               string    `json:"rate,omitempty"`
	Channels           []Channel `json:"channels,omitempty"`
	ProtectionChannels []Channel `json:"protection_channels,omitempty"`
}

// Routes are one LSP's chains of lightpath ids, listed from its end A to its end B.
type Routes struct {
	ID         string   `json:"id"`
	Working    []string `json:"working"`
	Protection []string `json:"protection,omitempty"`
}

// Exposure is a failure and the LSPs that it loses.
type Exposure struct {
	Failure Failure  `json:"failure"`
	LSPs    []string `json:"lsps"`
}

// GapPercent returns how far the cost is at most above the optimum, rounded up
// to a hundredth of a percent. It reports false if the plan has no bound.
// If the plan has a Purchase, it is the most of that which another plan could save.
func (p *Plan) GapPercent() (float64, bool) {
	if p == nil {
		return 0, false
	}
	if p.Status == Optimal {
		return 0, true
	}
	if p.LowerBound <= 0 {
		return 0, false
	}
	gap := p.Cost.Total/p.LowerBound - 1
	if p.Purchase != nil && gap > 0 {
		gap = min(1, (p.Cost.Total-p.LowerBound) / *p.Purchase)
	}
	return max(0, math.Ceil(1e4*gap-1e-9)/100), true
}

// ExposedLSPs lists, each once, the LSPs that some failure loses.
func (p *Plan) ExposedLSPs() []string {
	if p == nil {
		return nil
	}
	var ids []string
	seen := map[string]bool{}
	for _, exposure := range p.Exposed {
		for _, id := range exposure.LSPs {
			if !seen[id] {
				seen[id], ids = true, append(ids, id)
			}
		}
	}
	return ids
}
