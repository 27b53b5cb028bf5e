package relax

import (
	"slices"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// cut is a row that holds for every plan: its terms add up to at most its limit. It never changes.
type cut struct {
	counts []countTerm
	// loads lists pairs whose whole traffic counts. Shared protection routes count neither here nor in flows.
	loads []int32
	// flows may have a negative coefficient only on the direct working pair of an LSP that it exempts.
	flows []flowTerm
	limit float64
	// subject tells what it was derived from. One violated cut per subject is enough.
	subject subject
}

type subject uint64

// countTerm is a coefficient times some lightpaths. Those of one pair follow each other.
type countTerm struct {
	tally       Tally
	coefficient float32
}

// flowTerm is a coefficient times the share of a commodity that rides a pair.
type flowTerm struct {
	commodity, pair int32
	coefficient     float64
	row             int32 // only in Solver.termsOf
}

// rideTerm is a flowTerm for one of a routing's rides.
type rideTerm struct {
	row         int32
	ride        uint16
	coefficient float32
}

// row is a cut with its multiplier.
type row struct {
	*cut
	price, step, violation float32
	// idle counts the rounds without a price. A lasting row stays however idle it is.
	idle    uint8
	lasting bool
}

func countCut[Index Tally | int32](tallies []Index, coefficient float32, limit float64) *cut {
	c := &cut{limit: limit}
	for _, t := range tallies {
		c.counts = append(c.counts, countTerm{Tally(t), coefficient})
	}
	return c
}

func (r *Relaxation) dropIdleRows() {
	for i := range r.rows {
		r.rows[i].idle++
		if r.rows[i].price > 0 {
			r.rows[i].idle = 0
		}
	}
	r.rows = slices.DeleteFunc(r.rows, func(x row) bool { return x.idle > idleRounds && !x.lasting })
}

// indexTerms sorts the rows' flow terms by commodity.
func (s *Solver) indexTerms() {
	for k := range s.termsOf {
		s.termsOf[k] = s.termsOf[k][:0]
	}
	for i, r := range s.rows {
		for _, t := range r.flows {
			t.row = int32(i)
			s.termsOf[t.commodity] = append(s.termsOf[t.commodity], t)
		}
	}
}

// pairsAt lists the pairs of a role that end at a router.
func (w *network) pairsAt(role problem.Role, v int) []int32 {
	n := w.Nodes()
	return slices.DeleteFunc(slices.Clone(w.layers[role].pairAt[v*n:][:n]), func(pair int32) bool { return pair < 0 })
}

// addRouterRows adds the rows about single routers that no separator finds.
func (r *Relaxation) addRouterRows() {
	interfaces := make([]cut, r.Nodes())
	for _, l := range r.layers {
		for v, sizes := range r.sizesAtRouters(&l) {
			pairs := r.pairsAt(l.role, v)
			interfaces[v].counts = append(interfaces[v].counts, countCut(pairs, float32(r.Copies(l.role)), 0).counts...)
			if !r.optional(l.role) && r.loads(l.role) && len(sizes) > 0 {
				r.addOwnTrafficRows(pairs, sizes)
			}
		}
	}
	for v := 0; v < r.Nodes() && r.Limits.InterfacesPerRouter > 0; v++ {
		interfaces[v].limit = float64(r.Limits.InterfacesPerRouter) / r.sides()
		r.rows = append(r.rows, row{cut: &interfaces[v], lasting: true})
	}
}

// sizesAtRouters lists, per router, the bandwidths of the routes that end there in a layer.
func (w *network) sizesAtRouters(l *layer) [][]load.Units {
	sizes := make([][]load.Units, w.Nodes())
	for _, c := range w.commodities {
		for copies := c.copies; copies > 0 && c.rides(l); copies-- {
			for _, i := range c.demands {
				sizes[c.a], sizes[c.b] = append(sizes[c.a], w.Demands[i].Bandwidth), append(sizes[c.b], w.Demands[i].Bandwidth)
			}
		}
	}
	return sizes
}

func (r *Relaxation) addOwnTrafficRows(pairs []int32, sizes []load.Units) {
	own, need := 0.0, problem.MinLightpaths(sizes, r.Capacity)
	for _, size := range sizes {
		own += r.inUnits(size)
	}
	if float64(need) > own/slices.Max(r.sizes)+1 { // so the LSPs pack badly
		r.rows = append(r.rows, row{cut: countCut(pairs, -1, float64(-need)), lasting: true})
	}
	if own <= 1 && r.uniform() && !r.Rules.Mixed {
		r.rows = append(r.rows, row{cut: leafCut(pairs, own), lasting: true})
	}
}

// leafCut is for a router whose own traffic fits one lightpath. With only that one it has no transit.
// So the traffic on its lightpaths is at most its own at one lightpath, and 2 at two.
func leafCut(pairs []int32, own float64) *cut {
	slope := float32(2-own) + 1e-6 // rounded up, which is the weaker side
	c := countCut(pairs, -slope, own-float64(slope)+1e-9)
	c.loads = pairs
	return c
}
