package plan

import (
	"github.com/otnplan/otnplan/internal/spectrum"
)

// A fluid plan meets the spectrum by shadow prices on slots. Unlike a penalty, a shadow price is seen by every choice of a rate or a route.
// It has two parts. One rises while a link exceeds its budget. The other grows with a link's load, by a
// pressure that is common to all: where many links are half full, a long path already finds no slots that are free on all.

// slotPrice is that of a short lightpath, for each of its slots.
func (p *Plan) slotPrice() float64 {
	reference := p.Problem.Reference
	return reference.EndsPrice() / float64(reference.Slots)
}

// AdaptShadowPrices sets those of a fluid plan with optics. Reweigh must follow.
func (p *Plan) AdaptShadowPrices(pressure float64) {
	pace, memory := p.Tuning.Spectrum.Pace, float64(p.Tuning.Spectrum.Memory)
	shadowPrices, changed := p.Problem.SlotBudget.ShadowPrices, false
	for e := range p.links {
		f := &p.links[e]
		fill := float64(f.taken) / float64(max(1, f.budget))
		f.overflow = max(0, f.overflow+pace*min(1, fill-1))
		f.usual = memory*f.usual + (1-memory)*fill
		shadowPrice := p.slotPrice() * (f.overflow + pressure*f.usual)
		shadowPrices[e], changed = shadowPrice, changed || shadowPrice != shadowPrices[e]
	}
	if !changed {
		return
	}
	p.priceLinks()
	for l := range p.Lightpaths {
		if l.Lit() && l.asset == nil {
			p.Without(l, func() { p.setModules(l, p.Problem.Rates) })
		}
	}
}

// NextPressure tries a fluid plan on the spectrum, and returns a higher pressure if it would not fit, else a lower one.
func (p *Plan) NextPressure(pressure float64) float64 {
	fits, pace := 1+p.Tuning.Spectrum.Slack, p.Tuning.Spectrum.PressurePace
	band := p.Problem.Instance.Optics.Slots
	if pressure == 0 && !p.Problem.FillsMoreThan(1.0/3, p.Slots()) {
		return 0
	}
	snapshot := p.Snapshot()
	design := snapshot.Design()
	for k, b := range snapshot.Lightpaths {
		l := p.Find(b)
		design.Lightpaths[k].Rate = l.modules[l.module].Rate
	}
	bands := float64(spectrum.Width(p.Problem, design)) / float64(band)
	return max(0, pressure+pace*min(1, bands/fits-1))
}

// overbookingPrice is what a slot beyond a link's budget counts for when plans are ranked.
func (p *Plan) overbookingPrice() float64 {
	const strict = 1e3 // lightpaths' prices for a channel's width
	if p.Problem.SlotBudget.Strict {
		return strict * p.Scale() * p.prices.perSlot
	}
	return p.Tuning.Spectrum.Overbooking * p.Scale() * p.prices.perSlot
}
