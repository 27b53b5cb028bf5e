package mip

import (
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/lp"
)

// presolve returns a copy of the model with tighter bounds, and without fixed
// variables in its rows or rows that the bounds imply. Columns keep their
// numbers. It reports false if the model is infeasible.
func presolve(ctx context.Context, m *Model) (*Model, bool) {
	const passes = 20
	out := *m
	out.Lower, out.Upper = slices.Clone(m.Lower), slices.Clone(m.Upper)
	all := slices.Concat(m.Rows, m.Lazy)
	for pass, changed := 0, true; changed && pass < passes; pass++ {
		changed = false
		for i, row := range all {
			if i%1024 == 0 && ctx.Err() != nil {
				return m, true
			}
			tightened, feasible := tighten(row, out.Lower, out.Upper)
			if !feasible {
				return nil, false
			}
			changed = changed || tightened
		}
	}
	out.Rows, out.Lazy = reduce(m.Rows, out.Lower, out.Upper), reduce(m.Lazy, out.Lower, out.Upper)
	return &out, true
}

// tighten narrows the bounds of a row's variables to what the row allows.
func tighten(row *lp.Row, lower, upper []float64) (changed, feasible bool) {
	const slack = 1e-7
	least, most := row.Range(lower, upper)
	up, down := row.Upper-least+slack, most-row.Lower+slack
	if up < 0 || down < 0 {
		return false, false
	}
	for k, j := range row.Index {
		size, rise, fall := math.Abs(row.Value[k]), up, down
		if row.Value[k] < 0 {
			rise, fall = down, up
		}
		if low, high := lower[j], upper[j]; size*(high-low) > min(rise, fall) {
			upper[j], lower[j], changed = min(high, low+math.Floor(rise/size)), max(low, high-math.Floor(fall/size)), true
			if lower[j] > upper[j] {
				return true, false
			}
		}
	}
	return changed, true
}

func reduce(rows []*lp.Row, lower, upper []float64) []*lp.Row {
	var kept []*lp.Row
	for _, row := range rows {
		if least, most := row.Range(lower, upper); least >= row.Lower && most <= row.Upper {
			continue
		}
		if !slices.ContainsFunc(row.Index, func(j int32) bool { return lower[j] == upper[j] }) {
			kept = append(kept, row)
			continue
		}
		short := &lp.Row{Lower: row.Lower, Upper: row.Upper}
		for k, j := range row.Index {
			if v := row.Value[k]; lower[j] == upper[j] {
				short.Lower, short.Upper = short.Lower-v*lower[j], short.Upper-v*lower[j]
			} else {
				short.Index, short.Value = append(short.Index, j), append(short.Value, v)
			}
		}
		kept = append(kept, short)
	}
	return kept
}
