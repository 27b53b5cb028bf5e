package relax

import (
	"math"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// kind is what the LSPs of a commodity have in common.
type kind struct {
	a, b int // a is the lower
	// bandwidth is that of one LSP. It is 0 for small ones, which are taken as a fluid.
	bandwidth load.Units
	protected bool
	avoided   footprint
	// mostKm limits the route of each role.
	mostKm [2]float64
}

// commodity is the LSPs of one size and class between two nodes, or all the small ones of a class there.
type commodity struct {
	kind
	demands []int
	// routes is how many it has. copies is 2 if its one route is the mean of two in the same layer, and else 1.
	routes, copies int
	// exempts is set if it needs no protection route beside a direct working one.
	exempts bool
	// perLightpath is the greatest share of it that one lightpath can carry, and perNode that one node can.
	perLightpath, perNode float64
	// count is 0 for small LSPs. size is the bandwidth on the network's grid, rounded down.
	count, size int
	// volume and count take in the copies.
	volume float64
	// weight is the unit of its multipliers. It is its volume, or more where the
	// traffic at its ends is so light that lightpaths are paid for by few.
	weight float64
	// length is the fewest links on its routes together.
	length float64
}

// MostCommodities is the number from which LSPs are merged whatever their size.
const MostCommodities = 10_000

func (w *network) addCommodities() {
	const smallParts = 20 // of a lightpath
	w.grid = int(min(w.unit/w.grain, packing.MaxCapacity))
	if w.unit/w.grain > packing.MaxCapacity {
		w.grid = 60 // it has many divisors
	}
	small := w.unit / smallParts
	groups := w.groupDemands(small)
	if len(groups) > MostCommodities {
		small = math.MaxInt64
		groups = w.groupDemands(small)
	}
	atNode := make([]float64, w.Nodes())
	for _, demands := range groups {
		c := w.newCommodity(w.kindOf(demands[0], small), demands)
		atNode[c.a] += c.volume
		atNode[c.b] += c.volume
		w.volume += c.volume
		w.commodities = append(w.commodities, c)
	}
	for k := range w.commodities {
		c := &w.commodities[k]
		c.weight = c.volume * max(1, lightTraffic/min(atNode[c.a], atNode[c.b]))
	}
}

func (w *network) groupDemands(small load.Units) [][]int {
	demands := make([]int, len(w.Demands))
	for i := range demands {
		demands[i] = i
	}
	return group.By(demands, func(i int) kind { return w.kindOf(i, small) })
}

func (w *network) kindOf(demand int, small load.Units) kind {
	const slackKm = 1e-5 // more than the verifier forgives beyond the terms
	d := &w.Demands[demand]
	k := kind{a: min(d.A, d.B), b: max(d.A, d.B), protected: w.Rules.Survivable() && !d.Unprotected}
	if d.Bandwidth >= small {
		k.bandwidth = d.Bandwidth
	}
	k.mostKm = [2]float64{d.WorkingKm + slackKm, d.FailedKm + slackKm}
	if w.Policy.BestEffort { // no failure may call on the protection route
		k.mostKm[problem.Spare] = math.Inf(1)
	}
	if d.Subnetwork != nil && w.Footprints {
		for _, x := range d.Subnetwork.Avoided {
			if x < w.Nodes() {
				k.avoided |= nodeBit(x)
			}
		}
	}
	return k
}

func (w *network) newCommodity(k kind, demands []int) commodity {
	c := commodity{kind: k, demands: demands, routes: 1, copies: 1, perLightpath: 1, perNode: 1, exempts: k.protected && w.exempts}
	mean := k.protected && (w.mirrored || (w.Rules.Mixed && !w.Shared))
	// Under best effort, the two routes may share a mixed lightpath.
	apart := w.Rules.Mixed && !w.Policy.BestEffort
	switch {
	case mean:
		c.perNode, c.mostKm[problem.Working] = 0.5, k.mostKm[problem.Spare]
	case k.protected && (apart || !w.Rules.Mixed):
		c.routes = 2
	}
	if mean && w.Rules.Mixed {
		c.copies = 2
	}
	if mean && apart {
		c.perLightpath = 0.5
	}
	if k.protected && w.lengths {
		c.length = price.PairHops(w.Problem, c.a, c.b) * c.perNode
	}
	for _, i := range demands {
		c.volume += w.inUnits(w.Demands[i].Bandwidth) * float64(c.copies)
	}
	if k.bandwidth > 0 {
		c.count, c.size = len(demands)*c.copies, int(k.bandwidth*load.Units(w.grid)/w.unit)
	}
	return c
}

// rides reports whether it has a route of a layer's role.
func (c *commodity) rides(l *layer) bool { return int(l.role) < c.routes }

// load returns the commodity by its volume, of which a share rides.
func (c *commodity) load(share float64) packing.Load {
	return packing.Load{Weight: c.volume / float64(max(1, c.count)), Count: c.count, Share: share}
}

// inner returns the part of a footprint that the commodity's two routes may not share.
func (c *commodity) inner(f footprint) footprint { return f &^ (nodeBit(c.a) | nodeBit(c.b)) }
