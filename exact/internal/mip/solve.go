package mip

import (
	"container/heap"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/exact/internal/frontier"
	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
)

// Options steer Solve.
type Options struct {
	Engine  func(*lp.Problem) lp.Engine
	Workers int
	// Known, if above 0, is the cost of a solution that the caller has. Only cheaper ones are sought.
	Known float64
	// Tolerance, if set, tells by how much a solution must undercut a cost to count as cheaper.
	Tolerance func(cost float64) float64
	// Gap ends the search once the best cost is at most this fraction above the bound.
	Gap float64
	// MaxNodes, if set, ends the search after that many nodes or, while there is no solution, ten times as many.
	MaxNodes int
	// Enough, if set, ends the search at that time or, later, at its first solution.
	Enough time.Time
	// Accept, if set, has the last word on a solution, and returns its true cost.
	Accept   func(x []float64) (cost float64, ok bool)
	Progress func(Result)
	// Pulse, if set, is called a few times a second, however long a node takes.
	// No two of the callbacks run at once, and none after Solve has returned.
	Pulse func()
}

// Result is the state of a search.
type Result struct {
	// X is the best solution found, or nil.
	X []float64
	// Best is the cost of X, or Known, or +Inf.
	Best float64
	// Bound is proved. It equals Best if the search is complete, so +Inf proves infeasibility.
	Bound float64
	Nodes int
}

// node is a subproblem: its parent's bounds with some changes.
type node struct {
	parent  *node
	changes []change
	bound   float64
	depth   int
	basis   *lp.Basis
	// The branching that made it, for the pseudo-costs.
	branch    int
	direction int
	distance  float64
	before    float64
}

type change struct {
	column       int
	lower, upper float64
}

// Bound implements frontier.Node.
func (n *node) Bound() float64 { return n.bound }

// tree is what the workers share.
type tree struct {
	Options
	original *Model
	step     float64
	stop     context.CancelFunc

	mu       sync.Mutex
	wake     *sync.Cond
	open     frontier.Heap[*node]
	held     []float64 // per worker, the lowest bound among its own nodes
	waiting  int
	doubt    float64 // the lowest bound of a node given up for numerical trouble
	result   Result
	reported time.Time
	costs    []pseudoCost
}

// Solve searches until the model is solved, a limit is reached or ctx ends.
func Solve(ctx context.Context, m *Model, o Options) Result {
	t := &tree{Options: o, original: m, step: m.step(), doubt: math.Inf(1), costs: make([]pseudoCost, len(m.Cost))}
	t.result.Best, t.wake = math.Inf(1), sync.NewCond(&t.mu)
	if o.Known > 0 {
		t.result.Best = o.Known
	}
	t.held = slices.Repeat([]float64{math.Inf(1)}, max(1, o.Workers))
	t.held[0] = m.leastCost()
	ctx, t.stop = clock.WithCancel(ctx)
	var group errgroup.Group // either task stops the other when it ends
	group.Go(guard.Task(func() { t.watch(ctx) }))
	group.Go(guard.Task(func() {
		defer t.stop()
		t.search(ctx, m)
	}))
	guard.Rethrow(group.Wait())
	return t.state()
}

func (t *tree) search(ctx context.Context, m *Model) {
	reduced, root := t.solveRoot(ctx, m)
	if root == nil || ctx.Err() != nil {
		return
	}
	t.locked(func() { t.open, t.held[0] = frontier.Heap[*node]{root}, math.Inf(1) })
	workers, ended := errgroup.WithContext(ctx)
	context.AfterFunc(ended, t.stop) // after a panic, the others must not wait for that worker's nodes
	for i := range t.held {
		workers.Go(guard.Task(func() { newWorker(t, reduced, i).work(ctx) }))
	}
	guard.Rethrow(workers.Wait())
}

// solveRoot cuts and fixes at the root until that stops paying. It returns the
// reduced model and its root node, or nil if nothing is left to search.
func (t *tree) solveRoot(ctx context.Context, m *Model) (*Model, *node) {
	root := &node{branch: -1, bound: t.held[0]}
	for {
		t.locked(func() { t.held[0] = root.bound })
		reduced, feasible := presolve(ctx, m)
		if !feasible {
			break
		}
		if ctx.Err() != nil {
			return reduced, root
		}
		w := newWorker(t, reduced, 0)
		result, alive := w.relax(ctx, root)
		if alive && result.Status == lp.Optimal && t.wantsSolution() {
			basis := w.engine.Basis()
			w.dive(ctx, root, nil)
			w.engine.Restore(basis)
			result, alive = w.relax(ctx, root)
		}
		if !alive {
			break
		}
		root.basis = w.engine.Basis()
		fixed := w.fixByReducedCost(result)
		if ctx.Err() != nil || len(fixed) <= len(m.Cost)/10 {
			return reduced, root
		}
		// So much is fixed that a fresh, smaller model is worth its cold start.
		for _, c := range fixed {
			reduced.Lower[c.column], reduced.Upper[c.column] = c.lower, c.upper
		}
		m, root.basis = reduced, nil
	}
	t.locked(func() { t.held[0], t.result.Nodes = math.Inf(1), 1 })
	return nil, nil
}

func (t *tree) locked(f func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f()
}

// wantsSolution reports whether the caller brought no solution of its own.
func (t *tree) wantsSolution() bool { return t.Known <= 0 }

// cutoffFor returns the bound from which a node cannot hold a solution cheaper than best.
// The model's own solutions cost a multiple of its step. The caller's need not.
func (t *tree) cutoffFor(best float64) float64 {
	if math.IsInf(best, 1) {
		return best
	}
	cutoff := best
	if t.Tolerance != nil {
		cutoff -= t.Tolerance(best)
	}
	if t.step == 0 {
		return cutoff
	}
	nextBelow := t.step * (math.Ceil(cutoff/t.step) - 1)
	return min(cutoff, nextBelow+t.offGrid(best))
}

// offGrid is more than rounding can put between a solution's cost and its multiple of the step.
func (t *tree) offGrid(cost float64) float64 { return 1e-3*t.step + 1e-12*math.Abs(cost) }

func (t *tree) cutoff() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.cutoffFor(t.result.Best)
}

// state needs the lock.
func (t *tree) state() Result {
	bound := min(t.doubt, slices.Min(t.held))
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].bound)
	}
	result := t.result
	switch {
	case bound >= t.cutoffFor(result.Best):
		result.Bound = result.Best
	case t.step > 0:
		result.Bound = max(bound, t.step*math.Ceil((bound-t.offGrid(bound))/t.step))
	default:
		result.Bound = bound
	}
	return result
}

// offer takes an integral LP solution, and reports whether it is a true solution.
func (t *tree) offer(x []float64) bool {
	x = slices.Clone(x)
	for j := range x {
		x[j] = math.Round(x[j])
	}
	cost, ok := t.original.Objective(x), t.original.satisfiedBy(x)
	t.mu.Lock()
	defer t.mu.Unlock()
	if ok && cost < t.result.Best && t.Accept != nil {
		cost, ok = t.Accept(x)
	}
	if ok && cost < t.result.Best {
		t.result.X, t.result.Best = x, cost
		t.checkLimits()
	}
	return ok
}

// exchange takes a worker's nodes back and gives it the best open one. It
// waits while others may still make some, and returns nil when all is done.
func (t *tree) exchange(ctx context.Context, worker int, returned []*node) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, n := range returned {
		heap.Push(&t.open, n)
	}
	t.held[worker] = math.Inf(1)
	t.wake.Broadcast()
	for ctx.Err() == nil {
		if len(t.open) > 0 && t.open[0].bound < t.cutoffFor(t.result.Best) {
			n := heap.Pop(&t.open).(*node)
			t.held[worker] = n.bound
			return n
		}
		t.open = nil
		if math.IsInf(slices.Min(t.held), 1) {
			break
		}
		t.waiting++
		t.wake.Wait()
		t.waiting--
	}
	return nil
}
