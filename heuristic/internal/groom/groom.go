// Package groom places LSPs on a plan's lightpaths, and on new ones, within every rule but the limits Q, T and W.
package groom

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
	"github.com/otnplan/otnplan/internal/load"
)

// Groomer serves one plan. A move sets its terms, removes some routes, and has them placed again.
type Groomer struct {
	plan     *plan.Plan
	rng      *rand.Rand
	router   *routing.Finder
	fibres   *fibre.Finder
	obstacle *obstacle.Obstacle

	terms Terms
	// sparing is set while no lightpath may be opened.
	sparing bool
	queue   []waiting
	placed  int    // how many of the queue have had their turn
	queued  []bool // per LSP
	route   plan.Route
	unpaid  []load.Units // per hop of the route in hand
}

// Terms are those of one move.
type Terms struct {
	Style routing.Style
	// Ceiling is the objective above which the move is lost. In a construction it is infinite.
	Ceiling float64
	// Ejections is how many LSPs may be pushed off full lightpaths.
	Ejections int
	// Surcharge is the weight of the spare route that a second working hop brings.
	Surcharge float64
	// KeepSpare keeps the spare route of a removed working route.
	KeepSpare bool
	// Paired makes a working route leave a path of the shortest disjoint pair free.
	// The cheapest route is often not half of the cheapest pair.
	Paired bool
	// Late is as in routing.Request.
	Late func() bool
}

type waiting struct {
	lsp *plan.LSP
	key float64
}

// New returns a groomer for a plan.
func New(pl *plan.Plan, rng *rand.Rand) *Groomer {
	return &Groomer{
		plan: pl, rng: rng, router: routing.New(pl), fibres: fibre.New(pl), obstacle: obstacle.New(pl.Problem),
		queued: make([]bool, len(pl.LSPs)),
	}
}

// Begin sets the terms, and forgets the LSPs that are waiting.
func (g *Groomer) Begin(terms Terms) {
	for _, w := range g.queue {
		g.queued[w.lsp.Index] = false
	}
	g.terms, g.queue, g.placed = terms, g.queue[:0], 0
}

// Remove takes a route out, unless its LSP is frozen, and has the LSP wait for Finish.
func (g *Groomer) Remove(d *plan.LSP, r plan.Role) {
	if d.Frozen() || !d.Has(r) {
		return
	}
	g.plan.DropRoute(d, r)
	if r == plan.Working && !g.terms.KeepSpare {
		g.plan.DropRoute(d, plan.Spare)
	}
	if !g.queued[d.Index] {
		g.queued[d.Index] = true
		g.queue = append(g.queue, waiting{d, float64(d.Bandwidth) * (1 + g.rng.Float64())})
	}
}

// Finish places the waiting LSPs, large ones first, more or less. It reports false as soon as the move is lost.
func (g *Groomer) Finish() bool {
	slices.SortFunc(g.queue, func(x, y waiting) int { return cmp.Compare(y.key, x.key) })
	for ; g.placed < len(g.queue); g.placed++ {
		d := g.queue[g.placed].lsp
		g.queued[d.Index] = false
		if !g.place(d) || !g.withinMeans() {
			return false
		}
	}
	return g.withinMeans()
}

func (g *Groomer) withinMeans() bool { return g.budget() >= 0 && g.plan.ChangesLeft() >= 0 }

// budget is how much the move may still spend.
func (g *Groomer) budget() float64 { return g.terms.Ceiling - g.plan.Objective() }

// Adopt gives an LSP a route that it lacks, if that keeps every rule. Of two routes that conflict, the working one stays.
func (g *Groomer) Adopt(d *plan.LSP, r plan.Role, route plan.Route) {
	if len(route) == 0 || route[0].Role != g.plan.Problem.Layer(r) || (r == plan.Spare && !d.Protected()) || !g.obstacle.Admits(d, route) {
		return
	}
	mark := g.plan.Mark()
	g.plan.SetRoute(d, r, route)
	if !d.Fits(r) {
		g.plan.Undo(mark)
		return
	}
	both := d.Has(plan.Working) && d.Has(plan.Spare)
	if both && (!d.NeedsSpare() || !g.obstacle.Disjoint(d) || !d.Fits(plan.Spare) || !g.plan.Timely(d)) {
		g.plan.DropRoute(d, plan.Spare)
	}
	if !g.plan.Timely(d) {
		g.plan.Undo(mark)
	}
}

// ArcsSeen is as for routing.Finder.
func (g *Groomer) ArcsSeen() int { return g.router.ArcsSeen() }
