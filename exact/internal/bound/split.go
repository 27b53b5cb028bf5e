package bound

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// pairTraffic is the traffic between two nodes, with what it must pay per lightpath of its volume.
type pairTraffic struct {
	volume    float64 // in lightpaths
	direct    float64 // for the wavelengths of one lightpath
	chain     float64 // for those of a chain of lightpaths
	secondHop float64 // for transit, and for the protection route that comes with it
	detour    float64 // for the length that disjoint routes add
}

// splitPrices splits each lightpath's price in two. Every LSP pays for the capacity
// that it takes, at a fraction of the price; the rest falls on the traffic between the
// lightpath's own ends, which can avoid it only by a second hop. Every choice of
// fractions gives a bound, and it takes the best of a few.
func splitPrices(ctx context.Context, p *problem.Problem) float64 {
	pairs := trafficByPair(ctx, p)
	interfaces := price.Of(p, problem.Working).Interfaces
	best := 0.0
	for _, ofInterfaces := range []float64{0.25, 0.5, 0.7, 0.85, 1} {
		for _, ofWavelengths := range []float64{0.25, 0.5, 0.7, 0.85, 0.93, 1} {
			total := 0.0
			for _, t := range pairs {
				rest := (1-ofInterfaces)*interfaces + t.direct - ofWavelengths*t.chain
				escape := ofInterfaces*interfaces + t.secondHop
				whole, part := math.Modf(t.volume)
				total += t.volume * (ofInterfaces*interfaces + ofWavelengths*(t.chain+t.detour))
				total += whole*min(rest, escape) + min(rest, part*escape)
			}
			best = max(best, total)
		}
	}
	if price.Symmetric(p) {
		return 2 * best
	}
	return best
}

// trafficByPair returns the pairs that it reaches before ctx ends. They still give a bound.
func trafficByPair(ctx context.Context, p *problem.Problem) []pairTraffic {
	capacity, _ := price.Usable(p)
	working, spare := price.Of(p, problem.Working), price.Of(p, problem.Spare)
	workingChain := chainPrices(ctx, p, working)
	spareChain := workingChain
	if !spare.Paired {
		spareChain = spare.Wavelengths
	}
	var pairs []pairTraffic
	for _, demands := range group.By(p.Demands, func(d problem.Demand) [2]int { return [2]int{min(d.A, d.B), max(d.A, d.B)} }) {
		if len(pairs)%32 == 31 && ctx.Err() != nil {
			break
		}
		a, b := demands[0].A, demands[0].B
		t := pairTraffic{direct: working.Wavelengths(a, b), chain: workingChain(a, b), secondHop: math.Inf(1)}
		for _, d := range demands {
			share := float64(d.Bandwidth) / float64(capacity)
			t.volume += share
			t.secondHop = min(t.secondHop, p.Unit.Total(d.Gbps, 0, 0)/share)
		}
		if price.Symmetric(p) {
			t.detour = working.PerHop*price.PairHops(p, a, b)/2 - t.direct
		} else if p.Rules.Survivable() && !spare.Uncapacitated {
			t.secondHop += spare.Interfaces + spareChain(a, b)
		}
		pairs = append(pairs, t)
	}
	return pairs
}

// chainPrices returns a function for the least price of the wavelengths of a chain of lightpaths.
// A chain of disjoint pairs can be shorter than one pair. If ctx ends, it falls back on twice the distance.
func chainPrices(ctx context.Context, p *problem.Problem, least price.Least) func(a, b int) float64 {
	n := p.Nodes()
	if !least.Paired || n > price.ExactPairsUpTo {
		return least.Wavelengths
	}
	twice := func(a, b int) float64 { return 2 * least.PerHop * float64(p.Hops(a)[b]) }
	table := make([]float64, n*n)
	for i := range table {
		if i%n == 0 && ctx.Err() != nil {
			return twice
		}
		table[i] = least.Wavelengths(i/n, i%n)
	}
	if !price.Chain(ctx, table, n) {
		return twice
	}
	return func(a, b int) float64 { return table[a*n+b] }
}
