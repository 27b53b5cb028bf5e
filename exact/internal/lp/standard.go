package lp

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// standard is a problem as gonum wants it: minimise cost * z with A z = b,
// z >= 0, A of full row rank and without a zero column.
type standard struct {
	cost   []float64
	rows   [][]entry
	b      []float64
	origin []entry   // per column of z: the original column, or -1, and its sign
	shift  []float64 // per original column
}

func standardize(p *Problem, loosen float64) *standard {
	f := &standard{shift: make([]float64, len(p.Cost))}
	parts := make([][]entry, len(p.Cost))
	add := func(j int, sign float64) entry {
		cost := 0.0
		if j >= 0 {
			cost = sign * p.Cost[j]
		}
		f.cost, f.origin = append(f.cost, cost), append(f.origin, entry{int32(j), sign})
		return entry{int32(len(f.cost) - 1), sign}
	}
	// inequality adds row <= b for sign 1, and row >= b for sign -1.
	inequality := func(row []entry, b, sign float64) {
		f.rows, f.b = append(f.rows, append(slices.Clone(row), add(-1, sign))), append(f.b, b)
	}
	for j := range p.Cost {
		switch lower, upper := p.Lower[j], p.Upper[j]; {
		case lower == upper:
			f.shift[j] = lower
		case !math.IsInf(lower, 0):
			f.shift[j], parts[j] = lower, []entry{add(j, 1)}
			if !math.IsInf(upper, 0) {
				inequality(parts[j], upper-lower, 1)
			}
		case !math.IsInf(upper, 0):
			f.shift[j], parts[j] = upper, []entry{add(j, -1)}
		default:
			parts[j] = []entry{add(j, 1), add(j, -1)}
		}
	}
	for _, r := range p.Rows {
		var row []entry
		for k, j := range r.Index {
			for _, part := range parts[j] {
				row = append(row, entry{part.index, part.value * r.Value[k]})
			}
		}
		offset := r.Activity(f.shift)
		if r.Lower == r.Upper {
			f.rows, f.b = append(f.rows, row), append(f.b, r.Lower-offset)
			continue
		}
		if !math.IsInf(r.Lower, 0) {
			inequality(row, r.Lower-offset, -1)
		}
		if !math.IsInf(r.Upper, 0) {
			inequality(row, r.Upper-offset, 1)
		}
	}
	// Each z may fall a tiny, uneven amount below zero, so that no vertex is degenerate.
	give := make([]float64, len(f.cost))
	for k, o := range f.origin {
		_, uneven := math.Modf(float64(k*k+1) * math.Phi)
		give[k] = loosen * (1 + uneven)
		if o.index >= 0 {
			f.shift[o.index] -= o.value * give[k]
		}
	}
	for i, row := range f.rows {
		f.b[i] += inner(give, row)
	}
	return f
}

func (f *standard) original(z []float64) []float64 {
	x := slices.Clone(f.shift)
	for k, o := range f.origin {
		if o.index >= 0 {
			x[o.index] += o.value * z[k]
		}
	}
	return x
}

// independentRows returns, as dense rows with b last, a set of rows of full
// rank that implies the others. It reports false if the others contradict it.
func (f *standard) independentRows() (kept [][]float64, consistent bool) {
	n := len(f.cost)
	var echelon [][]float64
	var leads []int
	for i, sparseRow := range f.rows {
		row := make([]float64, n+1)
		subtract(row, -1, sparseRow)
		row[n] = f.b[i]
		rest := slices.Clone(row)
		for k, lead := range leads {
			if factor := rest[lead] / echelon[k][lead]; factor != 0 {
				for j, v := range echelon[k] {
					rest[j] -= factor * v
				}
			}
		}
		lead, largest := -1, 1e-9
		for j, v := range rest[:n] {
			if math.Abs(v) > largest {
				lead, largest = j, math.Abs(v)
			}
		}
		if lead >= 0 {
			kept, echelon, leads = append(kept, row), append(echelon, rest), append(leads, lead)
		} else if math.Abs(rest[n]) > 1e-7 {
			return nil, false
		}
	}
	return kept, true
}

// solve gives each row an artificial column at a steep price. gonum then starts
// from a known basis and skips its own first phase, which is its weakest part.
func (f *standard) solve(ctx context.Context) ([]float64, error) {
	rows, consistent := f.independentRows()
	if !consistent {
		return nil, lp.ErrInfeasible
	}
	var used []int
	ray, steep := false, 1.0
	for j, c := range f.cost {
		steep = max(steep, math.Abs(c))
		if slices.ContainsFunc(rows, func(row []float64) bool { return row[j] != 0 }) {
			used = append(used, j)
		} else if c < 0 {
			ray = true
		}
	}
	z, err := f.solveWithSlack(ctx, rows, used, 1, 1e3*steep)
	if errors.Is(err, lp.ErrUnbounded) || ray {
		// A ray makes the problem unbounded only if it is feasible.
		_, err = f.solveWithSlack(ctx, rows, used, 0, 1)
		if err == nil {
			err = lp.ErrUnbounded
		}
	}
	return z, err
}

func (f *standard) solveWithSlack(ctx context.Context, rows [][]float64, used []int, weight, penalty float64) ([]float64, error) {
	m, n, z := len(rows), len(used), make([]float64, len(f.cost))
	if n == 0 {
		return z, nil
	}
	a, b, cost, basis := mat.NewDense(m, n+m, nil), make([]float64, m), make([]float64, n+m), make([]int, m)
	for k, j := range used {
		cost[k] = weight * f.cost[j]
	}
	for i, row := range rows {
		b[i], cost[n+i], basis[i] = row[len(f.cost)], penalty, n+i
		a.Set(i, n+i, math.Copysign(1, b[i]))
		for k, j := range used {
			a.Set(i, k, row[j])
			if f.origin[j].index < 0 && row[j] != 0 && row[j]*b[i] >= 0 {
				basis[i] = k // its slack will do
			}
		}
	}
	x, err := simplex(ctx, cost, a, b, basis)
	if err != nil {
		return nil, err
	}
	if slices.Max(x[n:]) > 1e-7 {
		return nil, lp.ErrInfeasible
	}
	for k, j := range used {
		z[j] = x[k]
	}
	return z, nil
}
