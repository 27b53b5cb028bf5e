package problem

import "slices"

// UndecidedRent returns the dearest link that a plan may or may not rent, or -1.
func (p *Problem) UndecidedRent() int {
	dearest := -1
	for e, link := range p.Instance.Links {
		if link.Rent > 0 && !p.Held[e] && p.Greenfield().HasLink(e) && (dearest < 0 || link.Rent > p.Instance.Links[dearest].Rent) {
			dearest = e
		}
	}
	return dearest
}

// HasLink reports whether link e is in the graph.
func (p *Problem) HasLink(e int) bool { return slices.Contains(p.Graph.Between(p.Graph.Ends(e)), e) }

// Renting returns the problem of the plans that rent link e. It serves only for bounds.
func (p *Problem) Renting(e int) *Problem {
	part := *p
	part.Held = slices.Clone(p.Held)
	part.Held[e] = true
	return &part
}

// Without returns the problem of the plans that do not use link e, or nil if its loss leaves some demand without its routes.
// It serves only for bounds, and not under best effort.
func (p *Problem) Without(e int) *Problem {
	part := *p
	part.setGraph(p.Graph.Subgraph(func(other int) bool { return other != e }))
	if p.greenfield != nil {
		part.greenfield = p.greenfield.Without(e)
		if part.greenfield == nil {
			return nil
		}
		return &part
	}
	for _, d := range p.Demands {
		if !part.Graph.Connected(d.A, d.B) || (p.Rules.DisjointFootprints && !d.Unprotected && part.PairHops(d.A)[d.B] < 0) {
			return nil
		}
	}
	return &part
}
