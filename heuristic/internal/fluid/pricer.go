package fluid

import (
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/load"
)

// pricer prices lightpaths for one LSP.
type pricer struct {
	client  plan.Client
	charge  *plan.Charge
	shared  bool
	share   float64 // of a typical lightpath
	transit float64
	// leastGrowth is a factor on its marginal charge that the LSP pays on any lightpath.
	leastGrowth float64
	// rates has one for each rate, or one for all lightpaths.
	rates []rateCost
}

type rateCost struct {
	capacity load.Units
	// growth is the factor on a lightpath's marginal charge.
	growth float64
}

// pricerFor returns a pricer that is valid until its next call.
func (f *routeFinder) pricerFor(d *plan.LSP, r plan.Role) pricer {
	pl := f.plan
	share := float64(d.Bandwidth) / float64(pl.Capacity())
	f.rates = f.rates[:0]
	for _, rate := range pl.Problem.AllRates {
		size := float64(rate.Capacity) / float64(pl.Capacity())
		f.rates = append(f.rates, rateCost{rate.Capacity, size * pl.Charge().Growth(min(2, share/size))})
	}
	if len(f.rates) == 0 {
		f.rates = append(f.rates, rateCost{pl.Capacity(), pl.Charge().Growth(share)})
	}
	p := pricer{client: plan.Client{LSP: d, Role: r}, charge: pl.Charge(), shared: pl.SharesCapacity(r), share: share, transit: pl.TransitPrice(d.Bandwidth), rates: f.rates}
	if !p.shared && len(p.rates) == 1 {
		p.leastGrowth = p.rates[0].growth
	}
	return p
}

// on returns what the objective rises by if the LSP joins a lightpath, with one transit router.
func (f *pricer) on(a *plan.Arc) float64 {
	const steep = 0.1 // the part of its price from which a higher rate may be cheaper than the charge
	rate := &f.rates[a.Rate]
	more, growth := f.client.Bandwidth, rate.growth
	if f.shared {
		more = max(0, more+a.Residual-a.Lightpath.ResidualFor(f.client))
		growth *= float64(more) / float64(f.client.Bandwidth)
	}
	arcCost := f.transit + float64(a.Marginal)*growth
	if a.Residual < more {
		arcCost += f.charge.Overloading(a, more, rate.capacity)
	}
	if len(f.rates) > 1 && arcCost > steep*float64(a.Price) {
		arcCost = min(arcCost, f.transit+a.Lightpath.Upgrade()+f.share*a.Lightpath.UnitPrice)
	}
	if !a.Lit && !a.Lightpath.Prepaid() {
		arcCost += float64(a.Price) - a.Lightpath.Sunk()
	}
	return arcCost
}
