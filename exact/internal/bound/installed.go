package bound

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// byPurchase is the cost of what is installed, and the least that a plan adds to it.
// It buys a lightpath or, if it does not, pays for the transit over the installed ones.
func byPurchase(ctx context.Context, p *problem.Problem) float64 {
	if len(p.Instance.Installed) == 0 {
		return 0
	}
	cheapest := p.Unit.Lightpath
	if p.Optical() {
		cheapest = math.Inf(1)
		for _, r := range p.AllRates {
			cheapest = min(cheapest, r.EndsPrice())
		}
	}
	lacking := lackingLightpaths(p)
	if lacking > 0 {
		return sum(p.Sunk, cheapest*float64(lacking))
	}
	return sum(p.Sunk, min(cheapest, leastTransit(ctx, p, cheapest)))
}

// lackingLightpaths counts those that must be bought because routers have too few for their own traffic.
func lackingLightpaths(p *problem.Problem) int {
	greenfield := p.Greenfield()
	if greenfield == nil {
		return 0
	}
	lacks := greenfield.FewestEnds()
	for _, l := range p.Installed {
		a, b := l.Ends()
		copies := 1 + min(1, len(l.Backup.Edges))
		lacks[a] -= copies
		lacks[b] -= copies
	}
	ends := 0
	for _, count := range lacks {
		ends += max(0, count)
	}
	return (ends + 1) / 2
}

// leastTransit is the price of the fewest hops over the installed lightpaths, or +Inf if some demand
// has no way there. It stops at enough. The sources that it reaches before ctx ends still give a bound.
func leastTransit(ctx context.Context, p *problem.Problem, enough float64) (total float64) {
	edges := make([][2]int, len(p.Installed))
	for k, l := range p.Installed {
		edges[k][0], edges[k][1] = l.Ends()
	}
	logical := graphs.New(p.Nodes(), edges)
	for _, demands := range group.By(p.Demands, func(d problem.Demand) int { return d.A }) {
		if total >= enough || ctx.Err() != nil {
			break
		}
		hops, pairHops := logical.Hops(demands[0].A), logical.PairHops(demands[0].A)
		for _, d := range demands {
			routers := hops[d.B] - 1
			if !d.Unprotected && p.Rules.ProtectsLSP(hops[d.B]) {
				routers = pairHops[d.B] - 2
			}
			if routers < 0 {
				return math.Inf(1)
			}
			total += p.Unit.Total(d.Gbps*float64(routers), 0, 0)
		}
	}
	return total
}
