package exchange

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// downsize is the move that takes enough LSPs off a lightpath to light it at a lower rate.
// Of a few lightpaths it takes the one that saves most for what it sheds.
func (a *Annealer) downsize() bool {
	var best *plan.Lightpath
	least := math.Inf(1)
	for range a.tuning.Samples {
		l := a.anyLightpath()
		overhang, saving := l.Overhang()
		if saving > 0 && float64(overhang)/saving < least {
			best, least = l, float64(overhang)/saving
		}
	}
	if best == nil {
		return a.closeLightpath()
	}
	price := best.Price
	for tries := 2 * len(best.Clients()); tries > 0 && best.Lit() && best.Price >= price; tries-- {
		c := best.Clients()[a.rng.IntN(len(best.Clients()))]
		a.groomer.Remove(c.LSP, c.Role)
	}
	return true
}
