// Package lp solves linear programs, with two engines behind one interface.
//
// No caller has to trust an engine's arithmetic: every bound and every claim of
// infeasibility is worked out afresh from dual values by weak duality, which
// holds for any dual values, however inexact.
package lp

import (
	"context"
	"math"
)

// Row is the constraint Lower <= sum of Value[i] * x[Index[i]] <= Upper. It
// names no column twice, and is not changed once an engine has it.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// Activity returns the row's sum at x.
func (r *Row) Activity(x []float64) float64 {
	sum := 0.0
	for i, j := range r.Index {
		sum += r.Value[i] * x[j]
	}
	return sum
}

// Violation returns by how much x breaks the row; it is not positive if x keeps it.
func (r *Row) Violation(x []float64) float64 {
	sum := r.Activity(x)
	return max(r.Lower-sum, sum-r.Upper)
}

// Range returns the least and the greatest sum that the bounds allow.
func (r *Row) Range(lower, upper []float64) (least, most float64) {
	for i, j := range r.Index {
		if a := r.Value[i]; a > 0 {
			least, most = least+a*lower[j], most+a*upper[j]
		} else if a < 0 {
			least, most = least+a*upper[j], most+a*lower[j]
		}
	}
	return least, most
}

// Problem is: minimise Cost * x subject to Rows and Lower <= x <= Upper.
type Problem struct {
	Cost, Lower, Upper []float64
	Rows               []*Row
}

// Status tells why a solve ended.
type Status int

const (
	// Unknown means a limit or numerical trouble. Result.Bound still holds.
	Unknown Status = iota
	// Optimal means that Result.X is an optimum, within tolerances.
	Optimal
	// Infeasible is proved.
	Infeasible
	// Unbounded can only come from a problem with an infinite bound.
	Unbounded
	// CutOff means that Result.Bound has reached the cutoff.
	CutOff
)

// Result is valid until the engine's next Solve.
type Result struct {
	Status    Status
	X         []float64
	Objective float64
	// Bound is a proved lower bound on the optimum.
	Bound float64
	// Reduced holds what Bound rises by for each unit that a column moves away
	// from its lower bound (if positive) or its upper one (if negative).
	Reduced []float64
}

// Basis is a warm start. Engines of one kind and one problem may exchange it.
type Basis struct {
	basic, atUpper []int32 // columns
	tight          []*Row
}

// Engine solves a problem again and again as its bounds change and rows are added.
type Engine interface {
	// SetBounds changes a column's bounds, within those of the problem.
	SetBounds(column int, lower, upper float64)
	// AddRows adds cuts, which Tidy and Restore may drop again while they are slack.
	AddRows(rows []*Row)
	// Tidy drops cuts that have long been slack.
	Tidy()
	// Solve stops early if the bound reaches cutoff or ctx ends.
	Solve(ctx context.Context, cutoff float64) Result
	// Probe, after an Optimal solve, returns a proved bound for the problem with
	// one column's bounds changed, found with little work. It changes nothing.
	Probe(ctx context.Context, column int, lower, upper, cutoff float64) float64
	Basis() *Basis
	Restore(*Basis)
}

// dualBound returns the bound that the row multipliers y prove, and fills reduced.
// With a nil cost, a bound above 0 proves infeasibility.
func dualBound(rows []*Row, y, cost, lower, upper, reduced []float64) float64 {
	copy(reduced, cost)
	if cost == nil {
		clear(reduced)
	}
	bound, magnitude := 0.0, 0.0
	for i, row := range rows {
		side := row.Lower
		if y[i] < 0 {
			side = row.Upper
		}
		if y[i] == 0 || math.IsInf(side, 0) {
			continue
		}
		bound, magnitude = bound+y[i]*side, magnitude+math.Abs(y[i])*(1+math.Abs(side))
		for k, j := range row.Index {
			reduced[j] -= y[i] * row.Value[k]
		}
	}
	for j, d := range reduced {
		side := lower[j]
		if d < 0 {
			side = upper[j]
		}
		// Only a problem with infinite bounds needs this tolerance; integer programs have none.
		if side != 0 && (!math.IsInf(side, 0) || math.Abs(d) > 1e-7) {
			bound, magnitude = bound+d*side, magnitude+math.Abs(d*side)
		}
	}
	bound -= 1e-13 * magnitude // room for the rounding of these sums
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}

func dot(x, y []float64) float64 {
	sum := 0.0
	for j := range x {
		sum += x[j] * y[j]
	}
	return sum
}
