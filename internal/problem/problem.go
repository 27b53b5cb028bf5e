// Package problem is the instance as the solvers see it: numbered, with its
// distances and disjoint pairs at hand. The verifier does not use it.
package problem

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/model"
)

// Role numbers the two layers of lightpaths, and with them an LSP's two routes.
type Role int

// The roles. A working route runs on Working lightpaths, a protection route on those of Layer(Spare).
const (
	Working Role = iota
	Spare
)

// Other returns the opposite role.
func (r Role) Other() Role { return 1 - r }

// Name returns the role as plans write it.
func (r Role) Name() model.Role { return [2]model.Role{model.Working, model.Spare}[r] }

// MaxDemands is the most LSPs that the solvers take. Each worker holds a few kilobytes for each.
const MaxDemands = 500_000

// Demand is an LSP that is to be served.
type Demand struct {
	LSP       int // position in the instance
	A, B      int
	Bandwidth load.Units
	Gbps      float64
	// Terms are never nil. Demands with the same ends, class and subnetwork have the same.
	*Terms
}

// Problem is safe for concurrent use.
//
// An element is a thing that a path touches and that can fail. Elements are
// numbered: nodes, then links, then risk groups.
type Problem struct {
	Instance *model.Instance
	Policy   model.Policy
	Rules    model.Rules
	Shared   bool
	Unit     model.UnitCosts
	Limits   model.Limits
	load.Scale
	// Graph leaves out the links that are beyond every reach, or have no open slots.
	Graph    *graphs.Graph
	GroupsOf [][]int   // per link
	Km       []float64 // per link
	// Stretches holds what each link takes of a reach.
	Stretches []model.Stretch
	Demands   []Demand
	// Parallel is set if several links join some pair, and Sites if some node has no router.
	Parallel, Sites bool
	// Rents is set if some link is for rent.
	Rents bool
	// These are set if some demand has a Subnetwork, avoids a node or a link, has a limit on delay, or goes unprotected under a scheme that protects.
	Confines, Avoids, Timed, Unprotects bool

	// Installed lists the lightpaths whose routes are given.
	Installed []*Installed
	// Offered, if set, is a valid design whose lightpaths are all Installed. A plan is to have no others.
	Offered *Design
	// Sunk is the cost of the instance's installed lightpaths alone, and Held tells of each link whether they use it.
	Sunk float64
	Held []bool

	// Rates lists those that are sold, by rising capacity, or is nil. With them Capacity is that of the
	// highest, and Unit has only the price of transit. AllRates continues with those that only installed lightpaths have.
	Rates, AllRates []*Rate
	// Reference is the rate by which prices are estimated. Typical is its capacity, or C.
	Reference  *Rate
	Typical    load.Units
	SlotBudget SlotBudget

	grid           costGrid
	closed         []bool    // per link
	linkWeights    []float64 // for choosing a Pair where links are for rent
	node           map[string]int
	greenfield     *Problem
	whole          *Problem      // with all links, while the terms are set
	fibres         *graphs.Graph // all links
	hops, pairHops []atomic.Pointer[[]int16]
	distances      []atomic.Pointer[[]float64]
	pairs          pairTable
	separated      pairTable // with only Waived filled in
	relays         map[[2]int][2]graphs.Path
	// lifetime is the context of the run. Once it has ended, Pair gives up on hard questions.
	lifetime context.Context
}

// New is Number and Check.
func New(ctx context.Context, in *model.Instance, policy model.Policy) (*Problem, error) {
	p, err := Number(ctx, in, policy)
	if err != nil {
		return nil, err
	}
	err = p.Check(nil)
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Number numbers an instance. The problem is of use until ctx ends, and to a solver only after Check.
func Number(ctx context.Context, in *model.Instance, policy model.Policy) (*Problem, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	policy.Scheme = cmp.Or(policy.Scheme, model.BRS)
	rules, err := policy.Scheme.Rules()
	if err != nil {
		return nil, err
	}
	if err := policy.Sharing.Validate(); err != nil {
		return nil, err
	}
	if policy.Sharing != model.Shared || !rules.Survivable() {
		policy.Sharing = model.Dedicated
	}
	in = detach(in)
	p := &Problem{
		Instance: in, Policy: policy, Rules: rules, Shared: policy.Sharing == model.Shared,
		Unit: in.UnitCosts(), Limits: in.Limits, lifetime: ctx,
	}
	p.numberNetwork()
	p.numberDemands()
	if len(p.Demands) > MaxDemands {
		return nil, &model.InstanceError{Field: "lsps", Cause: fmt.Sprintf("%d LSPs (%.4g Gbps) are more than the %d that can be planned; "+
			"if the traffic's unit is not Gbps, rescale it with --total-gbps or --demand-scale, or else raise --capacity", len(p.Demands), in.TotalGbps(), MaxDemands)}
	}
	for _, step := range []func() error{p.numberRates, p.checkFill, p.numberInstalled} {
		err = step()
		if err != nil {
			return nil, err
		}
	}
	p.weighLinks()
	p.setTerms()
	p.grid = p.newCostGrid()
	p.greenfield, err = p.newGreenfield()
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Check makes sure that every demand can be served, the limits Q, T and W aside. Earlier designs may show how.
// It returns a *model.ImpossibleError if it can prove that no valid plan exists, and model.ErrNotFound if it can tell neither.
func (p *Problem) Check(earlier []*Design) error {
	err := p.reconsider(p.checkRoutes(earlier))
	if err != nil || p.Greenfield() == nil {
		return err
	}
	return p.Greenfield().checkLimits(p.lifetime)
}

// checkRoutes makes sure that new lightpaths can serve every demand.
func (p *Problem) checkRoutes(earlier []*Design) error {
	err := p.checkTopology(p.lifetime)
	if err != nil {
		return err
	}
	return p.findFallbacks(p.lifetime, earlier)
}

// Variant returns the same network and traffic under other rules and prices,
// with no limit W. Its designs are not plans.
func (p *Problem) Variant(rules model.Rules, unit model.UnitCosts) *Problem {
	variant := *p
	variant.Rules, variant.Unit, variant.Limits.WavelengthsPerLink = rules, unit, 0
	variant.Limits.InterfacesPerRouter = (p.Limits.InterfacesPerRouter + p.Copies(Working) - 1) / p.Copies(Working)
	variant.grid = variant.newCostGrid()
	variant.pairs = make(pairTable, p.Nodes())
	return &variant
}

// Nodes returns the number of nodes.
func (p *Problem) Nodes() int { return p.Graph.Nodes() }

// HasRouter reports whether lightpaths may end at a node.
func (p *Problem) HasRouter(v int) bool { return !p.Instance.Nodes[v].OpticalOnly }

// Links returns the number of links.
func (p *Problem) Links() int { return p.Graph.Edges() }

// LinkElement returns the element of link e.
func (p *Problem) LinkElement(e int) int { return p.Nodes() + e }

// GroupElement returns the element of risk group k.
func (p *Problem) GroupElement(k int) int { return p.Nodes() + p.Links() + k }

// Elements returns the number of elements.
func (p *Problem) Elements() int { return p.GroupElement(len(p.Instance.RiskGroups)) }

// HasGroups reports whether risk groups have a bearing on the plan.
func (p *Problem) HasGroups() bool { return len(p.Instance.RiskGroups) > 0 && p.Rules.Survivable() }

// Layer returns the role of the lightpaths that carry routes of a role. Mixed lightpaths are all numbered Working.
func (p *Problem) Layer(r Role) Role {
	if p.Rules.Mixed {
		return Working
	}
	return r
}

// RoleName returns a lightpath's role as plans write it.
func (p *Problem) RoleName(r Role) model.Role { return p.Rules.RoleFor(r.Name()) }

// roleNumbered is the opposite of RoleName, for the roles of any scheme.
func (p *Problem) roleNumbered(r model.Role) Role {
	if r == model.Spare {
		return p.Layer(Spare)
	}
	return Working
}

// Protected reports whether lightpaths of the role have a protection lightpath.
func (p *Problem) Protected(r Role) bool { return p.Rules.ProtectsLightpath(r.Name()) }

// Copies returns how many lightpaths are paid for with each one of the role.
func (p *Problem) Copies(r Role) int {
	if p.Protected(r) {
		return 2
	}
	return 1
}

// Touches appends the elements that a path touches, each once: its nodes, its
// links, then its groups.
func (p *Problem) Touches(list []int, path graphs.Path) []int {
	list = append(list, path.Nodes...)
	for _, e := range path.Edges {
		list = append(list, p.LinkElement(e))
	}
	if !p.HasGroups() {
		return list
	}
	first := len(list)
	for _, e := range path.Edges {
		for _, k := range p.GroupsOf[e] {
			if x := p.GroupElement(k); !slices.Contains(list[first:], x) {
				list = append(list, x)
			}
		}
	}
	return list
}

func (p *Problem) name(v int) string { return p.Instance.Nodes[v].ID }

func (p *Problem) linkName(e int) string { return p.Instance.Links[e].Name() }

// Beyond names something that the problem has and the paper's model has not, or returns "".
func (p *Problem) Beyond() string {
	switch {
	case p.Optical():
		return "optics"
	case p.Parallel:
		return "parallel links"
	case p.Sites:
		return "optical-only sites"
	case p.Avoids || p.Timed || p.Unprotects:
		return "service classes"
	case p.Shared:
		return "shared spare capacity"
	case p.Rules.Mixed:
		return "the scheme mixed"
	case len(p.Installed) > 0:
		return "installed lightpaths"
	case p.Rents:
		return "fibre for rent"
	}
	return ""
}

// Limited reports whether any of Q, T and W is set.
func (p *Problem) Limited() bool {
	return p.Limits != model.Limits{MaxFill: p.Limits.MaxFill}
}

// Volume returns the traffic that is to be served, in typical lightpaths.
func (p *Problem) Volume() (volume float64) {
	for _, d := range p.Demands {
		volume += float64(d.Bandwidth) / float64(p.Typical)
	}
	return volume
}

// MeanShare returns the part of a lightpath that the mean demand fills.
func (p *Problem) MeanShare() float64 { return p.Volume() / float64(max(1, len(p.Demands))) }

// TypicalShare is MeanShare with more weight on large demands: the root of their mean square.
func (p *Problem) TypicalShare() float64 {
	squares := 0.0
	for _, d := range p.Demands {
		share := float64(d.Bandwidth) / float64(p.Typical)
		squares += share * share
	}
	return math.Sqrt(squares / float64(max(1, len(p.Demands))))
}
