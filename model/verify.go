package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// PlanError is a way in which a plan breaks the rules.
type PlanError struct{ Cause string }

func (e *PlanError) Error() string { return "invalid plan: " + e.Cause }

func invalid(format string, args ...any) error { return &PlanError{fmt.Sprintf(format, args...)} }

// Audit is what the verifier found out about a valid plan. It refers to the
// plan, which must not change while the Audit is in use.
type Audit struct {
	// Cost is recomputed from the routes.
	Cost  Cost
	Parts CostParts
	// Working, Spare, Mixed and Protection count the lightpaths of each kind.
	Working, Spare, Mixed, Protection int
	// Replayed is the number of failures replayed. It is 0 under scheme none.
	Replayed int
	// Links and Nodes follow the order of the instance.
	Links []LinkUse
	Nodes []NodeUse
	// LoadGbps follows the order of the plan's lightpaths. ReservedGbps is the part of it that is
	// held for protection routes: for all of them or, if shared, for those of the worst failure.
	LoadGbps, ReservedGbps []float64
	// Channels, Rates and Band are set with Optics. Channels follows the plan's lightpaths, and Rates is per node and rate.
	Channels []ChannelUse
	Rates    [][]RateUse
	// Band is one more than the highest slot in use on any link.
	Band int
	// Installed is the Instance's AuditInstalled, or nil if nothing is installed.
	Installed *Audit

	// asGiven is set in that audit, whose lightpaths may lack their protection lightpaths and their slots.
	asGiven        bool
	plan           *Plan
	net            *network
	rules          Rules
	hasLengths     bool
	scale          load.Scale
	lightpathIndex map[string]int
	lightpaths     []lightpath
	flows          []flow    // in the instance's order
	hit            [][]int32 // per event, the lightpaths whose route it cuts
	exposed        []Exposure
	unserved       []string
	allowance      allowance
}

// LinkUse counts what a link carries.
type LinkUse struct {
	// Working and Spare count lightpaths, and a mixed one counts as working. Protection counts the wavelengths for
	// protection lightpaths: all of them or, if shared, the most that one failure calls on.
	Working, Spare, Protection int
	// Clash is the most that one failure asks of the pool, under BRS.
	Clash int
	// Wavelengths is what the link needs in all.
	Wavelengths int
	// Slots counts those in use, and Band is one more than the highest.
	Slots, Band int
}

// NodeUse counts the equipment at a node and the traffic that its router forwards.
type NodeUse struct {
	IPInterfaces, OXCPorts, Transponders int
	TransitGbps                          float64
	// Regenerators is 0 without Optics. Each has two of the Transponders.
	Regenerators int
}

// Verify checks a plan against the rules, replays every failure, and compares
// the cost and the exposure that the plan states with those that it finds. It
// shares no state with the solvers, and its time is near linear in the plan's size.
// The error is a *PlanError, or an *InstanceError if the instance is at fault.
//
// A lower bound cannot be checked from a plan; Verify only makes sure that it
// does not contradict the cost and the status.
func Verify(p *Plan) (*Audit, error) {
	a, err := audit(p)
	if err != nil {
		return nil, err
	}
	if err := a.checkStatedCost(); err != nil {
		return nil, err
	}
	if err := a.checkStatedExposure(); err != nil {
		return nil, err
	}
	return a, nil
}

// Complete is Verify for a plan that states nothing yet: it makes the same
// checks of rules and failures, then fills in Cost, Purchase, Exposed and Unserved.
func Complete(p *Plan) (*Audit, error) {
	a, err := audit(p)
	if err != nil {
		return nil, err
	}
	p.Cost, p.Exposed, p.Unserved = a.Cost, a.exposed, a.unserved
	p.Purchase = nil
	if a.Installed != nil {
		p.Purchase = new(a.Purchase())
	}
	if p.Status == "" {
		p.Status = Feasible
	}
	return a, nil
}

func audit(p *Plan) (*Audit, error) {
	if p == nil {
		return nil, invalid("there is no plan")
	}
	net, err := newNetwork(p.Instance)
	if err != nil {
		return nil, err
	}
	a := &Audit{plan: p, net: net}
	err = a.run()
	if err != nil {
		return nil, err
	}
	return a, nil
}

// run makes every check of rules and failures.
func (a *Audit) run() (err error) {
	p, net := a.plan, a.net
	a.hasLengths, a.allowance = net.HasLengths(), allowance{net: net, bestEffort: p.BestEffort}
	a.rules, err = p.Scheme.Rules()
	err = cmp.Or(err, p.Sharing.Validate())
	if err != nil {
		return invalid("%v", err)
	}
	a.Links, a.Nodes = make([]LinkUse, len(net.Links)), make([]NodeUse, len(net.Nodes))
	steps := []func() error{
		a.checkLightpaths, a.checkInstalled, a.checkLSPs, a.checkClasses, a.replayEach, a.checkLoads, a.checkSpectrum, a.count, a.checkLimits, a.priceInstalled,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// costTolerance allows for rounding in a stated figure, whatever its scale.
func costTolerance(x float64) float64 { return min(1e-3, 1e-5*x) + 1e-9*x + 1e-9 }

func (a *Audit) checkStatedCost() error {
	p, found := a.plan, a.Cost
	for _, figure := range []struct {
		key           string
		stated, found float64
	}{
		{"lightpaths", float64(p.Cost.Lightpaths), float64(found.Lightpaths)},
		{"wavelengths", float64(p.Cost.Wavelengths), float64(found.Wavelengths)},
		{"channels", float64(p.Cost.Channels), float64(found.Channels)},
		{"transit_gbps", p.Cost.TransitGbps, found.TransitGbps},
		{"rent", p.Cost.Rent, found.Rent},
		{"total", p.Cost.Total, found.Total},
	} {
		if !(math.Abs(figure.stated-figure.found) <= costTolerance(figure.found)) {
			return invalid("cost.%s is stated as %v but is %v", figure.key, figure.stated, figure.found)
		}
	}
	switch slack := costTolerance(found.Total); {
	case p.Purchase != nil && !(math.Abs(*p.Purchase-a.Purchase()) <= slack):
		return invalid("purchase is stated as %v but is %v", *p.Purchase, a.Purchase())
	case !slices.Contains([]Status{"", Feasible, Optimal}, p.Status):
		return invalid("unknown status %q", string(p.Status))
	case !(p.LowerBound <= found.Total+slack):
		return invalid("lower_bound %v is above the plan's cost %v", p.LowerBound, found.Total)
	case p.Status == Optimal && p.LowerBound > 0 && p.LowerBound < found.Total-slack:
		return invalid("status is optimal, but lower_bound %v is below the cost %v", p.LowerBound, found.Total)
	}
	return nil
}
