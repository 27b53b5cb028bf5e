package packing

import (
	"math"

	"github.com/otnplan/otnplan/internal/load"
)

// Load is a number of like LSPs, of which a share rides some lightpaths.
type Load struct {
	// Weight is that of one LSP. The lightpaths hold at most 1 each.
	Weight float64
	// Count is 0 if the LSPs are not alike. Weight is then that of all.
	Count int
	Share float64
}

// Total returns the weight of all the LSPs.
func (l Load) Total() float64 { return l.Weight * float64(max(1, l.Count)) }

// Rounding is the inequality: the sum over loads of Coefficient times Share is at most Slope times the lightpaths, plus Limit.
type Rounding struct{ Slope, Limit float64 }

// noise is more than the relative error of a sum of weights.
const noise = 1e-9

// Needed returns the lightpaths that a sum of weights takes at least.
func Needed(total float64) float64 { return math.Ceil(total * (1 - noise)) }

// Residue returns the part of the last of those that it fills.
func Residue(total float64) float64 { return total*(1-noise) - (Needed(total) - 1) }

// Round returns the mixed-integer rounding of a capacity row, in which the loads
// that are meant to ride are complemented. It is the residual capacity inequality
// of Magnanti, Mirchandani and Vachani (1993), strengthened for whole LSPs.
// It sets one coefficient for each load.
func Round(loads []Load, rides func(i int) bool, coefficients []float64) Rounding {
	total := 0.0
	for i, l := range loads {
		if rides(i) {
			total += l.Total()
		}
	}
	lightpaths, residue := Needed(total), Residue(total)
	r := Rounding{Slope: residue, Limit: -residue * lightpaths}
	for i, l := range loads {
		whole, part := math.Modf(l.Weight * (1 - noise))
		switch {
		case rides(i) && l.Count == 0:
			coefficients[i] = l.Weight
		case rides(i):
			coefficients[i] = (whole*residue + min(part, residue)) * float64(l.Count)
		default:
			coefficients[i] = (whole*residue + max(0, part-(1-residue))) * float64(l.Count)
			continue
		}
		r.Limit += coefficients[i]
	}
	return r
}

// Coarsen returns a weight for an LSP that counts it as a whole number of parts
// of a lightpath. It is the dual feasible function of Fekete and Schepers (2001).
func Coarsen(size, capacity load.Units, parts int) float64 {
	scaled := size * load.Units(parts+1)
	if scaled%capacity == 0 {
		return float64(size) / float64(capacity)
	}
	return float64(scaled/capacity) / float64(parts)
}
