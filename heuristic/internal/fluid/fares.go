package fluid

import (
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/internal/load"
)

// fares prices lightpaths for one LSP.
type fares struct {
	lsp     *plan.LSP
	charge  *plan.Charge
	shared  bool
	share   float64 // of a typical lightpath
	transit float64
	// rates has one for each rate, or one for all lightpaths.
	rates []rateFare
}

type rateFare struct {
	capacity load.Units
	// growth is the factor on a lightpath's marginal charge.
	growth float64
}

// faresFor returns fares that are valid until its next call.
func (f *routeFinder) faresFor(d *plan.LSP, r plan.Role) fares {
	pl := f.plan
	share := float64(d.Bandwidth) / float64(pl.Capacity())
	f.rates = f.rates[:0]
	for _, rate := range pl.Problem.Rates {
		size := float64(rate.Capacity) / float64(pl.Capacity())
		f.rates = append(f.rates, rateFare{rate.Capacity, size * pl.Charge().Growth(min(2, share/size))})
	}
	if len(f.rates) == 0 {
		f.rates = append(f.rates, rateFare{pl.Capacity(), pl.Charge().Growth(share)})
	}
	return fares{lsp: d, charge: pl.Charge(), shared: pl.SharesCapacity(r), share: share, transit: pl.TransitPrice(d.Bandwidth), rates: f.rates}
}

// on returns what the objective rises by if the LSP joins a lightpath, with one transit router.
func (f *fares) on(a *plan.Arc) float64 {
	const steep = 0.1 // the part of its price from which a higher rate may be cheaper than the charge
	rate := &f.rates[a.Rate]
	more, growth := f.lsp.Bandwidth, rate.growth
	if f.shared {
		more = max(0, more+a.Room-a.Lightpath.RoomFor(f.lsp))
		growth *= float64(more) / float64(f.lsp.Bandwidth)
	}
	fare := f.transit + float64(a.Marginal)*growth
	if a.Room < more {
		fare += f.charge.Overloading(a, more, rate.capacity)
	}
	if len(f.rates) > 1 && fare > steep*float64(a.Price) {
		fare = min(fare, f.transit+a.Lightpath.Upgrade()+f.share*a.Lightpath.UnitPrice)
	}
	if !a.Lit && !a.Lightpath.Prepaid() {
		fare += float64(a.Price)
	}
	return fare
}
