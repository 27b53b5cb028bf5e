package model

import "math"

// Year is one period of a forecast.
type Year struct {
	Name string `json:"name"`
	// LSPs are all its traffic. An LSP keeps its id, its ends and its class from year to year.
	LSPs []LSP `json:"lsps"`
}

// Spends returns what each of the valid plans for some years adds to the total cost of the one before it. For the first that is its purchase.
func Spends(plans []*Plan) []float64 {
	spends := make([]float64, len(plans))
	for y, p := range plans {
		switch {
		case y > 0:
			spends[y] = difference(p.Cost.Total, plans[y-1].Cost.Total)
		case p.Purchase != nil:
			spends[y] = *p.Purchase
		default:
			spends[y] = p.Cost.Total
		}
	}
	return spends
}

// PresentValue adds up the spends of some years. Each counts for 1 + discount less than the one before it, and the first in full.
func PresentValue(spends []float64, discount float64) (total float64) {
	for y, spend := range spends {
		total += spend / math.Pow(1+discount, float64(y))
	}
	return tidy(total)
}
