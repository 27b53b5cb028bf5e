package problem

import "slices"

// OwnRoutes returns a working and a spare chain of lightpaths, from A to B, that serve a demand alone.
// They keep every rule but the limits on equipment. It reports false only for a demand that Check refuses.
func (p *Problem) OwnRoutes(d *Demand) (routes [2][]Lightpath, found bool) {
	if len(d.Fallback[Working]) > 0 {
		for r, chain := range d.Fallback {
			routes[r] = slices.Clone(chain)
			if d.A > d.B {
				slices.Reverse(routes[r])
			}
		}
		return routes, true
	}
	whole := p
	p = p.For(d)
	switch {
	case !p.Graph.Connected(d.A, d.B):
		return routes, false
	case !p.Rules.Survivable() || (d.Unprotected && !p.Rules.ProtectWorking):
		return [2][]Lightpath{{{Route: p.shortestPath(d.A, d.B)}}}, true
	case len(whole.Unforgiven(p, d.A, d.B)) > 0:
		return routes, false
	}
	pair := p.Pair(d.A, d.B)
	if pair.Found {
		return p.routesOn(pair.Paths), true
	}
	chains, found := p.relaysBetween(d.A, d.B)
	if !found {
		return routes, false
	}
	return [2][]Lightpath{p.relayed(Working, chains[Working]), p.relayed(Spare, chains[Spare])}, true
}

// Ungroomed returns the design in which no two demands share a lightpath. It is dear, but needs no search.
func (p *Problem) Ungroomed() *Design {
	design := &Design{Routes: make([][2][]int, len(p.Demands))}
	for i := range p.Demands {
		routes, _ := p.OwnRoutes(&p.Demands[i])
		for r, chain := range routes {
			for _, l := range chain {
				design.Routes[i][r] = append(design.Routes[i][r], len(design.Lightpaths))
				design.Lightpaths = append(design.Lightpaths, l)
			}
		}
	}
	return design
}
