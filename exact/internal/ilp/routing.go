package ilp

import (
	"maps"
	"slices"
	"sync"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// AddFlow adds flow conservation for a route (Eqs. 9 and 10). A protection
// route is needed to the extent that the working one is not a single hop.
func (m *Model) AddFlow(demand int, r problem.Role) {
	d := &m.Demands[demand]
	balance := make([]mip.Sum, m.Nodes())
	for _, x := range m.Rides[demand][r] {
		balance[x.From] = balance[x.From].Plus(1, x.X)
		balance[x.To] = balance[x.To].Plus(-1, x.X)
	}
	if r == spare {
		balance[d.A] = balance[d.A].Plus(1, m.direct(demand)...)
	}
	m.Add(balance[d.A].Equals(1))
	for v, sum := range balance {
		if v != d.A && v != d.B && len(sum) > 0 {
			m.Add(sum.Equals(0))
		}
	}
}

// Trace returns a chain of rides from a to b that visits no router twice, or nil.
func Trace(rides []*Ride, a, b int) []*Ride {
	reachedBy := map[int]*Ride{a: nil}
	for grown := true; grown; {
		grown = false
		for _, x := range rides {
			_, from := reachedBy[x.From]
			_, to := reachedBy[x.To]
			if from && !to {
				reachedBy[x.To], grown = x, true
			}
		}
	}
	var chain []*Ride
	for x := reachedBy[b]; x != nil; x = reachedBy[x.From] {
		chain = append(chain, x)
	}
	slices.Reverse(chain)
	return chain
}

// AddDisjointness gives each element that both routes of a demand could touch to one of them.
// It returns, per demand, the variables that are 1 where that is the working route.
func (m *Model) AddDisjointness(slack Slack) (sides [][]mip.Var) {
	sides = make([][]mip.Var, len(m.Demands))
	for i := range m.Demands {
		if m.Abandoned() {
			break
		}
		touching := m.ridesByElement(i)
		overlap := sync.OnceValue(func() []mip.Var { return slack(i, 1) })
		for _, element := range slices.Sorted(maps.Keys(touching)) {
			rides := touching[element]
			if len(rides[working]) > 0 && (len(rides[spare]) > 0 || (m.tracksFailures() && len(m.Rides[i][spare]) > 0)) {
				m.sides[[2]int{i, element}] = m.addSide(i, element, rides, overlap())
				sides[i] = append(sides[i], m.sides[[2]int{i, element}])
			}
		}
	}
	return sides
}

// tracksFailures reports whether shared capacity must know every element that a working route touches.
func (m *Model) tracksFailures() bool { return m.Shared && !m.Rules.ProtectWorking }

// ridesByElement returns, for each element that a demand's routes may not share, the rides of either role that touch it.
func (m *Model) ridesByElement(demand int) map[int]*[2][]*Ride {
	d := &m.Demands[demand]
	// Two paths that share any link but one between the ends share a node too.
	chords := m.Graph.Between(d.A, d.B)
	touching := map[int]*[2][]*Ride{}
	for r, rides := range m.Rides[demand] {
		for _, x := range rides {
			for _, e := range x.Bundle.Touches {
				matters := e < m.Nodes() || e >= m.GroupElement(0) || slices.Contains(chords, e-m.Nodes()) || m.tracksFailures()
				if e == d.A || e == d.B || !matters || m.unprotected(x) {
					continue
				}
				if touching[e] == nil {
					touching[e] = new([2][]*Ride)
				}
				touching[e][r] = append(touching[e][r], x)
			}
		}
	}
	return touching
}

// addSide adds a variable that is 1 if the element belongs to the working route.
// A route leaves and enters each router at most once, so those rides share a row.
func (m *Model) addSide(demand, element int, rides *[2][]*Ride, overlap []mip.Var) mip.Var {
	side := m.NewVar(Name("side", working, demand, element), 0, 1, ridePriority)
	for r := range rides {
		rows := group.By(rides[r], func(x *Ride) int { return x.From })
		for _, entering := range group.By(rides[r], func(x *Ride) int { return x.To }) {
			if slices.ContainsFunc(entering, func(x *Ride) bool { return x.From != entering[0].From }) {
				rows = append(rows, entering)
			}
		}
		for _, row := range rows {
			sum := mip.Of(varsOf(row)...)
			if problem.Role(r) == working {
				m.AddLazy(sum.Plus(-1, side).AtMost(0))
			} else {
				m.AddLazy(sum.Plus(1, side).Plus(1, m.direct(demand)...).Plus(-1, overlap...).AtMost(1))
			}
		}
	}
	return side
}
