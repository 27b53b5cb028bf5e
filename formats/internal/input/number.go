package input

import (
	"math"
	"strconv"
	"strings"
)

// ParseNumber reads a finite decimal number.
func ParseNumber(at Place, field, text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, at.FieldErrorf(field, "%s is not a finite number", Quote(text))
	case err != nil || strings.ContainsAny(text, "xX_"):
		return 0, at.FieldErrorf(field, "%s is not a number", Quote(text))
	}
	return x, nil
}

// Quote shows a piece of a file in a message, cut short if it is long.
func Quote(s string) string {
	const limit = 60
	if len(s) > limit {
		s = strings.ToValidUTF8(s[:limit], "") + "..."
	}
	return strconv.Quote(s)
}
