// Package nodearc builds a joint model that lists no routes, for other solvers.
//
// Each layer has a number of slots. A slot chooses its two routers, and its route as a flow over the
// links. Tying slots to pairs of routers, as the paper does, would need the limit Q: without it,
// any pair may need nearly as many as the whole layer.
package nodearc

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound"
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

const (
	working = problem.Working
	spare   = problem.Spare
)

// maxColumns keeps the building within about 3 GB.
const maxColumns = 6_000_000

type builder struct {
	mip.Model
	*problem.Problem
	roles []problem.Role
	slots [2][]*slot
	// counts holds, per role, the lightpaths between each two routers.
	counts [2]pairTable
	routes [][2]*route // per demand and role
}

// pairTable has a variable for each two routers that a lightpath can join.
type pairTable map[[2]int]mip.Var

// Fits reports whether the model can be small enough. The best plan known may still make it too large.
func Fits(p *problem.Problem) bool {
	return columns(p, [2]int{int(p.Volume())}) <= maxColumns
}

// Build returns a model whose optimum is the cost of an optimal plan.
// known, if above 0, is the cost of some valid plan. The lower it is, the fewer slots are needed.
func Build(ctx context.Context, p *problem.Problem, known float64) (*mip.Model, error) {
	b := &builder{Problem: p, roles: []problem.Role{working}, routes: make([][2]*route, len(p.Demands))}
	if p.Rules.Survivable() {
		b.roles = append(b.roles, spare)
	}
	sizes := b.slotsNeeded(ctx, known)
	if columns(p, sizes) > maxColumns {
		return nil, ilp.ErrTooLarge
	}
	for _, role := range b.roles {
		b.addSlots(role, sizes[role])
	}
	for i := 0; i < len(p.Demands) && ctx.Err() == nil; i++ {
		b.addRoutes(i)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, role := range b.roles {
		b.addCapacities(role)
	}
	b.addWavelengths()
	b.addRouterLimits()
	return &b.Model, ctx.Err()
}

// columns counts the variables of the rides and of the slots' routers, which are nearly all.
func columns(p *problem.Problem, slots [2]int) float64 {
	n, demands := float64(p.Nodes()), float64(len(p.Demands))
	perSlot := demands*n + n*n/2
	if p.Rules.Pool {
		perSlot += n * float64(p.Links())
	}
	return float64(slots[working]+slots[spare])*perSlot + 2*demands*n*n
}

// slotsNeeded returns, per role, the most lightpaths of any plan that costs no more than a known one.
func (b *builder) slotsNeeded(ctx context.Context, known float64) (slots [2]int) {
	free := b.Unit
	free.Lightpath = 0
	interfaces := known*(1+1e-9) - bound.Quick(ctx, b.Variant(b.Rules, free))
	fewest := b.FewestWorking()
	for _, role := range b.roles {
		most := float64(len(b.Demands) * (b.Nodes() - 1)) // each carries a hop of some route
		if b.Limits.LightpathsPerPair > 0 {
			most = min(most, float64(b.Limits.LightpathsPerPair*b.Nodes()*(b.Nodes()-1)/2))
		}
		if b.Limits.InterfacesPerRouter > 0 {
			most = min(most, float64(b.Limits.InterfacesPerRouter*b.Nodes()/2))
		}
		budget := interfaces
		if role == spare || b.Rules.ProtectsLSP(1) {
			budget -= float64(fewest) * price.Of(b.Problem, role.Other()).Interfaces
		}
		if known > 0 && b.Unit.Lightpath > 0 {
			most = min(most, math.Floor(budget/price.Of(b.Problem, role).Interfaces+1e-9))
		}
		slots[role] = int(max(0, most))
	}
	return slots
}

func (b *builder) binary(kind string, role problem.Role, cost float64, numbers ...int) mip.Var {
	return b.NewVar(ilp.Name(kind, role, numbers...), cost, 1, 0)
}

// define returns a binary variable that equals a sum.
func (b *builder) define(sum mip.Sum, kind string, role problem.Role, numbers ...int) mip.Var {
	v := b.binary(kind, role, 0, numbers...)
	b.Add(sum.Plus(-1, v).Equals(0))
	return v
}

// eachPair yields the routers that a lightpath of the role can join, the lower first.
func (b *builder) eachPair(role problem.Role) func(yield func(int, int) bool) {
	return func(yield func(int, int) bool) {
		for v := range b.Nodes() {
			for u := range v {
				joinable := b.Graph.Connected(u, v) && (!b.Protected(role) || b.PairHops(u)[v] > 0)
				if joinable && !yield(u, v) {
					return
				}
			}
		}
	}
}
