package problem

import (
	"sync/atomic"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/load"
)

// Terrain is the part of the network to which some demands are confined.
type Terrain struct {
	// Problem has only that part in its graph. Ask it for nothing but paths and distances.
	*Problem
	// Barred lists the elements outside it.
	Barred []int
	// rate is the one of longest reach that holds the demands, if that is what confines them.
	rate *Rate
}

// For returns the problem whose paths a demand may take.
func (p *Problem) For(d *Demand) *Problem {
	if d.Terrain == nil {
		return p
	}
	return d.Terrain.Problem
}

// setGraph gives the problem a graph, and empty tables for it.
func (p *Problem) setGraph(g *graphs.Graph) {
	n := g.Nodes()
	p.Graph = g
	p.hops, p.pairHops = make([]atomic.Pointer[[]int16], n), make([]atomic.Pointer[[]int16], n)
	p.pairs, p.separated = make(pairTable, n), make(pairTable, n)
	p.relays = map[[2]int][2]graphs.Path{}
}

// confine gives a terrain to each demand that is too large for some links.
func (p *Problem) confine() {
	if !p.Optical() {
		return
	}
	terrains := map[*Rate]*Terrain{}
	for _, r := range p.Rates {
		terrains[r] = p.terrainOf(r)
	}
	for i := range p.Demands {
		d := &p.Demands[i]
		d.Terrain = terrains[p.farthest(d.Bandwidth)]
		p.Confines = p.Confines || d.Terrain != nil
	}
}

// terrainOf returns nil if a rate can cross all that any can.
func (p *Problem) terrainOf(r *Rate) *Terrain {
	t, farthest := &Terrain{rate: r}, p.farthest(0)
	for e, km := range p.Km {
		if farthest.Reaches(km) && !r.Reaches(km) {
			t.Barred = append(t.Barred, p.LinkElement(e))
		}
	}
	if len(t.Barred) == 0 {
		return nil
	}
	t.Problem = new(*p)
	t.setGraph(p.Graph.Subgraph(func(e int) bool { return r.Reaches(p.Km[e]) }))
	return t
}

// unconfined returns the most bandwidth that can take any link.
func (p *Problem) unconfined() load.Units {
	if !p.Optical() {
		return p.Capacity
	}
	most, usable := load.Units(0), len(p.Reached(p.farthest(0)))
	for _, r := range p.Rates {
		if len(p.Reached(r)) == usable {
			most = r.Capacity
		}
	}
	return most
}
