package price

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// Line is a price that no lightpath between two routers undercuts: Fixed, and PerGbps for its load.
type Line struct{ Fixed, PerGbps float64 }

// Catalogue holds the least prices of lightpaths with optics.
type Catalogue struct {
	p *problem.Problem
	// km holds, per rate, the distances from the node that was last asked about, over the links in its reach.
	km     [][]float64
	source int
	graphs []*graphs.Graph
	// shortest is the length of the shortest link.
	shortest float64
}

// NewCatalogue returns one for a problem with optics. It is quickest when asked about one node after another.
func NewCatalogue(p *problem.Problem) *Catalogue {
	c := &Catalogue{p: p, source: -1, km: make([][]float64, len(p.Rates)), shortest: slices.Min(append(slices.Clone(p.Km), math.MaxFloat64))}
	for _, r := range p.Rates {
		c.graphs = append(c.graphs, p.Graph.Subgraph(func(e int) bool { return r.Reaches(p.Km[e]) }))
	}
	return c
}

// Between returns a line below the price of every rate. ofLoad, from 0 to 1, is its slope as a part of the steepest that it can have.
func (c *Catalogue) Between(role problem.Role, a, b int, ofLoad float64) Line {
	p := c.p
	if c.source != a {
		c.source = a
		for k, g := range c.graphs {
			c.km[k] = g.Distances(a, p.Km)
		}
	}
	prices, perGbps := make([]float64, len(p.Rates)), math.Inf(1)
	for k, r := range p.Rates {
		prices[k] = c.priceOf(r, role, a, b)
		perGbps = min(perGbps, prices[k]/p.Gbps(r.Capacity))
	}
	line := Line{Fixed: math.Inf(1)}
	if !math.IsInf(perGbps, 1) && !Of(p, role).Uncapacitated {
		line.PerGbps = ofLoad * perGbps
	}
	for k, r := range p.Rates {
		line.Fixed = min(line.Fixed, prices[k]-line.PerGbps*p.Gbps(r.Capacity))
	}
	return line
}

// priceOf bounds the price of a lightpath of one rate, with its protection lightpath.
func (c *Catalogue) priceOf(r *problem.Rate, role problem.Role, a, b int) float64 {
	p, km := c.p, c.km[r.Number][b]
	if math.IsInf(km, 1) {
		return km
	}
	fewest := func(km float64) float64 { return math.Ceil(km / Reach(r)) }
	copies, channels := float64(p.Copies(role)), fewest(km)
	if p.Protected(role) {
		km = max(2*km, PairHops(p, a, b)*c.shortest)
		channels = max(2*channels, fewest(km))
	}
	return copies*r.LightpathPrice() + channels*r.ChannelPrice() + p.Instance.Optics.SlotKmPrice*float64(r.Slots)*km
}

// Reach is a length that no channel of a rate exceeds, however its sum is rounded.
func Reach(r *problem.Rate) float64 { return (r.ReachKm + 1e-6) * (1 + 1e-12) }
