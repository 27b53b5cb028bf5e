// Package load decides whether LSPs fit in a lightpath, for the verifier and
// the solvers alike.
//
// Rates are counted in whole units, so that sums are exact in any order. A unit
// is the power of ten that gives the capacity 14 digits, and a rate's further
// decimals are cut off. So whatever fits as the user wrote it fits here, and a
// proof about these units holds for the instance as written. An overload goes
// unnoticed only if it is below 1e-13 of the capacity for each LSP.
package load

import (
	"bytes"
	"math"
	"strconv"
)

// Units is a rate on a Scale.
type Units int64

// Scale converts the rates of one instance.
type Scale struct {
	// Capacity is what a lightpath holds.
	Capacity Units
	decimals int   // of a rate in Gbps, that a unit keeps
	gifts    Units // the LSPs too small to count, each of which is given one unit
}

const capacityDigits = 14

// Measure returns the scale for a capacity, and on it the rates of count LSPs,
// each above 0 and at most the capacity.
func Measure(capacityGbps float64, count int, gbps func(i int) float64) (Scale, []Units) {
	_, exponent := decimal(nil, capacityGbps)
	s := Scale{decimals: capacityDigits - 1 - exponent}
	rates := make([]Units, count)
	for i := range rates {
		rates[i] = s.truncate(gbps(i))
		if rates[i] == 0 { // no LSP vanishes, and the unit that it is given costs the others nothing
			rates[i] = 1
			s.gifts++
		}
	}
	s.Capacity = s.Holds(capacityGbps)
	return s, rates
}

// Holds returns what a lightpath of some capacity holds, which is at most that of the scale.
func (s Scale) Holds(capacityGbps float64) Units { return s.truncate(capacityGbps) + s.gifts }

// Gbps converts back.
func (s Scale) Gbps(u Units) float64 { return float64(u) / math.Pow10(s.decimals) }

// truncate works on decimal digits, since a product of floats may round up.
func (s Scale) truncate(gbps float64) Units {
	var buffer [32]byte
	digits, exponent := decimal(buffer[:0], gbps)
	var units Units
	for i := range exponent + 1 + s.decimals {
		units *= 10
		if i < len(digits) {
			units += Units(digits[i] - '0')
		}
	}
	return units
}

// decimal returns the shortest digits that denote x, and the power of ten of the first.
func decimal(buffer []byte, x float64) (digits []byte, exponent int) {
	digits, power, _ := bytes.Cut(strconv.AppendFloat(buffer, x, 'e', -1, 64), []byte("e"))
	exponent, _ = strconv.Atoi(string(power)) // AppendFloat wrote a number
	if len(digits) > 1 {
		digits = append(digits[:1], digits[2:]...) // the point
	}
	return digits, exponent
}
