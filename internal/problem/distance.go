package problem

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/otnplan/otnplan/graphs"
)

// Tables are filled on first use. Two goroutines may both fill an entry; they
// store equal values, so results never depend on timing.

func row(slot *atomic.Pointer[[]int16], fill func(int) []int, v int) []int16 {
	wide := fill(v)
	narrow := make([]int16, len(wide))
	for i, x := range wide {
		narrow[i] = int16(x)
	}
	slot.Store(&narrow)
	return narrow
}

// Hops returns each node's distance in links from v, or -1 where there is no path.
func (p *Problem) Hops(v int) []int16 {
	if r := p.hops[v].Load(); r != nil {
		return *r
	}
	return row(&p.hops[v], p.Graph.Hops, v)
}

// PairHops returns for each node the links in a shortest disjoint pair from v,
// risk groups aside, or -1 where there is none.
func (p *Problem) PairHops(v int) []int16 {
	if r := p.pairHops[v].Load(); r != nil {
		return *r
	}
	return row(&p.pairHops[v], p.Graph.PairHops, v)
}

// Distances returns each node's distance in km from v, or +Inf where there is no path.
func (p *Problem) Distances(v int) []float64 {
	if p.distances[v].Load() == nil {
		p.distances[v].Store(new(p.Graph.Distances(v, p.Km)))
	}
	return *p.distances[v].Load()
}

// Length returns that of a path, in km.
func (p *Problem) Length(path graphs.Path) (km float64) {
	for _, e := range path.Edges {
		km += p.Km[e]
	}
	return km
}

// Pair is two paths between the same nodes, as disjoint as the policy demands.
type Pair struct {
	// Found is false if there are no such paths, or the search for them gave up.
	Found bool
	// Paths run from the lower node to the higher, the shorter first.
	Paths [2]graphs.Path
	// Waived lists the elements that two paths may share under best effort.
	Waived []int

	// tangled is set if every two paths share a risk group, although nothing separates the ends.
	tangled  bool
	blocking []int // the groups that rule a pair out
}

// The most steps of the search for a pair: one that is merely of use, and one that an LSP depends on.
const (
	pairSteps  = 200
	proofSteps = 1 << 20
)

// Pair returns the pair between a and b. Without risk groups it is a shortest one: in km with optics or limits on delay, else in links.
// Where links are for rent, and delay does not matter, it is the cheapest to rent.
func (p *Problem) Pair(a, b int) *Pair {
	pair, _ := p.pair(p.lifetime, a, b, pairSteps)
	return pair
}

// Waived returns the elements besides a and b that two paths between them may share.
func (p *Problem) Waived(a, b int) []int {
	if !p.Policy.BestEffort {
		return nil
	}
	if p.HasGroups() {
		return p.Pair(a, b).Waived
	}
	slot := p.separated.slot(a, b)
	if slot.Load() == nil {
		slot.Store(&Pair{Waived: p.separators(a, b)})
	}
	return slot.Load().Waived
}

// separators returns the cut nodes and bridges between a and b, as elements.
func (p *Problem) separators(a, b int) []int {
	elements, edges := p.Graph.Separators(a, b)
	for _, e := range edges {
		elements = append(elements, p.LinkElement(e))
	}
	return elements
}

// pairTable has a slot for each pair of nodes.
type pairTable []atomic.Pointer[[]atomic.Pointer[Pair]]

func (t pairTable) slot(a, b int) *atomic.Pointer[Pair] {
	a, b = min(a, b), max(a, b)
	if t[a].Load() == nil {
		t[a].CompareAndSwap(nil, new(make([]atomic.Pointer[Pair], len(t)-a)))
	}
	return &(*t[a].Load())[b-a]
}

func (p *Problem) pair(ctx context.Context, a, b, steps int) (*Pair, error) {
	slot := p.pairs.slot(a, b)
	if pair := slot.Load(); pair != nil {
		return pair, nil
	}
	pair, err := p.findPair(ctx, min(a, b), max(a, b), steps)
	slot.Store(pair)
	return pair, err
}

func (p *Problem) findPair(ctx context.Context, a, b, steps int) (*Pair, error) {
	pair := &Pair{Waived: p.separators(a, b)}
	if len(pair.Waived) > 0 && !p.Policy.BestEffort {
		return &Pair{}, nil
	}
	switch {
	case p.HasGroups():
	case p.Rents && !p.Timed:
		pair.Paths, pair.Found = p.Graph.LightestPair(a, b, p.linkWeights)
		return pair, nil
	case p.Optical() || p.Timed:
		pair.Paths, pair.Found = p.Graph.LightestPair(a, b, p.Km)
		return pair, nil
	default:
		pair.Paths, pair.Found = p.Graph.DisjointPair(a, b)
		return pair, nil
	}
	waived := p.Graph.SeparatingGroups(a, b, p.GroupsOf)
	if len(waived) > 0 && !p.Policy.BestEffort {
		return &Pair{}, nil
	}
	found, err := p.Graph.GroupDisjointPair(ctx, a, b, p.GroupsOf, waived, steps)
	pair.tangled = err == nil && !found.Found && len(pair.Waived)+len(waived) == 0
	if err == nil && !found.Found && p.Policy.BestEffort {
		found, waived = p.untangle(ctx, a, b, waived)
	}
	pair.Found, pair.Paths, pair.blocking = found.Found, found.Paths, found.Blocking
	for _, k := range waived {
		pair.Waived = append(pair.Waived, p.GroupElement(k))
	}
	return pair, err
}

// untangle serves ends that no group separates although every two paths share
// one. It starts from the groups that a plain pair shares, and gives up each
// that it can do without.
func (p *Problem) untangle(ctx context.Context, a, b int, separating []int) (graphs.GroupedPair, []int) {
	var best graphs.GroupedPair
	best.Paths, best.Found = p.Graph.DisjointPair(a, b)
	other := p.Touches(nil, best.Paths[1])
	var waived []int
	for _, x := range p.Touches(nil, best.Paths[0]) {
		if x >= p.GroupElement(0) && slices.Contains(other, x) {
			waived = append(waived, x-p.GroupElement(0))
		}
	}
	for i := len(waived) - 1; i >= 0; i-- {
		if slices.Contains(separating, waived[i]) {
			continue
		}
		fewer := slices.Delete(slices.Clone(waived), i, i+1)
		if found, _ := p.Graph.GroupDisjointPair(ctx, a, b, p.GroupsOf, fewer, pairSteps); found.Found {
			best, waived = found, fewer
		}
	}
	return best, waived
}
