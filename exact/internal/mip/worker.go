package mip

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/lp"
)

// worker explores nodes with an LP engine of its own.
type worker struct {
	*tree
	model        *Model
	number       int
	engine       lp.Engine
	lower, upper []float64 // the engine's bounds
	changed      []int     // where they are not the model's
	rng          *rand.Rand
	// solves counts the LPs spent on the tree and on looking for solutions.
	solves, diving int
}

func newWorker(t *tree, m *Model, number int) *worker {
	return &worker{
		tree: t, model: m, number: number, engine: t.Engine(&m.Problem),
		lower: slices.Clone(m.Lower), upper: slices.Clone(m.Upper), rng: rand.New(rand.NewPCG(1, uint64(number))),
	}
}

const (
	// plunge is the number of nodes searched depth first, where warm starts are
	// best, before the worker returns to the node with the lowest bound.
	plunge = 30
	// crowded is the number of open nodes from which plunges run to their end, to bound memory.
	crowded = 200_000
)

func (w *worker) work(ctx context.Context) {
	var stack []*node
	for n := w.exchange(ctx, w.number, nil); n != nil; n = w.exchange(ctx, w.number, stack) {
		if w.wantsSolution() && w.diving <= w.solves {
			w.improve(ctx, n)
		}
		if n.basis != nil {
			w.engine.Restore(n.basis)
		}
		stack = append(stack[:0], n)
		for count, leave := 0, false; len(stack) > 0 && !leave && ctx.Err() == nil; count++ {
			top := len(stack) - 1
			stack = append(stack[:top], w.expand(ctx, stack[top])...)
			w.locked(func() {
				w.result.Nodes++
				w.held[w.number] = math.Inf(1)
				for _, open := range stack {
					w.held[w.number] = min(w.held[w.number], open.bound)
				}
				w.checkLimits()
				leave = (w.waiting > 0 && len(stack) > 1) || (len(w.open) < crowded && (count >= plunge || w.strayed(stack)))
			})
		}
	}
}

// strayed reports whether the next node lies so far above the lowest bound that
// searching it would do nothing for the gap. It needs the lock.
func (w *worker) strayed(stack []*node) bool {
	if len(stack) == 0 || len(w.open) == 0 {
		return false
	}
	lowest := min(w.open[0].bound, w.held[w.number])
	return stack[len(stack)-1].bound > lowest+0.4*(w.result.Best-lowest)
}

func (w *worker) setBounds(c change) {
	if w.lower[c.column] == w.model.Lower[c.column] && w.upper[c.column] == w.model.Upper[c.column] {
		w.changed = append(w.changed, c.column)
	}
	w.lower[c.column], w.upper[c.column] = max(w.lower[c.column], c.lower), min(w.upper[c.column], c.upper)
	w.engine.SetBounds(c.column, w.lower[c.column], w.upper[c.column])
}

// enter gives the engine a node's bounds.
func (w *worker) enter(n *node) {
	for _, j := range w.changed {
		w.lower[j], w.upper[j] = w.model.Lower[j], w.model.Upper[j]
		w.engine.SetBounds(j, w.lower[j], w.upper[j])
	}
	for w.changed = w.changed[:0]; n != nil; n = n.parent {
		for _, c := range n.changes {
			w.setBounds(c)
		}
	}
}

// relax solves a node's LP with cuts, and raises its bound. It reports false if the node can be pruned.
func (w *worker) relax(ctx context.Context, n *node) (lp.Result, bool) {
	w.enter(n)
	w.engine.Tidy()
	rounds := 4
	if n.depth == 0 {
		rounds = 200
	}
	for round := 0; ; round++ {
		cutoff := w.cutoff()
		result := w.engine.Solve(ctx, cutoff)
		w.solves++
		n.bound = max(n.bound, result.Bound)
		if n.bound >= cutoff {
			return result, false
		}
		if n.depth == 0 {
			w.engine.Tidy()
			w.locked(func() { w.held[w.number] = n.bound; w.checkLimits() })
		}
		if result.Status != lp.Optimal {
			return result, true
		}
		if integral(result.X) {
			if cuts := w.separate(result.X); len(cuts) > 0 && round < 1000 {
				w.engine.AddRows(cuts)
				continue
			}
			// With a new cutoff, one more solve either prunes the node or shows that it must be split.
			if w.offer(result.X) && w.cutoff() < cutoff {
				continue
			}
			return result, true
		}
		if round >= rounds {
			return result, true
		}
		cuts := w.separate(result.X)
		if len(cuts) == 0 {
			return result, true
		}
		w.engine.AddRows(cuts)
	}
}

const integrality = 1e-6

func fraction(x float64) float64 { return math.Abs(x - math.Round(x)) }

func integral(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return fraction(v) > integrality })
}

// separate returns the lazy rows and cuts that x violates the most.
func (w *worker) separate(x []float64) []*lp.Row {
	type cut struct {
		row   *lp.Row
		depth float64
	}
	var cuts []cut
	consider := func(rows []*lp.Row) {
		for _, row := range rows {
			if violation := row.Violation(x); violation > 1e-5 {
				cuts = append(cuts, cut{row, violation / math.Sqrt(float64(len(row.Index)+1))})
			}
		}
	}
	consider(w.model.Lazy)
	if w.model.Separate != nil {
		consider(w.model.Separate(x))
	}
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(b.depth, a.depth) })
	rows := make([]*lp.Row, min(len(cuts), 50+len(w.model.Rows)/4))
	for i := range rows {
		rows[i] = cuts[i].row
	}
	return rows
}

// fixByReducedCost returns the bounds beyond which no cheaper solution lies. Each is tighter than the present one.
func (w *worker) fixByReducedCost(result lp.Result) []change {
	slack := w.cutoff() - result.Bound
	var changes []change
	for j, d := range result.Reduced {
		if d == 0 || slack < 0 {
			continue
		}
		lower, upper := w.lower[j], w.upper[j]
		steps := math.Floor(slack/math.Abs(d) + 1e-9)
		switch {
		case steps >= upper-lower || math.IsNaN(steps):
		case d > 0:
			changes = append(changes, change{j, lower, lower + steps})
		default:
			changes = append(changes, change{j, upper - steps, upper})
		}
	}
	return changes
}

// expand solves a node and returns its children, the more promising last.
func (w *worker) expand(ctx context.Context, n *node) []*node {
	if n.bound >= w.cutoff() {
		return nil
	}
	result, alive := w.relax(ctx, n)
	if ctx.Err() != nil && alive {
		return []*node{n}
	}
	n.basis = nil
	if n.branch >= 0 && result.Status != lp.Unknown {
		w.learn(n.branch, n.direction, (min(n.bound, w.cutoff())-n.before)/n.distance)
	}
	if !alive {
		return nil
	}
	if result.Status != lp.Optimal || integral(result.X) {
		return w.splitBlindly(n)
	}
	for _, c := range w.fixByReducedCost(result) {
		// A column that the LP leaves between its bounds is left to branching.
		if x := result.X[c.column]; x > c.lower-integrality && x < c.upper+integrality {
			n.changes = append(n.changes, c)
		}
	}
	basis := w.engine.Basis()
	b := w.chooseBranch(ctx, result, n.depth)
	children := w.children(n, b.column, b.value, basis)
	for direction, child := range children {
		child.bound, child.before = max(n.bound, b.bounds[direction]), result.Bound
	}
	if b.gains[0] < b.gains[1] {
		slices.Reverse(children)
	}
	return children
}

func (w *worker) children(n *node, column int, value float64, basis *lp.Basis) []*node {
	floor := math.Floor(value)
	children := make([]*node, 2)
	for direction, c := range []change{{column, w.lower[column], floor}, {column, floor + 1, w.upper[column]}} {
		children[direction] = &node{
			parent: n, changes: []change{c}, bound: n.bound, before: n.bound, depth: n.depth + 1, basis: basis,
			branch: column, direction: direction, distance: math.Abs(floor + float64(direction) - value),
		}
	}
	return children
}

// splitBlindly handles a node whose LP gave no usable answer. It is never
// pruned: it is split on any free variable or, with none left, checked as the point that it is.
func (w *worker) splitBlindly(n *node) []*node {
	column := -1
	for j := range w.lower {
		if w.lower[j] < w.upper[j] && (column < 0 || w.model.Priority[j] > w.model.Priority[column]) {
			column = j
		}
	}
	if column >= 0 {
		return w.children(n, column, math.Floor((w.lower[column]+w.upper[column])/2)+0.5, nil)
	}
	if w.original.satisfiedBy(w.lower) && !w.offer(w.lower) {
		w.locked(func() { w.doubt = min(w.doubt, n.bound) })
	}
	return nil
}
