// Package packing derives inequalities from the fact that LSPs are whole and lightpaths are counted.
package packing

import "math"

// Item is a number of like LSPs, of which a fractional solution sends some over parallel lightpaths.
type Item struct {
	// Size is on a grid on which a lightpath holds a small whole number. It is at least 1.
	Size  int
	Count int
	Used  float64
}

// mostUsed is the most items that enter the linear program of Weights. The others are lifted.
const mostUsed = 24

// Weights returns a weight for one LSP of each item, such that no lightpath can hold more than 1.
// Among such weights, they make the LSPs in use the heaviest: they are the dual solution of
// the cutting-stock problem (Gilmore and Gomory, 1961). The items in use must come first.
func Weights(items []Item, capacity int) []float64 {
	used := 0
	for used < min(len(items), mostUsed) && items[used].Used > 0 {
		used++
	}
	weights := make([]float64, len(items))
	sack := newKnapsack(capacity)
	copy(weights, cuttingStock(items[:used], sack))
	heaviest := sack.fill(items[:used], weights)
	for i := range used {
		weights[i] = max(0, weights[i]) / max(1, heaviest)
	}
	sack.fill(items[:used], weights)
	for i := used; i < len(items); i++ {
		weights[i] = sack.lift(items[i])
		sack.add(i, items[i], weights[i])
	}
	return weights
}

// cuttingStock runs the revised simplex method with an explicit inverse, and returns its dual values.
func cuttingStock(items []Item, sack *knapsack) []float64 {
	const tolerance = 1e-6
	m := len(items)
	inverse, amounts := make([]float64, m*m), make([]float64, m)
	duals, column, pattern := make([]float64, m), make([]float64, m), make([]float64, m)
	for i, item := range items {
		duals[i] = 1 / float64(sack.copies(item))
		inverse[i*m+i], amounts[i] = duals[i], item.Used*duals[i]
	}
	for range 5 * m {
		gain := sack.fill(items, duals) - 1
		if gain < tolerance {
			break
		}
		sack.read(items, pattern)
		leaving, ratio := -1, math.Inf(1)
		for i := range m {
			column[i] = 0
			for j, taken := range pattern {
				column[i] += inverse[i*m+j] * taken
			}
			if column[i] > tolerance && amounts[i] < ratio*column[i] {
				leaving, ratio = i, amounts[i]/column[i]
			}
		}
		if leaving < 0 {
			break
		}
		pivotRow := inverse[leaving*m:][:m]
		for j := range m {
			pivotRow[j] /= column[leaving]
			duals[j] -= gain * pivotRow[j]
		}
		for i, factor := range column {
			if i == leaving || factor == 0 {
				continue
			}
			amounts[i] = max(0, amounts[i]-ratio*factor)
			for j, x := range pivotRow {
				inverse[i*m+j] -= factor * x
			}
		}
		amounts[leaving] = ratio
	}
	return duals
}
