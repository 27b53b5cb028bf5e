package search

import (
	"context"
	"errors"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/construct"
	"github.com/otnplan/otnplan/heuristic/internal/cooperate"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
)

// suitsFluid reports whether a problem is of the kind that package fluid is made for.
func suitsFluid(p *problem.Problem) bool {
	const (
		largestMeanShare = 0.06 // of a lightpath
		fewestNodes      = 20   // below it, branch exchange does as well
		mostNodes        = 400  // the route finder keeps a table per destination
	)
	fewestLSPs := 100
	if !p.Rules.Survivable() && len(p.Rates) <= 1 {
		fewestLSPs = 1000 // branch exchange is at its best without a second route to avoid, or a choice of rates
	}
	sized := len(p.Demands) >= fewestLSPs && p.Nodes() >= fewestNodes && p.Nodes() <= mostNodes
	return sized && p.MeanShare() <= largestMeanShare
}

// leastBudget is about what a fluid plan needs to beat branch exchange.
func leastBudget(p *problem.Problem) team.Budget {
	const timePerUnit, movesPerUnit = 50 * time.Microsecond, 0.25
	size := float64(p.Nodes()) * p.Volume()
	return team.Budget{Time: time.Duration(size * float64(timePerUnit)), Moves: movesPerUnit * size}
}

// coarseBudget is the part of the run for fluid plans or bundles. Where limits bind, more is left to meet them.
func (m improvement) coarseBudget() team.Budget {
	share := float64(m.team.Tuning.Coarse)
	if m.team.Best.Excess > 0 {
		share *= share
	}
	return m.budget().Times(share)
}

// fluidBudgets returns one for each fluid plan that the run is to make.
func (m improvement) fluidBudgets() []team.Budget {
	const movesPerMove = 0.25 // a fluid plan's move is worth several of branch exchange
	t := m.team
	if m.options.restrained() || !suitsFluid(t.Problem) {
		return nil
	}
	total := m.coarseBudget()
	total.Moves *= movesPerMove
	return rounds(total, leastBudget(t.Problem))
}

// planFluid spends most of a run on fluid plans, if the LSPs are small, and reports whether it did.
func (m improvement) planFluid(ctx context.Context) bool {
	t, budgets := m.team, m.fluidBudgets()
	for _, budget := range budgets {
		if ctx.Err() == nil && !m.goodEnough() {
			m.repair(ctx, cooperate.FluidPlans(ctx, t, budget, m.recombinesFluid(), func() { m.report() }))
			m.report()
		}
	}
	return len(budgets) > 0
}

// recombinesFluid reports whether the workers share one fluid plan. A small or unprotected one has
// time to settle on one core, so that the best of several is worth more than their speed together.
func (m improvement) recombinesFluid() bool {
	const heavyTraffic = 100 // lightpaths
	p := m.team.Problem
	return !m.options.ExchangeOnly && p.Rules.Survivable() && p.Volume() >= heavyTraffic
}

// rounds splits a budget among fluid plans that each get the least that is of use.
// A fluid plan is not valid before its end, so a long run begins with shorter ones.
func rounds(total, least team.Budget) []team.Budget {
	const earlier = 0.2 // the share of all fluid plans before one
	if !total.Covers(least) {
		return nil
	}
	quick := team.Budget{Time: 4 * time.Second, Moves: 50_000}
	before := total.Times(earlier)
	if !before.Covers(quick) || !before.Covers(least) {
		return []team.Budget{total}
	}
	return append(rounds(before, least), total.Times(1-earlier))
}

// repair offers the team valid plans made of fluid plans, if there is time. An interrupted run takes a moment for it.
func (m improvement) repair(ctx context.Context, designs []*problem.Design) {
	const moment = time.Second
	if errors.Is(ctx.Err(), context.Canceled) {
		var cancel context.CancelFunc
		ctx, cancel = clock.Until(context.WithoutCancel(ctx), time.Now().Add(moment))
		defer cancel()
	}
	if ctx.Err() != nil {
		return
	}
	t := m.team
	repaired := make([]*plan.Snapshot, len(t.Workers))
	t.Each(func(w *team.Worker) {
		for _, d := range w.Plan.LSPs {
			w.Plan.DropRoutes(d)
		}
		w.Plan.Commit()
		w.Builder.Resume(construct.NewStart(w.Plan, designs[w.Number%len(designs)], false))
		if w.Builder.Complete(ctx) {
			repaired[w.Number] = w.Plan.Snapshot()
		} else {
			w.Plan.Rollback()
			w.Plan.Become(t.Best)
		}
	})
	for _, x := range repaired {
		t.Offer(x)
	}
}
