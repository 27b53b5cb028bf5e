package bound

import (
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// perGbps is the closed form with optics. Every LSP pays for its share of full lightpaths: for the ends of
// one, and along its shortest path for slots and for channels. It pays for a whole channel, or for each by the share of its reach that a link takes.
// The sources that it reaches before ctx ends still give a bound.
func perGbps(ctx context.Context, p *problem.Problem) float64 {
	best := 0.0
	for _, byReach := range []float64{0, 0.5, 1} {
		ends, links := unitPrices(p, byReach)
		total := 0.0
		for i, demands := range group.By(p.Demands, func(d problem.Demand) int { return d.A }) {
			if i%32 == 31 && ctx.Err() != nil {
				break
			}
			distances := p.Graph.Distances(demands[0].A, links)
			for _, d := range demands {
				total += p.Gbps(d.Bandwidth) * (ends + distances[d.B])
			}
		}
		best = max(best, total)
	}
	if price.Symmetric(p) {
		return 2 * best
	}
	return float64(p.Copies(problem.Working)) * best
}

// unitPrices returns the least that a Gbps pays for the ends of a lightpath and for each link, if a part of a channel's price goes by its reach.
func unitPrices(p *problem.Problem, byReach float64) (ends float64, links []float64) {
	ends, links = math.Inf(1), slices.Repeat([]float64{math.Inf(1)}, p.Links())
	for _, r := range p.Rates {
		capacity, reached := p.Gbps(r.Capacity), p.Reached(r)
		if len(reached) > 0 {
			ends = min(ends, (r.LightpathPrice()+(1-byReach)*r.ChannelPrice())/capacity)
		}
		for _, e := range reached {
			links[e] = min(links[e], (p.SlotPrice(r, e)+byReach*r.ChannelPrice()*price.ReachShare(p, r, e))/capacity)
		}
	}
	return ends, links
}
