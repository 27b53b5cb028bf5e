package plan

import (
	"slices"

	"github.com/otnplan/otnplan/internal/spectrum"
)

// A fluid plan meets the spectrum by tolls on slots. Unlike a penalty, a toll is seen by every choice of a rate or a route.
// It has two parts. One rises while a link exceeds its room. The other grows with a link's load, by a
// pressure that is common to all: where many links are half full, a long path already finds no slots that are free on all.

// slotPrice is that of a short lightpath, for each of its slots.
func (p *Plan) slotPrice() float64 {
	guide := p.Problem.Guide
	return guide.EndsPrice() / float64(guide.Slots)
}

// AdaptTolls sets those of a fluid plan with optics. Reweigh must follow.
func (p *Plan) AdaptTolls(pressure float64) {
	const pace, memory = 0.4, 0.7 // pace is for a link that holds twice its room
	tolls, changed := p.Problem.Room.Tolls, false
	for e := range p.links {
		f := &p.links[e]
		fill := float64(f.taken) / float64(max(1, f.room))
		f.overflow = max(0, f.overflow+pace*min(1, fill-1))
		f.usual = memory*f.usual + (1-memory)*fill
		toll := p.slotPrice() * (f.overflow + pressure*f.usual)
		tolls[e], changed = toll, changed || toll != tolls[e]
	}
	if !changed {
		return
	}
	p.priceLinks()
	for l := range p.Lightpaths {
		if l.Lit() {
			p.Without(l, func() { p.setTiers(l, p.Problem.Rates) })
		}
	}
}

// NextPressure tries a fluid plan on the spectrum, and returns a higher pressure if it would not fit, else a lower one.
func (p *Plan) NextPressure(pressure float64) float64 {
	// Pushing paths out, with a few regenerators, fits what takes so many bands on the lowest free slots.
	const fits, pace = 1.2, 0.15
	band := p.Problem.Instance.Optics.Slots
	if pressure == 0 && 3*slices.Max(p.Slots()) < band {
		return 0
	}
	snapshot := p.Snapshot()
	design := snapshot.Design()
	for k, b := range snapshot.Lightpaths {
		l := p.Find(b)
		design.Lightpaths[k].Rate = l.tiers[l.tier].Rate
	}
	bands := float64(spectrum.Width(p.Problem, design)) / float64(band)
	return max(0, pressure+pace*min(1, bands/fits-1))
}

// crowdingPrice is what a slot beyond a link's room counts for when plans are ranked.
func (p *Plan) crowdingPrice() float64 {
	const usual, strict = 5, 1e3 // lightpaths' prices for a channel's width
	if p.Problem.Room.Strict {
		return strict * p.Scale() * p.prices.perSlot
	}
	return usual * p.Scale() * p.prices.perSlot
}
