package exact

import (
	"maps"
	"slices"
	"sync"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
)

// addFlows adds flow conservation for each leg (Eqs. 9 and 10). A protection
// leg is needed to the extent that the working one is not a single hop.
func (f *formulation) addFlows() {
	for i, d := range f.Demands {
		for _, r := range []role{working, spare} {
			if !f.wanted(i, r) || f.abandoned() {
				continue
			}
			balance := make([]mip.Sum, f.Nodes())
			for _, x := range f.rides[i][r] {
				balance[x.from], balance[x.to] = balance[x.from].Plus(1, x.x), balance[x.to].Plus(-1, x.x)
			}
			if r == spare {
				balance[d.A] = balance[d.A].Plus(1, f.direct(i)...)
			}
			f.Add(balance[d.A].Equals(1))
			for v, sum := range balance {
				if v != d.A && v != d.B && len(sum) > 0 {
					f.Add(sum.Equals(0))
				}
			}
			if f.lessons != nil && trace(f.rides[i][r], d.A, d.B) == nil {
				f.stranded = append(f.stranded, i)
			}
		}
	}
}

// trace returns a chain of rides from a to b that visits no router twice, or nil.
func trace(rides []*ride, a, b int) []*ride {
	reachedBy := map[int]*ride{a: nil}
	for grown := true; grown; {
		grown = false
		for _, x := range rides {
			_, from := reachedBy[x.from]
			if _, to := reachedBy[x.to]; from && !to {
				reachedBy[x.to], grown = x, true
			}
		}
	}
	var chain []*ride
	for x := reachedBy[b]; x != nil; x = reachedBy[x.from] {
		chain = append(chain, x)
	}
	slices.Reverse(chain)
	return chain
}

// addDisjointness gives each element that both legs of a demand could touch to one of them.
func (f *formulation) addDisjointness() {
	// Under dedicated single-layer protection the two layers can swap roles, so one choice is free.
	symmetric := f.Rules.ProtectsLSP(1) && f.lessons == nil
	for i, d := range f.Demands {
		if f.abandoned() {
			return
		}
		// Two paths that share any link but the one between the ends share a node too.
		chord, linked := f.Graph.Edge(d.A, d.B)
		touching := map[int]*[2][]*ride{}
		for r, rides := range f.rides[i] {
			for _, x := range rides {
				for _, e := range x.bundle.touch {
					matters := e < f.Nodes() || e >= f.GroupElement(0) || (linked && e == f.LinkElement(chord))
					if e == d.A || e == d.B || !matters || f.unprotected(x) {
						continue
					}
					if touching[e] == nil {
						touching[e] = new([2][]*ride)
					}
					touching[e][r] = append(touching[e][r], x)
				}
			}
		}
		excused := sync.OnceValue(func() []mip.Var { return f.excuse(&f.blame.demands, i, 1) })
		for _, e := range slices.Sorted(maps.Keys(touching)) {
			if rides := touching[e]; len(rides[working]) > 0 && len(rides[spare]) > 0 {
				side := f.addSide(i, e, rides, excused())
				if symmetric {
					f.Lower[side], symmetric = 1, false
				}
			}
		}
	}
}

// addSide adds a variable that is 1 if the element belongs to the working leg.
// A leg leaves and enters each router at most once, so those rides share a row.
func (f *formulation) addSide(i, element int, rides *[2][]*ride, excused []mip.Var) mip.Var {
	side := f.NewVar(name("side", working, i, element), 0, 1, ridePriority)
	for r := range rides {
		groups := group.By(rides[r], func(x *ride) int { return x.from })
		for _, same := range group.By(rides[r], func(x *ride) int { return x.to }) {
			if slices.ContainsFunc(same, func(x *ride) bool { return x.from != same[0].from }) {
				groups = append(groups, same)
			}
		}
		for _, same := range groups {
			if sum := mip.Of(varsOf(same)...); role(r) == working {
				f.AddLazy(sum.Plus(-1, side).AtMost(0))
			} else {
				f.AddLazy(sum.Plus(1, side).Plus(1, f.direct(i)...).Plus(-1, excused...).AtMost(1))
			}
		}
	}
	return side
}
