package bound

import (
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/problem"
)

// split returns two problems that the closed forms can take, in place of one where only some demands are protected.
// The first is the working layer of all demands. Under single with dedicated capacity the second is the spare layer,
// and their bounds add up. Otherwise it is both layers of the protected demands, and the higher bound holds.
func split(p *problem.Problem) (first, second *problem.Problem, add bool) {
	add = price.Symmetric(p)
	return p.Relaxed(func(problem.Demand) bool { return true }, true), p.Relaxed(func(d problem.Demand) bool { return !d.Unprotected }, add), add
}

func combine(first, second float64, add bool) float64 {
	if add {
		return (first + second) * (1 - 4e-16)
	}
	return max(first, second)
}
