package topology

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/internal/problem"
)

// node is the plans that keep some branches.
type node struct {
	*rental
	branches []branch
	// symmetric is set while the branches treat both layers alike.
	symmetric bool
	bound     float64
	// relaxation is nil if it was dropped to save memory.
	relaxation *relax.Relaxation
	size       int
}

// worker splits nodes with a solver of its own.
type worker struct {
	*tree
	solver *relax.Solver
	// serves is the rental that the solver was made for.
	serves *rental
}

// A node gets at least a few rounds of the relaxation's solver, and more if it starts far from its optimum.
const (
	warmRounds = 6
	coldRounds = 16
)

// solve improves a node's relaxation until it is pruned, or is not likely to be.
func (w *worker) solve(ctx context.Context, n *node, leastRounds int) {
	const steps, moreRounds, cutEvery = 25, 12, 3
	const promising = 0.15 // of the distance to the cutoff, gained in two rounds
	if w.serves != n.rental {
		w.solver, w.serves = relax.NewSolver(n.root, 1), n.rental
	}
	w.solver.Load(n.relaxation)
	var earlier [2]float64
	for round := 1; round <= leastRounds+moreRounds && ctx.Err() == nil; round++ {
		proved := w.solver.Improve(ctx, steps, round%cutEvery == 2)
		n.bound = max(n.bound, n.relaxation.Bound())
		missing := w.cutoff() - n.bound
		if missing <= 0 || (round >= leastRounds && proved-earlier[0] < promising*missing) {
			break
		}
		earlier = [2]float64{earlier[1], proved}
	}
	n.relaxation = n.relaxation.Clone() // a copy has no room to spare, and may wait long
	n.size = n.relaxation.Size()
}

// child returns a solved node with one more branch.
func (w *worker) child(ctx context.Context, parent *node, b branch) *node {
	n := &node{rental: parent.rental, branches: append(slices.Clip(parent.branches), b), bound: parent.bound, relaxation: parent.relaxation.Clone()}
	n.symmetric = parent.symmetric && b.lower == 0
	if n.symmetric {
		// Orbital branching: a plan with more in the other layer has its mirror image in the sibling.
		n.branches = append(n.branches, branch{n.twin(b.sum), b.span})
	}
	if !restrict(n.relaxation, n.sums, n.branches, len(parent.branches)) {
		n.bound = math.Inf(1)
		return n
	}
	w.solve(ctx, n, warmRounds)
	return n
}

// twin returns the same sum in the other layer.
func (r *rental) twin(sum int) int { return (sum + len(r.sums)/2) % len(r.sums) }

// candidate is a sum to split between floor and floor+1.
type candidate struct {
	sum      int
	floor    int32
	distance [2]float64 // of its value, down and up
	score    float64
	reliable bool
}

// expand returns a node's children.
func (w *worker) expand(ctx context.Context, n *node) []*node {
	if n.relaxation == nil {
		n.relaxation = n.root.Clone()
		restrict(n.relaxation, n.sums, n.branches, 0)
		w.solve(ctx, n, coldRounds)
	}
	if n.bound >= w.cutoff() {
		return nil
	}
	link := n.problem.UndecidedRent()
	if link >= 0 {
		return w.splitByRent(ctx, n, link)
	}
	candidates := w.fractional(n)
	if len(candidates) == 0 {
		return w.settle(ctx, n)
	}
	return w.bestSplit(ctx, n, candidates)
}

// bestSplit is reliability branching: it tries the first candidate, and a few others near the root or if they have no history.
func (w *worker) bestSplit(ctx context.Context, n *node, candidates []candidate) []*node {
	const lookAhead, shallow = 4, 3
	var best []*node
	bestScore := -1.0
	for i, c := range candidates[:min(len(candidates), lookAhead)] {
		if c.reliable && i > 0 && len(n.branches) >= shallow {
			continue
		}
		children := w.split(ctx, n, c)
		var gains [2]float64
		for side, child := range children {
			gains[side] = min(child.bound, w.cutoff()) - n.bound
			w.learn(n.rental, c.sum, side, gains[side]/c.distance[side])
		}
		if max(children[0].bound, children[1].bound) >= w.cutoff() || ctx.Err() != nil {
			return children
		}
		score := w.score(&n.sums[c.sum], gains)
		if score > bestScore {
			best, bestScore = children, score
		}
	}
	return best
}

func (w *worker) split(ctx context.Context, n *node, c candidate) []*node {
	return []*node{
		w.child(ctx, n, branch{c.sum, span{0, c.floor}}),
		w.child(ctx, n, branch{c.sum, span{c.floor + 1, relax.Unlimited}}),
	}
}

// rangeOf returns what a node's branches and pairs allow a sum.
func (n *node) rangeOf(sum int) span {
	s := n.sums[sum].implied(n.relaxation)
	for _, b := range n.branches {
		if b.sum == sum {
			s = span{max(s.lower, b.lower), min(s.upper, b.upper)}
		}
	}
	return s
}

// fractional lists the sums whose values are clearly not whole, the most promising first.
func (w *worker) fractional(n *node) []candidate {
	const clearly = 0.08
	var list []candidate
	for i := range n.sums {
		value := n.sums[i].value(n.relaxation)
		floor, above := math.Modf(value)
		if min(above, 1-above) < clearly {
			continue
		}
		allowed := n.rangeOf(i)
		c := candidate{sum: i, floor: int32(floor), distance: [2]float64{above, 1 - above}}
		if c.floor >= allowed.lower && c.floor < allowed.upper {
			list = append(list, c)
		}
	}
	w.rate(n.rental, list)
	slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	return list
}

// settle handles a node whose solution is a topology. It splits off all others, one sum at a time, and then completes it.
func (w *worker) settle(ctx context.Context, n *node) []*node {
	for i := len(n.sums) - 1; i >= 0; i-- {
		value, allowed := int32(math.Round(n.sums[i].value(n.relaxation))), n.rangeOf(i)
		if n.sums[i].size == 0 && n.sums[i].kind == onePair && allowed.lower < value {
			return w.split(ctx, n, candidate{sum: i, floor: value - 1})
		}
	}
	for i := range n.sums {
		least := n.sums[i].implied(n.relaxation).lower
		if n.sums[i].size == 0 && n.rangeOf(i).upper > least && n.rangeOf(i).lower <= least {
			return w.split(ctx, n, candidate{sum: i, floor: least})
		}
	}
	w.solve(ctx, n, coldRounds)
	if n.bound < w.cutoff() {
		n.bound = max(n.bound, w.complete(ctx, topologyOf(n.relaxation)))
	}
	if n.bound < w.cutoff() {
		w.giveUp(n.bound)
	}
	return nil
}

func topologyOf(r *relax.Relaxation) problem.LogicalTopology {
	topology := problem.LogicalTopology{}
	for e, pair := range r.Pairs() {
		lightpaths, _ := r.Range(relax.Tally(e))
		if lightpaths > 0 {
			topology[pair.RouterPair] = lightpaths
		}
	}
	return topology
}

// complete asks for each topology once. Nodes that differ only in the sizes of their lightpaths have the same.
func (t *tree) complete(ctx context.Context, topology problem.LogicalTopology) (bound float64) {
	key, known := fmt.Sprint(topology), false
	t.locked(func() { bound, known = t.completed[key] })
	if !known {
		bound = t.Complete(ctx, topology)
		t.locked(func() { t.completed[key] = bound })
	}
	return bound
}
