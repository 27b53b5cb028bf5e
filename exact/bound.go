package exact

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// tariff holds, for one role, prices that no lightpath of a valid plan undercuts,
// whatever the limits and the risk groups.
type tariff struct {
	p     *problem.Problem
	fixed float64
	// perHop is 0 where wavelengths may be free: spare ones in a pool.
	perHop float64
	// paired is set where a dedicated protection lightpath's hops are paid for too.
	paired bool
	// elastic is set where capacity is shared, so any number of LSPs may fit.
	elastic bool
}

// exactPairsUpTo is the most nodes for which bounds use the true lengths of disjoint pairs.
const exactPairsUpTo = 600

func newTariff(p *problem.Problem, r role) tariff {
	t := tariff{p: p, fixed: float64(p.Copies(r)) * p.Unit.Lightpath, perHop: p.Unit.Wavelength, paired: p.Protected(r) && !p.Shared, elastic: r == spare && p.Shared}
	if r == spare && p.Rules.Pool {
		t.perHop = 0
	}
	return t
}

// pairHops bounds the links in two paths between connected nodes that are as disjoint as the policy demands.
func pairHops(p *problem.Problem, a, b int) float64 {
	if p.Nodes() <= exactPairsUpTo && p.PairHops(a)[b] > 0 {
		return float64(p.PairHops(a)[b])
	}
	return 2 * float64(p.Hops(a)[b])
}

// span is the price of a lightpath's wavelengths, or +Inf if there can be none.
func (t tariff) span(a, b int) float64 {
	switch hops := t.p.Hops(a)[b]; {
	case hops < 0:
		return math.Inf(1)
	case t.paired:
		return t.perHop * pairHops(t.p, a, b)
	default:
		return t.perHop * float64(hops)
	}
}

// chainSpan returns a function for the least span of a chain of lightpaths. A
// chain of disjoint pairs can be shorter than one pair. If ctx ends, it falls back on twice the distance.
func (t tariff) chainSpan(ctx context.Context) func(a, b int) float64 {
	n := t.p.Nodes()
	if !t.paired || n > exactPairsUpTo {
		return t.span
	}
	twice := func(a, b int) float64 { return 2 * t.perHop * float64(t.p.Hops(a)[b]) }
	table := make([]float64, n*n)
	for i := range table {
		if i%n == 0 && ctx.Err() != nil {
			return twice
		}
		table[i] = t.span(i/n, i%n)
	}
	for via := range n {
		if ctx.Err() != nil {
			return twice
		}
		for a := range n {
			row, first := table[a*n:a*n+a], table[max(a, via)*n+min(a, via)]
			for b := range row {
				if through := first + table[via*n+b]; through < row[b] {
					row[b], table[b*n+a] = through, through
				}
			}
		}
	}
	return func(a, b int) float64 { return table[a*n+b] }
}

// usable returns the most that a lightpath can hold: C rounded down to the
// greatest common divisor of the LSPs, which it returns too.
func usable(p *problem.Problem) (capacity, grain load.Units) {
	for _, d := range p.Demands {
		for rest := d.Bandwidth; rest != 0; {
			grain, rest = rest, grain%rest
		}
	}
	return p.Capacity / grain * grain, grain
}

// mirrored reports whether the spare layer has the same prices and traffic as the working one.
func mirrored(p *problem.Problem) bool { return p.Rules.ProtectsLSP(1) && !p.Shared }

// QuickBound returns a lower bound in closed form, in a moment at any size.
//
// It splits each lightpath's price in two. Every LSP pays for the capacity that
// it takes, at a fraction of the price; the rest falls on the traffic between the
// lightpath's own ends, which can avoid it only by a second hop. Every choice of
// fractions gives a bound, and it takes the best of a few.
func QuickBound(ctx context.Context, p *problem.Problem) float64 {
	if len(p.Demands) == 0 {
		return 0
	}
	capacity, _ := usable(p)
	own, other := newTariff(p, working), newTariff(p, spare)
	ownChain := own.chainSpan(ctx)
	otherChain := ownChain
	if !other.paired {
		otherChain = other.span
	}
	type flow struct{ volume, span, chain, secondHop, detour float64 } // volume is in lightpaths
	var flows []flow
	for _, demands := range groupBy(p.Demands, func(d problem.Demand) [2]int { return [2]int{min(d.A, d.B), max(d.A, d.B)} }) {
		if len(flows)%32 == 31 && ctx.Err() != nil {
			break // the pairs so far still give a bound
		}
		a, b := demands[0].A, demands[0].B
		f := flow{span: own.span(a, b), chain: ownChain(a, b), secondHop: math.Inf(1)}
		for _, d := range demands {
			share := float64(d.Bandwidth) / float64(capacity)
			f.volume, f.secondHop = f.volume+share, min(f.secondHop, p.Unit.Total(d.Gbps, 0, 0)/share)
		}
		if mirrored(p) {
			f.detour = own.perHop*pairHops(p, a, b)/2 - f.span
		} else if p.Rules.Survivable() && !other.elastic {
			f.secondHop += other.fixed + otherChain(a, b)
		}
		flows = append(flows, f)
	}
	best := 0.0
	for _, onFixed := range []float64{0.25, 0.5, 0.7, 0.85, 1} {
		for _, onSpan := range []float64{0.25, 0.5, 0.7, 0.85, 0.93, 1} {
			total := 0.0
			for _, f := range flows {
				premium, extra := (1-onFixed)*own.fixed+f.span-onSpan*f.chain, onFixed*own.fixed+f.secondHop
				whole, part := math.Modf(f.volume)
				total += f.volume*(onFixed*own.fixed+onSpan*(f.chain+f.detour)) + whole*min(premium, extra) + min(premium, part*extra)
			}
			best = max(best, total)
		}
	}
	if mirrored(p) {
		best *= 2
	}
	const perTerm, termsPerFlow = 4e-16, 64 // room for the rounding of sums whose terms do not cancel
	return max(best, countingBound(p)) * (1 - perTerm*float64(termsPerFlow+2*len(p.Demands)))
}

// countingBound serves where LSPs are too small to fill lightpaths. There must
// still be enough to join the ends of all demands, and to hold each router's traffic.
func countingBound(p *problem.Problem) float64 {
	tree, joins, ends := make([]int, p.Nodes()), 0, 0
	for v, need := range p.AtNodes() {
		tree[v], ends = v, ends+need
	}
	root := func(v int) int {
		for tree[v] != v {
			tree[v] = tree[tree[v]]
			v = tree[v]
		}
		return v
	}
	for _, d := range p.Demands {
		from, to := root(d.A), root(d.B)
		if from != to {
			tree[from] = to
			joins++
		}
	}
	own := newTariff(p, working)
	cheapest := own.fixed + own.perHop
	if own.paired {
		cheapest += own.perHop
	}
	bound := cheapest * float64(max(joins, (ends+1)/2))
	if p.Rules.ProtectsLSP(1) {
		bound += cheapest * float64(joins)
	}
	return bound
}
