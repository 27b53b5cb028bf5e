package plan

// AdaptTolls raises, in a draft, the price of a slot on each link that exceeds its room, and lowers it on the others.
// Unlike a penalty, a toll is seen by every choice of a rate or a route. Reweigh must follow.
func (p *Plan) AdaptTolls() {
	if !p.tiered {
		return
	}
	const pace = 0.4 // of the price of a slot in a short lightpath, for a link that holds twice its room
	guide, tolls, changed := p.Problem.Guide, p.Problem.Room.Tolls, false
	step := pace * (guide.LightpathPrice() + guide.ChannelPrice()) / float64(guide.Slots)
	for e := range p.links {
		f := &p.links[e]
		toll := max(0, tolls[e]+step*min(1, float64(f.taken-f.room)/float64(max(1, f.room))))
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
