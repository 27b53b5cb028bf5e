package problem

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// Bundles is a problem in which small demands between the same nodes travel together.
// Each of its valid designs gives one of the same cost for the demands apart.
type Bundles struct {
	// Problem has one demand for each bundle. Its designs are not plans.
	Problem  *Problem
	apart    []Demand
	bundleOf []int // per demand apart
}

// kin is what the demands of a bundle have in common.
type kin struct {
	ends  [2]int
	terms *Terms
}

// Bundle joins the demands of each pair of nodes, largest first, while they fill at most a share of a lightpath.
// Only small ones join, since bundles of two or three would not fill a lightpath as well as their demands do.
func (p *Problem) Bundle(share float64) *Bundles {
	const fewestToFill = 5
	bundled := *p
	bundled.Demands = nil
	b := &Bundles{Problem: &bundled, apart: p.Demands, bundleOf: make([]int, len(p.Demands))}
	order := make([]int, len(p.Demands))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(p.Demands[j].Bandwidth, p.Demands[i].Bandwidth) })
	largest, latest := min(load.Units(share*float64(p.Typical)), p.unconfined()), map[kin]int{}
	for _, i := range order {
		d := p.Demands[i]
		k, begun := latest[kin{ends(d.A, d.B), d.Terms}]
		if !begun || fewestToFill*d.Bandwidth > largest || bundled.Demands[k].Bandwidth+d.Bandwidth > largest {
			k = len(bundled.Demands)
			latest[kin{ends(d.A, d.B), d.Terms}] = k
			bundled.Demands = append(bundled.Demands, Demand{LSP: d.LSP, A: d.A, B: d.B, Terms: d.Terms})
		}
		bundled.Demands[k].Bandwidth += d.Bandwidth
		bundled.Demands[k].Gbps += d.Gbps
		b.bundleOf[i] = k
	}
	return b
}

// Unbundle gives each demand the routes of its bundle.
func (b *Bundles) Unbundle(d *Design) *Design {
	apart := &Design{Lightpaths: d.Lightpaths, Routes: make([][2][]int, len(b.apart))}
	for i, k := range b.bundleOf {
		apart.Routes[i] = d.Routes[k]
		if b.apart[i].A == b.Problem.Demands[k].A {
			continue
		}
		for r, chain := range d.Routes[k] {
			apart.Routes[i][r] = slices.Clone(chain)
			slices.Reverse(apart.Routes[i][r])
		}
	}
	return apart
}
