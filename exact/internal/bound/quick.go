// Package bound proves that no valid plan costs less than some amount, on a network of any size.
package bound

import (
	"context"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/problem"
)

// Quick returns a lower bound in closed form, in a moment at any size.
func Quick(ctx context.Context, p *problem.Problem) float64 {
	bound := byPurchase(ctx, p)
	if p.Greenfield() == nil {
		return bound
	}
	return max(bound, sum(closedForm(ctx, p.Greenfield()), price.Rent(p)))
}

// closedForm is Quick with no rent and nothing installed.
func closedForm(ctx context.Context, p *problem.Problem) float64 {
	if len(p.Demands) == 0 {
		return 0
	}
	if p.Rules.Mixed {
		return closedForm(ctx, p.Doubled())
	}
	if p.Unprotects {
		first, second, add := split(p)
		return combine(closedForm(ctx, first), closedForm(ctx, second), add)
	}
	const perTerm, termsPerFlow = 4e-16, 64 // room for the rounding of sums whose terms do not cancel
	byTraffic := splitPrices
	if p.Optical() {
		byTraffic = perGbps
	}
	return max(byTraffic(ctx, p), counting(p)) * (1 - perTerm*float64(termsPerFlow+2*len(p.Demands)))
}

// sum adds two bounds, with room for its own rounding and for that of the second.
func sum(bound, more float64) float64 {
	if more == 0 {
		return bound
	}
	return (bound + more) * (1 - 1e-11)
}
