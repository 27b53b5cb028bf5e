package relax

// start spreads each commodity evenly over its first legs, and opens the lightpaths that this fills.
func (s *Solver) start() {
	s.started = true
	for k := range s.routings {
		x := &s.routings[k]
		hops := x.hops
		for _, legs := range x.legs {
			for j := range legs {
				l := &legs[j]
				l.share = 1 / float32(len(legs))
				for _, i := range hops[:l.hops] {
					s.supplies[x.rides[i].class].lightpaths += l.share * float32(s.commodities[k].weight)
				}
				hops = hops[l.hops:]
			}
		}
	}
	for c := range s.supplies {
		s.supplies[c].ahead = s.supplies[c].lightpaths
	}
	s.setSteps()
}
