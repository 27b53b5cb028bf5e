package relax

// start spreads each commodity evenly over its first routes, and opens the lightpaths that this fills.
func (s *Solver) start() {
	s.started = true
	for k := range s.routings {
		x := &s.routings[k]
		hops := x.hops
		for _, routes := range x.routes {
			for j := range routes {
				l := &routes[j]
				l.share = 1 / float32(len(routes))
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
