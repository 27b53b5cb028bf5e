// Package mip is a parallel branch-and-bound for integer programs with bounded
// variables. It prunes only on bounds that package lp has proved.
package mip

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/lp"
)

// Var is a column of a Model.
type Var int32

// Term is a coefficient times a variable.
type Term struct {
	Var  Var
	Coef float64
}

// Sum is a linear expression. A variable may occur more than once.
type Sum []Term

// Plus returns the sum with more terms, all with one coefficient. It may reuse the receiver's memory.
func (s Sum) Plus(coef float64, vars ...Var) Sum {
	for _, v := range vars {
		s = append(s, Term{v, coef})
	}
	return s
}

// Of returns the sum of the variables.
func Of(vars ...Var) Sum { return Sum(nil).Plus(1, vars...) }

func (s Sum) row(lower, upper float64) *lp.Row {
	s = slices.Clone(s)
	slices.SortFunc(s, func(x, y Term) int { return cmp.Compare(x.Var, y.Var) })
	row := &lp.Row{Lower: lower, Upper: upper, Index: make([]int32, 0, len(s)), Value: make([]float64, 0, len(s))}
	total := 0.0
	for i, t := range s {
		total += t.Coef
		if i+1 < len(s) && s[i+1].Var == t.Var {
			continue
		}
		if total != 0 {
			row.Index, row.Value = append(row.Index, int32(t.Var)), append(row.Value, total)
		}
		total = 0
	}
	return row
}

// AtMost returns the row sum <= limit.
func (s Sum) AtMost(limit float64) *lp.Row { return s.row(math.Inf(-1), limit) }

// AtLeast returns the row sum >= limit.
func (s Sum) AtLeast(limit float64) *lp.Row { return s.row(limit, math.Inf(1)) }

// Equals returns the row sum = value.
func (s Sum) Equals(value float64) *lp.Row { return s.row(value, value) }

// Model is an integer program: every variable is integer and bounded, and the cost is minimised.
type Model struct {
	lp.Problem
	Names []string
	// Priority orders branching: a fractional variable of higher priority goes first.
	Priority []int8
	// Lazy rows are part of the model, but enter the LP only once they are violated.
	Lazy []*lp.Row
	// Separate, if set, returns cuts that x violates and no integer solution does.
	// It must be safe for concurrent use.
	Separate func(x []float64) []*lp.Row
}

// NewVar adds a variable from 0 to upper.
func (m *Model) NewVar(name string, cost float64, upper int, priority int8) Var {
	m.Cost, m.Lower, m.Upper = append(m.Cost, cost), append(m.Lower, 0), append(m.Upper, float64(upper))
	m.Names, m.Priority = append(m.Names, name), append(m.Priority, priority)
	return Var(len(m.Cost) - 1)
}

// Add adds a row.
func (m *Model) Add(row *lp.Row) { m.Rows = append(m.Rows, row) }

// AddLazy adds a row that is seldom tight.
func (m *Model) AddLazy(row *lp.Row) { m.Lazy = append(m.Lazy, row) }

// Size returns the numbers of rows and columns.
func (m *Model) Size() (rows, columns int) { return len(m.Rows) + len(m.Lazy), len(m.Cost) }

// Objective returns the cost of a solution.
func (m *Model) Objective(x []float64) (cost float64) {
	for j, c := range m.Cost {
		cost += c * x[j]
	}
	return cost
}

// leastCost is the bound that the variables' own bounds give.
func (m *Model) leastCost() float64 {
	least := 0.0
	for j, c := range m.Cost {
		least += min(c*m.Lower[j], c*m.Upper[j])
	}
	return least
}

func (m *Model) satisfiedBy(x []float64) bool {
	broken := func(r *lp.Row) bool { return r.Violation(x) > 1e-9 }
	return !slices.ContainsFunc(m.Rows, broken) && !slices.ContainsFunc(m.Lazy, broken)
}

// step returns the largest number of which every solution's cost is a multiple, or 0.
func (m *Model) step() float64 {
	const grid = 1e6
	var divisor int64
	for _, c := range m.Cost {
		units := math.Abs(c) * grid
		if units > 1e13 || math.Abs(units-math.Round(units)) > 1e-14*units {
			return 0
		}
		for rest := int64(math.Round(units)); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(divisor) / grid
}
