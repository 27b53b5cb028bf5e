package topology

import (
	"context"

	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/internal/problem"
)

// rental is the plans that rent some links and do without some others. The tree decides all links before it counts lightpaths,
// since each choice changes the paths, and so has a relaxation of its own. Where nothing is for rent there is one rental.
type rental struct {
	problem *problem.Problem
	root    *relax.Relaxation
	sums    []sum
	costs   []pseudoCost // per sum
}

// newRental returns nil if it has no relaxation.
func newRental(ctx context.Context, p *problem.Problem) *rental {
	// Under a pool, footprints hardly raise the bound. They rule out topologies, which only a small problem comes to.
	const fewLSPs = 50
	footprints := relax.HasFootprints(p) && (!p.Rules.Pool || len(p.Demands) <= fewLSPs)
	root := relax.New(ctx, p, relax.Detail{Footprints: footprints, Rates: true, Branchable: true})
	if root == nil {
		return nil
	}
	sums := listSums(root, p.Nodes())
	return &rental{p, root, sums, make([]pseudoCost, len(sums))}
}

// firstNode returns the one without branches.
func (r *rental) firstNode(bound float64) *node {
	return &node{rental: r, symmetric: relax.Symmetric(r.problem), bound: max(bound, r.root.Bound()), relaxation: r.root.Clone()}
}

// splitByRent returns the nodes that rent a link, and that do without it.
func (w *worker) splitByRent(ctx context.Context, parent *node, link int) (children []*node) {
	const rootRounds = 40
	for _, p := range []*problem.Problem{parent.problem.Renting(link), parent.problem.Without(link)} {
		if p == nil {
			continue
		}
		r := newRental(ctx, p)
		if r == nil { // ctx has ended
			return []*node{parent}
		}
		first := &node{rental: r, bound: parent.bound, relaxation: r.root}
		w.solve(ctx, first, rootRounds)
		children = append(children, r.firstNode(first.bound))
	}
	return children
}
