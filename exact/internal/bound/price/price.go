// Package price knows what no lightpath of a valid plan undercuts, whatever the limits and the risk groups.
package price

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Least holds the least prices of one role's lightpaths.
type Least struct {
	p *problem.Problem
	// Interfaces is the price of a lightpath's ends, with those of its protection lightpath.
	Interfaces float64
	// PerHop is the price of a wavelength, or 0 where it may be free: a spare one in a pool.
	PerHop float64
	// Paired is set where the hops of a dedicated protection lightpath are paid for too.
	Paired bool
	// Uncapacitated is set where capacity is shared, so that any number of LSPs may fit.
	Uncapacitated bool
}

// ExactPairsUpTo is the most nodes for which the true lengths of disjoint pairs are used.
const ExactPairsUpTo = 600

// Of returns the least prices of a role.
func Of(p *problem.Problem, r problem.Role) Least {
	l := Least{
		p:             p,
		Interfaces:    float64(p.Copies(r)) * p.Unit.Lightpath,
		PerHop:        p.Unit.Wavelength,
		Paired:        p.Protected(r) && !p.Shared,
		Uncapacitated: r == problem.Spare && p.Shared,
	}
	if r == problem.Spare && p.Rules.Pool {
		l.PerHop = 0
	}
	return l
}

// PairHops bounds the links in two paths between connected nodes that are as disjoint as the policy demands.
func PairHops(p *problem.Problem, a, b int) float64 {
	if p.Nodes() <= ExactPairsUpTo && p.PairHops(a)[b] > 0 {
		return float64(p.PairHops(a)[b])
	}
	return 2 * float64(p.Hops(a)[b])
}

// Wavelengths is the price of a lightpath's wavelengths, or +Inf if there can be none.
func (l Least) Wavelengths(a, b int) float64 {
	hops := l.p.Hops(a)[b]
	switch {
	case hops < 0:
		return math.Inf(1)
	case l.Paired:
		return l.PerHop * PairHops(l.p, a, b)
	default:
		return l.PerHop * float64(hops)
	}
}

// Usable returns the most that a lightpath can hold: C rounded down to the
// greatest common divisor of the LSPs, which it returns too. There must be an LSP.
func Usable(p *problem.Problem) (capacity, grain load.Units) {
	for _, d := range p.Demands {
		for rest := d.Bandwidth; rest != 0; {
			grain, rest = rest, grain%rest
		}
	}
	return p.Capacity / grain * grain, grain
}

// Symmetric reports whether the spare layer has the same prices and traffic as the working one.
func Symmetric(p *problem.Problem) bool { return p.Rules.ProtectsLSP(1) && !p.Shared }

// Chain lowers a symmetric table of the prices between n nodes to those of the
// cheapest chains (Floyd and Warshall). It reports false if ctx ended first.
func Chain(ctx context.Context, table []float64, n int) bool {
	for via := range n {
		if ctx.Err() != nil {
			return false
		}
		fromVia := table[via*n:][:n]
		for a, first := range fromVia {
			row := table[a*n:][:a]
			for b, second := range fromVia[:a] {
				if first+second < row[b] {
					row[b] = first + second
					table[b*n+a] = first + second
				}
			}
		}
	}
	return true
}
