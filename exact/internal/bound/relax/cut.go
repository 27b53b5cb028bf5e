package relax

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// cut is a row that holds for every plan: its terms add up to at most its limit. It never changes.
type cut struct {
	counts []countTerm
	// loads lists pairs whose whole traffic counts.
	loads []int32
	// flows may have a negative coefficient only on the direct working pair of an LSP that it exempts.
	flows []flowTerm
	limit float64
	// subject tells what it was derived from. One violated cut per subject is enough.
	subject subject
}

type subject uint64

// countTerm is a coefficient times a pair's lightpaths.
type countTerm struct {
	pair        int32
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

func countCut[Index int | int32](pairs []Index, coefficient float32, limit float64) *cut {
	c := &cut{limit: limit}
	for _, pair := range pairs {
		c.counts = append(c.counts, countTerm{int32(pair), coefficient})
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
	own := make([]float64, r.Nodes())
	for _, c := range r.commodities {
		own[c.a] += c.volume
		own[c.b] += c.volume
	}
	for v, need := range r.AtNodes() {
		interfaces := &cut{limit: float64(r.Limits.InterfacesPerRouter) / r.sides()}
		for _, l := range r.layers {
			pairs := r.pairsAt(l.role, v)
			interfaces.counts = append(interfaces.counts, countCut(pairs, float32(r.Copies(l.role)), 0).counts...)
			if r.optional(l.role) || l.Uncapacitated || need == 0 {
				continue
			}
			if float64(need) > own[v]+1 { // so the LSPs pack badly
				r.rows = append(r.rows, row{cut: countCut(pairs, -1, float64(-need)), lasting: true})
			}
			if need == 1 {
				r.rows = append(r.rows, row{cut: leafCut(pairs, own[v]), lasting: true})
			}
		}
		if interfaces.limit > 0 {
			r.rows = append(r.rows, row{cut: interfaces, lasting: true})
		}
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
