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
	for _, rate := range m.ratesFor(template.Layouts[0].Installed) {
		b := template
		b.Rate, b.Capacity = rate, rate.Capacity
		b.Layouts = slices.DeleteFunc(slices.Clone(b.Layouts), func(l Layout) bool { return math.IsInf(m.priceAt(rate, l), 1) })
		if len(b.Layouts) == 0 {
			continue
		}
		if m.LinksAlike() { // nothing but the price tells the layouts apart
			b.Layouts = []Layout{slices.MinFunc(b.Layouts, func(x, y Layout) int { return cmp.Compare(m.priceAt(rate, x), m.priceAt(rate, y)) })}
			price := m.priceAt(rate, b.Layouts[0])
			templates = slices.DeleteFunc(templates, func(lower Bundle) bool { return m.priceAt(lower.Rate, lower.Layouts[0]) > price })
		}
		templates = append(templates, b)
	}
	return templates
}

// ratesFor returns those that a lightpath may have, by rising capacity. It is new if l is nil.
func (m *Model) ratesFor(l *problem.Installed) []*problem.Rate {
	switch {
	case l == nil:
		return m.Rates
	case l.Rate != nil:
		return []*problem.Rate{l.Rate}
	}
	return slices.SortedStableFunc(slices.Values(m.AllRates), func(x, y *problem.Rate) int { return cmp.Compare(x.Capacity, y.Capacity) })
}

func (m *Model) priceAt(rate *problem.Rate, l Layout) float64 {
	if l.Installed == nil {
		return m.PathPrice(rate, l.Route) + m.PathPrice(rate, l.Backup)
	}
	modules := m.ModulesOf(&problem.Lightpath{Route: l.Route, Backup: l.Backup, Rate: rate, Installed: l.Installed})
	if len(modules) == 0 {
		return math.Inf(1)
	}
	return modules[0].Price
}

// KeepUpTo drops those layouts of a template with a rate that are dearer than a price, and reports whether any are left.
func (m *Model) KeepUpTo(template *Bundle, price float64) bool {
	if template.Rate != nil {
		template.Layouts = slices.DeleteFunc(slices.Clone(template.Layouts), func(l Layout) bool { return m.priceAt(template.Rate, l) > price })
	}
	return len(template.Layouts) > 0
}
