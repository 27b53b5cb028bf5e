// Package team runs workers side by side, each with a plan of its own, and keeps the best plan that any has had.
//
// Workers meet only between epochs. So where moves are counted, the outcome does not depend on timing.
package team

import (
	"context"
	"math/rand/v2"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/heuristic/internal/construct"
	"github.com/otnplan/otnplan/heuristic/internal/exchange"
	"github.com/otnplan/otnplan/heuristic/internal/fluid"
	"github.com/otnplan/otnplan/heuristic/internal/groom"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/rota"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/problem"
)

// Worker is a plan with the tools that change it.
type Worker struct {
	Number   int
	Rand     *rand.Rand
	Plan     *plan.Plan
	Groomer  *groom.Groomer
	Builder  *construct.Builder
	Annealer *exchange.Annealer
	// Fluid is nil until the worker first needs a fluid plan.
	Fluid *fluid.Annealer

	moves int
}

// Mend places the few routes that a change of many LSPs has left out. It fails only where new lightpaths cannot reach.
func (w *Worker) Mend() bool {
	w.Plan.Commit()
	return w.Builder.Complete(context.Background())
}

// Team is the workers on one problem. The first is its leader.
type Team struct {
	Problem *problem.Problem
	Tuning  *tuning.Values
	Workers []*Worker
	// Best is the best plan that any worker has had. It is nil until a plan has been offered.
	Best *plan.Snapshot

	// before is the leader's work before the run, from which the run first knows its speed.
	before Budget
}

// New returns a team whose plans have no routes.
func New(p *problem.Problem, t *tuning.Values, seed uint64, size int) *Team {
	team := &Team{Problem: p, Tuning: t}
	for i := range max(1, size) {
		team.Workers = append(team.Workers, &Worker{Number: i, Rand: rand.New(rand.NewPCG(seed, uint64(i)))})
	}
	team.Each(func(w *Worker) {
		w.Plan = plan.New(p, t)
		w.Groomer = groom.New(w.Plan, w.Rand)
		w.Builder = construct.New(w.Plan, w.Groomer, w.Rand)
		w.Annealer = exchange.New(w.Plan, w.Groomer, w.Rand)
	})
	return team
}

// Clock runs a function in which the leader places LSPs, and notes its speed.
func (t *Team) Clock(f func()) {
	began, work := time.Now(), t.Leader().Annealer.Work()
	f()
	t.before = Budget{time.Since(began), float64((t.Leader().Annealer.Work() - work) / rota.PerMove)}
}

// Leader returns the first worker.
func (t *Team) Leader() *Worker { return t.Workers[0] }

// Each runs f on all workers at once.
func (t *Team) Each(f func(*Worker)) {
	var group errgroup.Group
	defer func() { guard.Rethrow(group.Wait()) }()
	for _, w := range t.Workers[1:] {
		group.Go(guard.Task(func() { f(w) }))
	}
	f(t.Leader()) // waking a goroutine can take as long as a short epoch
}

// Routes returns the most routes that moves can change.
func (t *Team) Routes() int {
	routes := len(t.Leader().Plan.Movable())
	if t.Problem.Rules.Survivable() {
		return 2 * routes
	}
	return routes
}

// Offer keeps a snapshot, which may be nil, if it is the best so far.
func (t *Team) Offer(s *plan.Snapshot) {
	if s != nil && s.Beats(t.Best) {
		t.Best = s
	}
}

// Remember keeps a worker's plan, which must be whole, if it is the best so far.
func (t *Team) Remember(w *Worker) {
	if w.Plan.Score().Beats(t.Best) {
		t.Best = w.Plan.Snapshot()
	}
}

// Synchronise gives every worker the same plan.
func (t *Team) Synchronise(s *plan.Snapshot) {
	t.Each(func(w *Worker) {
		w.Plan.Become(s)
		w.Plan.ForgetChanges()
	})
}
