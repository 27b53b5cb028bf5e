// Package plan is a plan under search, with its cost kept up to date.
//
// A route is a chain of lightpaths. The only change is SetRoute: a lightpath is lit,
// and paid for, exactly while a route rides it, and its paths never change. So undoing
// a move is setting its routes back. Once its slices have grown, a plan allocates nothing.
package plan

import (
	"github.com/otnplan/otnplan/heuristic/internal/sets"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

// Role tells the working layer from the spare one.
type Role = problem.Role

// The roles.
const (
	Working = problem.Working
	Spare   = problem.Spare
)

// Roles lists both roles.
var Roles = [2]Role{Working, Spare}

// Plan belongs to one goroutine.
type Plan struct {
	Problem *problem.Problem
	Tuning  *tuning.Values
	// LSPs are in the order of Problem.Demands.
	LSPs []*LSP
	// Penalties may be changed between moves.
	Penalties Penalties
	// NewRate, while it is set, is the rate to which Add holds the lightpaths that it can reach over.
	NewRate *problem.Rate

	stock
	optics
	rents
	prices     priceList
	charge     *Charge // nil unless this is a fluid plan
	restraints Restraints
	movable    []*LSP
	assets     []*asset

	totals
	journal journal
	seen    sets.Marks // over elements
	route   Route      // scratch
}

// totals are the sums from which the objective follows.
type totals struct {
	transit     float64 // in units of load
	lit         int     // lightpaths paid for, protection ones included
	wavelengths int
	equipment   float64 // with optics, the prices of the lit lightpaths, less the markups on installed ones
	rent        float64
	length      Length
	overbooking int // slots by which links exceed their budget
	excess      int // units by which Q, T and W are exceeded
	moved       int // LSPs away from their routes in the starting plan
	congestion  float64
}

// Penalties are the prices, beside the cost, that steer a search.
type Penalties struct {
	// Excess is charged for each unit by which a limit is exceeded.
	Excess float64
	// Change is charged for each LSP that has left its routes in the starting plan.
	Change float64
}

// New returns a plan without routes.
func New(p *problem.Problem, t *tuning.Values) *Plan {
	pl := newPlan(p, t, t.Routing.Pooled)
	pl.install()
	return pl
}

// newPlan estimates a shared wavelength at the part pooled of its price.
func newPlan(p *problem.Problem, t *tuning.Values, pooled tuning.Share) *Plan {
	pl := &Plan{
		Problem: p, Tuning: t, LSPs: newLSPs(p), stock: newStock(p), optics: newOptics(p), prices: newPriceList(p, float64(pooled)),
		journal: newJournal(len(p.Demands)), seen: sets.NewMarks(p.Elements()),
	}
	pl.priceLinks()
	pl.listRents()
	pl.Penalties.Excess = pl.Scale()
	pl.Restrain(Unrestrained())
	return pl
}

// Cost is Eq. 2, with the shadow prices of the problem's SlotBudget.
func (p *Plan) Cost() float64 { return p.costOf(&p.totals) }

func (p *Plan) costOf(t *totals) float64 {
	return p.prices.transit*t.transit + p.Problem.Unit.Total(0, t.lit, t.wavelengths) + t.equipment + t.rent + p.heldRent
}

// Objective is what moves are judged by: the cost, the penalties and, in a fluid plan, congestion.
func (p *Plan) Objective() float64 { return p.objectiveOf(&p.totals) }

func (p *Plan) objectiveOf(t *totals) float64 {
	changes := (p.restraints.ChangeCost + p.Penalties.Change) * float64(t.moved)
	violations := float64(t.excess) + p.prices.perSlot*float64(t.overbooking)
	return p.costOf(t) + t.congestion + p.Penalties.Excess*violations + changes
}

// Excess returns the units by which Q, T and W are exceeded.
func (p *Plan) Excess() int { return p.excess }

// Violated reports whether a limit is exceeded, or a link's budget of slots.
func (p *Plan) Violated() bool { return p.excess+p.overbooking > 0 }

// Overbooked reports whether some link exceeds its budget of slots.
func (p *Plan) Overbooked() bool { return p.overbooking > 0 }

// Length returns that of all lit lightpaths.
func (p *Plan) Length() Length { return p.length }
