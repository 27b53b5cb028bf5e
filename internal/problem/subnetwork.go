package problem

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/text"
)

// Subnetwork is the part of the network to which some demands are confined.
type Subnetwork struct {
	// Problem has only that part in its graph. Ask it for nothing but paths and distances.
	*Problem
	// Barred lists the elements outside it. It begins with those that the demands' class avoids.
	Barred, Avoided []int
	// rate is the one of longest reach that holds the demands.
	rate *Rate
}

// For returns the problem whose paths a demand may take.
func (p *Problem) For(d *Demand) *Problem {
	if d.Subnetwork == nil {
		return p
	}
	return d.Subnetwork.Problem
}

// setGraph gives the problem a graph, and empty tables for it.
func (p *Problem) setGraph(g *graphs.Graph) {
	n := g.Nodes()
	p.Graph = g
	p.hops, p.pairHops = make([]atomic.Pointer[[]int16], n), make([]atomic.Pointer[[]int16], n)
	p.distances = make([]atomic.Pointer[[]float64], n)
	p.pairs, p.separated = make(pairTable, n), make(pairTable, n)
	p.relays = map[[2]int][2]graphs.Path{}
}

// subnetworkOf returns the part of the network that some rates can cross without some nodes and links. It is nil if that is all.
func (p *Problem) subnetworkOf(c confinement, avoided []int) *Subnetwork {
	t := &Subnetwork{Barred: slices.Clone(avoided), Avoided: avoided, rate: c.farthest}
	tooLong := make([]bool, p.Links())
	if c.highest != nil {
		for _, e := range c.highest.barred {
			tooLong[e], t.Barred = true, append(t.Barred, p.LinkElement(e))
		}
	}
	if len(t.Barred) == 0 {
		return nil
	}
	t.Problem = new(*p)
	t.setGraph(p.Graph.Subgraph(func(e int) bool {
		a, b := p.Graph.Ends(e)
		return !tooLong[e] && !slices.Contains(avoided, a) && !slices.Contains(avoided, b) && !slices.Contains(avoided, p.LinkElement(e))
	}))
	return t
}

// describe says what a subnetwork leaves out, and why.
func (p *Problem) describe(t *Subnetwork) string {
	var names, parts []string
	for _, x := range t.Barred {
		if x < p.Nodes() {
			names = append(names, p.name(x))
		} else {
			names = append(names, p.linkName(x-p.Nodes()))
		}
	}
	avoided, links := names[:len(t.Avoided)], names[len(t.Avoided):]
	if len(avoided) > 0 {
		parts = append(parts, text.List(avoided, 6)+" (the avoid of their class)")
	}
	if len(links) > 0 {
		parts = append(parts, fmt.Sprintf("%s (beyond the %s of rate %s, and no other that is high enough does better)",
			text.List(links, 3), p.describeReach(t.rate), t.rate.ID))
	}
	return "without " + strings.Join(parts, " and ")
}

// Unconfined returns the most bandwidth that can take any link.
func (p *Problem) Unconfined() load.Units {
	if !p.Optical() {
		return p.Capacity
	}
	most, usable := load.Units(0), p.farthest(0).crossed
	for _, r := range p.Rates {
		if r.crossed == usable {
			most = r.Capacity
		}
	}
	return most
}
