package ilp

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// AtEachRate returns the template as it is or, with optics, one for each rate that is worth having on its layouts.
func (m *Model) AtEachRate(template Bundle) []Bundle {
	if !m.Optical() {
		return []Bundle{template}
	}
	var templates []Bundle
	for _, rate := range m.Rates {
		b := template
		b.Rate, b.Capacity = rate, rate.Capacity
		b.Layouts = slices.DeleteFunc(slices.Clone(b.Layouts), func(l Layout) bool { return math.IsInf(m.priceAt(rate, l), 1) })
		if len(b.Layouts) == 0 {
			continue
		}
		if m.W == 0 { // nothing but the price tells the layouts apart
			b.Layouts = []Layout{slices.MinFunc(b.Layouts, func(x, y Layout) int { return cmp.Compare(m.priceAt(rate, x), m.priceAt(rate, y)) })}
			price := m.priceAt(rate, b.Layouts[0])
			templates = slices.DeleteFunc(templates, func(lower Bundle) bool { return m.priceAt(lower.Rate, lower.Layouts[0]) > price })
		}
		templates = append(templates, b)
	}
	return templates
}

func (m *Model) priceAt(rate *problem.Rate, l Layout) float64 {
	return m.PathPrice(rate, l.Route) + m.PathPrice(rate, l.Backup)
}
