package mip

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/exact/internal/lp"
)

// improve looks for a better solution near the best one, or for a first one below n.
func (w *worker) improve(ctx context.Context, n *node) {
	var best []float64
	w.locked(func() { best = w.result.X })
	if n.basis != nil {
		w.engine.Restore(n.basis)
	}
	if best == nil {
		w.dive(ctx, n, nil)
		return
	}
	// Relaxation-induced neighbourhood (Danna, Rothberg and Le Pape, 2005): fix
	// most of what the best solution and the node's LP agree on.
	result, alive := w.relax(ctx, &node{parent: n, bound: n.bound, depth: 1})
	if !alive || result.Status != lp.Optimal {
		return
	}
	var fixed []change
	share := 0.75 + 0.25*w.rng.Float64()
	for j, x := range result.X {
		if math.Abs(x-best[j]) < 1e-3 && w.model.Lower[j] < w.model.Upper[j] && w.rng.Float64() < share {
			fixed = append(fixed, change{j, best[j], best[j]})
		}
	}
	w.dive(ctx, nil, fixed)
}

// dive rounds variables one after another, and backs up a few times when that
// fails. It only finds solutions: its nodes are no part of the tree.
func (w *worker) dive(ctx context.Context, from *node, fixed []change) {
	before := w.solves
	defer func() { w.diving, w.solves = w.diving+w.solves-before, before }()
	stack := []*node{{parent: from, changes: fixed, bound: math.Inf(-1), depth: 1}}
	for retreats := 0; len(stack) > 0 && retreats < 30 && ctx.Err() == nil; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		result, alive := w.relax(ctx, n)
		if !alive || result.Status != lp.Optimal || integral(result.X) {
			retreats++
			continue
		}
		column, up := w.easiest(result.X)
		children := w.children(n, column, result.X[column], nil)
		if !up {
			children[0], children[1] = children[1], children[0]
		}
		stack = append(stack, children...)
	}
}

// easiest returns the fractional variable that is nearest to being rounded. It
// leans to rounding up, which in a design problem keeps the rest feasible.
func (w *worker) easiest(x []float64) (column int, up bool) {
	best := math.Inf(1)
	for j, value := range x {
		if fraction(value) <= integrality {
			continue
		}
		above := value - math.Floor(value)
		if score := min(1-above, 4*above+0.3) + 0.1*w.rng.Float64() - 2*float64(min(w.model.Priority[j], DivePriority)); score < best {
			column, up, best = j, 1-above < 4*above+0.3, score
		}
	}
	return column, up
}

// DivePriority is the priority above which dives see no difference.
const DivePriority = 2
