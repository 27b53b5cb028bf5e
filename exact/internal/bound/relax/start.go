package relax

// start spreads each commodity evenly over its first routes, and opens the lightpaths that this fills.
func (s *Solver) start() {
	s.started = true
	for k := range s.routings {
		x := &s.routings[k]
		c, hops := &s.commodities[k], x.hops
		for _, routes := range x.routes {
			for j := range routes {
				l := &routes[j]
				l.share = 1 / float32(len(routes))
				for _, i := range hops[:l.hops] {
					m := s.classes[x.rides[i].class].modules.end - 1
					if s.modules[m].installed == 0 && !s.supplies[m].closed {
						s.supplies[m].lightpaths += l.share * float32(c.weight/max(1, s.modules[m].capacity))
					}
				}
				hops = hops[l.hops:]
			}
		}
	}
	for m := range s.supplies {
		s.supplies[m].ahead = s.supplies[m].lightpaths
	}
	s.setSteps()
}
