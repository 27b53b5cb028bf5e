package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

// GonumLimit is the most rows plus columns that the gonum engine takes. Its
// simplex is dense and starts afresh at every node.
const GonumLimit = 600

// dense is the engine on gonum's lp.Simplex. That returns no duals, so the dual
// problem is solved as well to prove the bound.
type dense struct{ Problem }

// NewGonum returns the gonum engine.
func NewGonum(p *Problem) Engine {
	return &dense{Problem{Cost: p.Cost, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), Rows: slices.Clone(p.Rows)}}
}

func (d *dense) SetBounds(column int, lower, upper float64) {
	d.Lower[column], d.Upper[column] = lower, upper
}
func (d *dense) AddRows(rows []*Row) { d.Rows = append(d.Rows, rows...) }
func (d *dense) Tidy()               {}
func (d *dense) Basis() *Basis       { return nil }
func (d *dense) Restore(*Basis)      {}

func (d *dense) Probe(context.Context, int, float64, float64, float64) float64 { return math.Inf(-1) }

func (d *dense) Solve(ctx context.Context, cutoff float64) Result {
	result := Result{Bound: math.Inf(-1), Reduced: make([]float64, len(d.Cost))}
	x, err := solveDense(ctx, &d.Problem)
	switch {
	case errors.Is(err, lp.ErrUnbounded) && slices.ContainsFunc(slices.Concat(d.Lower, d.Upper), func(b float64) bool { return math.IsInf(b, 0) }):
		result.Status = Unbounded
	case err != nil:
		if y, err := d.duals(ctx, nil); err == nil && dualBound(d.Rows, y, nil, d.Lower, d.Upper, result.Reduced) > 1e-9 {
			return Result{Status: Infeasible, Bound: math.Inf(1)}
		}
	default:
		result.Status, result.X, result.Objective = Optimal, x, dot(d.Cost, x)
		if y, err := d.duals(ctx, d.Cost); err == nil {
			result.Bound = dualBound(d.Rows, y, d.Cost, d.Lower, d.Upper, result.Reduced)
		}
		if result.Bound >= cutoff {
			result.Status = CutOff
		}
	}
	return result
}

// duals solves the dual problem. With a nil cost it looks for a proof of infeasibility.
func (d *dense) duals(ctx context.Context, cost []float64) ([]float64, error) {
	dual := &Problem{}
	for j := range d.Cost {
		row := &Row{}
		if cost != nil {
			row.Lower, row.Upper = cost[j], cost[j]
		}
		dual.Rows = append(dual.Rows, row)
	}
	// price adds the multiplier of one finite side of a row or of a column.
	price := func(side, sign, limit float64, index []int32, value []float64) int32 {
		if math.IsInf(side, 0) {
			return -1
		}
		column := int32(len(dual.Cost))
		dual.Cost, dual.Lower, dual.Upper = append(dual.Cost, -sign*side), append(dual.Lower, 0), append(dual.Upper, limit)
		for k, j := range index {
			dual.Rows[j].Index, dual.Rows[j].Value = append(dual.Rows[j].Index, column), append(dual.Rows[j].Value, sign*value[k])
		}
		return column
	}
	limit := math.Inf(1)
	if cost == nil {
		limit = 1
	}
	sides := make([][2]int32, len(d.Rows))
	for i, row := range d.Rows {
		sides[i] = [2]int32{price(row.Lower, 1, limit, row.Index, row.Value), price(row.Upper, -1, limit, row.Index, row.Value)}
	}
	for j := range d.Cost {
		price(d.Lower[j], 1, math.Inf(1), []int32{int32(j)}, []float64{1})
		price(d.Upper[j], -1, math.Inf(1), []int32{int32(j)}, []float64{1})
	}
	z, err := solveDense(ctx, dual)
	if err != nil {
		return nil, err
	}
	y := make([]float64, len(d.Rows))
	for i, pair := range sides {
		for k, column := range pair {
			if column >= 0 {
				y[i] += float64(1-2*k) * z[column]
			}
		}
	}
	return y, nil
}

// solveDense returns an optimum that it has checked against the rows. Degenerate
// problems often make gonum fail or cycle, so it loosens them by a tiny
// amount, and tries again with another.
func solveDense(ctx context.Context, p *Problem) (x []float64, err error) {
	for _, loosen := range []float64{1e-9, 1e-8, 0} {
		form := standardize(p, loosen)
		var z []float64
		z, err = form.solve(ctx)
		if err == nil {
			x = form.original(z)
			if !slices.ContainsFunc(p.Rows, func(r *Row) bool { return !(r.Violation(x) <= 1e-6) }) {
				return x, nil
			}
			err = errors.New("gonum's solution breaks a row")
		}
		if errors.Is(err, lp.ErrUnbounded) || ctx.Err() != nil {
			break
		}
	}
	return nil, err
}

// watched is a matrix that panics once ctx has ended or it has been read too
// often, which is the only way to stop lp.Simplex.
type watched struct {
	mat.Matrix
	ended func() error
	reads *int
}

func (w watched) At(i, j int) float64 {
	*w.reads--
	if *w.reads%256 == 0 {
		if *w.reads <= 0 || w.ended() != nil {
			panic("stopped")
		}
	}
	return w.Matrix.At(i, j)
}

func (w watched) T() mat.Matrix { return mat.Transpose{Matrix: w} }

// simplex calls gonum and turns its panics into errors.
func simplex(ctx context.Context, cost []float64, a *mat.Dense, b []float64, basis []int) (x []float64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("gonum's simplex gave up: %v", cause)
		}
	}()
	m, n := a.Dims()
	_, x, err = lp.Simplex(cost, watched{a, ctx.Err, new(200 * m * (m + n))}, b, 1e-10, basis)
	return x, err
}
