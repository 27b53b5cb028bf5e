package gsnr

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// Penalty returns the least in dB that keeps every channel of a rate working in the worst place of a band which is full of
// its own kind. That is how GNPy checks it. The rate must have a symbol rate, and the links the GSNR that Link gives them.
//
// The worst channel would take the links whose noise grows the most under that load, until it has no margin left. The
// penalty is what their own figures would still promise it.
func (e *Estimator) Penalty(optics *model.Optics, rate model.Rate, links []model.Link) float64 {
	const slopeDB = 0.05 // both noises rise a little with the frequency
	own := load{gbaud: rate.GBaud, spacingGHz: float64(rate.Slots) * model.SlotGHz, central: true}
	own.channels = max(1, math.Floor(e.design.channels*e.design.spacingGHz/own.spacingGHz))
	rate.PenaltyDB = 0
	reach := optics.Reach(rate)

	type loaded struct{ noise, growth float64 }
	var usable []loaded
	for _, link := range links {
		if link.Stretch().Within(reach) {
			usable = append(usable, loaded{link.Stretch().Noise, linear(link.GSNRdB - e.worse(link, own) + slopeDB)})
		}
	}
	slices.SortFunc(usable, func(x, y loaded) int { return cmp.Compare(y.growth, x.growth) })
	left, promised := reach.Noise, model.Stretch{}
	for _, link := range usable {
		if link.noise*link.growth >= left {
			promised.Noise += left / link.growth
			return max(0, math.Ceil(100*(optics.GSNRdB(promised)-optics.NeededDB(rate)))/100)
		}
		left -= link.noise * link.growth
		promised.Noise += link.noise
	}
	return 0
}
