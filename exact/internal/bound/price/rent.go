package price

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// Rent returns what every plan pays: for the links of installed lightpaths, and for more. Each end of an LSP needs a link, and a second one if it is fully protected.
// A link serves two nodes, so each is charged half of its cheapest.
func Rent(p *problem.Problem) (total float64) {
	if !p.Rents {
		return 0
	}
	needs, rents := make([]int, p.Nodes()), make([][]float64, p.Nodes())
	for _, d := range p.Demands {
		links := 1
		if p.Rules.Survivable() && !d.Unprotected && !p.Policy.BestEffort {
			links = 2
		}
		needs[d.A], needs[d.B] = max(needs[d.A], links), max(needs[d.B], links)
	}
	for e, link := range p.Instance.Links {
		a, b := p.Graph.Ends(e)
		if p.Held[e] {
			total, link.Rent = total+link.Rent, 0
		}
		if p.Held[e] || p.Greenfield() == nil || p.Greenfield().HasLink(e) {
			rents[a], rents[b] = append(rents[a], link.Rent), append(rents[b], link.Rent)
		}
	}
	for v, at := range rents {
		slices.Sort(at)
		for _, rent := range at[:min(needs[v], len(at))] {
			total += rent / 2
		}
	}
	return total
}
