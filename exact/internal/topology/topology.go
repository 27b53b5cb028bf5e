// Package topology is a branch-and-price over logical topologies: how many lightpaths of each role join each two routers.
//
// Its bounds come from package relax, which generates routes as they price out.
// The few topologies that no bound rules out are completed by the caller.
package topology

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/exact/internal/bound"
	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/exact/internal/frontier"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/problem"
)

// Options steer Search.
type Options struct {
	Workers int
	// RootWork, if set, limits the root as bound.Effort.Work does.
	RootWork float64
	// Best returns the cost of the best known plan. It must be safe for concurrent use.
	Best func() float64
	// Complete looks for a cheaper plan with exactly these lightpaths, and returns
	// a bound for all such plans. It must be safe for concurrent use.
	Complete func(context.Context, problem.LogicalTopology) float64
	// Progress is called after each node and each round at the root, never twice at once. It returns whether to go on.
	Progress func(Result) bool
}

// Result is the state of a search.
type Result struct {
	// Bound is proved for every plan.
	Bound float64
	Nodes int
	// Rows and Columns are those of the root. Only the last Result has them.
	Rows, Columns int
}

// Bound implements frontier.Node.
func (n *node) Bound() float64 { return n.bound }

// tree is what the workers share.
type tree struct {
	Options
	problem     *problem.Problem
	typicalGain float64
	stop        context.CancelFunc

	mu    sync.Mutex
	wake  *sync.Cond
	open  frontier.Heap[*node]
	size  int       // of the open nodes' relaxations
	held  []float64 // per worker, the bound of its node
	doubt float64   // the lowest bound of a topology that was not completed
	nodes int
	// completed holds the bounds of topologies.
	completed map[string]float64

	kindCosts [kinds]pseudoCost
}

// Search runs until no topology can hold a cheaper plan than the best, Progress says no, or ctx ends.
func Search(ctx context.Context, p *problem.Problem, o Options) Result {
	whole := newRental(ctx, p)
	if whole == nil {
		return Result{}
	}
	t := &tree{Options: o, problem: p, typicalGain: typicalGain(p), doubt: math.Inf(1), completed: map[string]float64{}}
	t.wake = sync.NewCond(&t.mu)
	t.held = slices.Repeat([]float64{math.Inf(1)}, max(1, o.Workers))
	ctx, t.stop = clock.WithCancel(ctx)
	defer t.stop()

	t.solveRoot(ctx, whole.root)
	t.push(whole.firstNode(0))
	var workers errgroup.Group
	for i := range t.held {
		workers.Go(guard.Task(func() { t.work(ctx, i) }))
	}
	guard.Rethrow(workers.Wait())
	result := t.result()
	result.Rows, result.Columns = whole.root.Shape()
	return result
}

// typicalGain is the price of a short lightpath.
func typicalGain(p *problem.Problem) float64 {
	if p.Optical() {
		return p.Reference.EndsPrice()
	}
	return p.Unit.Total(0, 1, 1)
}

func (t *tree) solveRoot(ctx context.Context, root *relax.Relaxation) {
	const stall = 1e-3
	effort := bound.Effort{Workers: t.Workers, Work: t.RootWork, Stall: stall, Enough: t.cutoff()}
	effort.Progress = func(proved float64) {
		if !t.Progress(Result{Bound: min(proved, t.Best())}) {
			t.stop()
		}
	}
	bound.Climb(ctx, root, effort)
}

func (t *tree) work(ctx context.Context, number int) {
	defer t.locked(t.wake.Broadcast)
	defer t.stop() // it ends only when all is done, or in a panic
	w := worker{tree: t}
	for n := t.take(ctx, number); n != nil; n = t.take(ctx, number) {
		children := w.expand(ctx, n)
		t.locked(func() { t.report(number, children) })
	}
}

func (t *tree) locked(f func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f()
}

// cutoff returns the bound from which a node cannot hold a cheaper plan than the best.
func (t *tree) cutoff() float64 { return t.problem.Cutoff(t.Best()) }

// take returns the best open node. It waits while others may still make some, and returns nil when all is done.
func (t *tree) take(ctx context.Context, worker int) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	for ctx.Err() == nil {
		if len(t.open) > 0 && t.open[0].bound < t.cutoff() {
			n := heap.Pop(&t.open).(*node)
			t.held[worker], t.size = n.bound, t.size-n.size
			return n
		}
		if math.IsInf(slices.Min(t.held), 1) {
			break
		}
		t.wake.Wait()
	}
	return nil
}

// report takes a worker's children in place of its node. It needs the lock.
func (t *tree) report(worker int, children []*node) {
	for _, child := range children {
		t.push(child)
	}
	t.held[worker] = math.Inf(1)
	t.nodes++
	if !t.Progress(t.result()) {
		t.stop()
	}
	t.wake.Broadcast()
}

// push needs the lock.
func (t *tree) push(n *node) {
	const mostSize = 10 << 20 // with the cuts, about 400 MB
	if n.bound >= t.cutoff() {
		return
	}
	heap.Push(&t.open, n)
	t.size += n.size
	if t.size < mostSize {
		return
	}
	// The nodes with the highest bounds are the last to be needed. A sorted list is a heap.
	slices.SortFunc(t.open, func(a, b *node) int { return cmp.Compare(a.bound, b.bound) })
	for i := len(t.open) - 1; t.size > mostSize*3/4; i-- {
		t.size -= t.open[i].size
		t.open[i].relaxation, t.open[i].size = nil, 0
	}
}

func (t *tree) giveUp(bound float64) { t.locked(func() { t.doubt = min(t.doubt, bound) }) }

// result needs the lock.
func (t *tree) result() Result {
	bound := min(t.doubt, slices.Min(t.held))
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].bound)
	}
	best := t.Best()
	if bound >= t.problem.Cutoff(best) {
		bound = best
	}
	return Result{Bound: bound, Nodes: t.nodes}
}
