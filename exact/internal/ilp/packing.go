package ilp

import (
	"maps"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/load"
)

// pattern is a way to fill a lightpath: how many LSPs it takes of each of the bundle's sizes.
type pattern struct {
	takes []int
	count mip.Var
}

// maxPatterns bounds a bundle's patterns. With more, its lightpaths are modelled one by one.
const maxPatterns = 150

// choosePatterns lists the fullest ways to fill one of the bundle's lightpaths.
// Counting patterns packs parallel lightpaths exactly, without the symmetry of
// numbering them. It reports false if there are too many.
func (m *Model) choosePatterns(b *Bundle, clients []int) bool {
	stock := map[load.Units]int{}
	for _, i := range clients {
		stock[m.Demands[i].Bandwidth]++
	}
	sizes := slices.Sorted(maps.Keys(stock))
	slices.Reverse(sizes)
	var patterns []pattern
	takes, steps := make([]int, len(sizes)), 50*maxPatterns
	var fill func(s int, residual, smallestLeft load.Units) bool
	fill = func(s int, residual, smallestLeft load.Units) bool {
		steps--
		if s == len(sizes) {
			if smallestLeft > residual {
				patterns = append(patterns, pattern{takes: slices.Clone(takes)})
			}
			return len(patterns) <= maxPatterns && steps > 0
		}
		for takes[s] = int(min(load.Units(stock[sizes[s]]), residual/sizes[s])); takes[s] >= 0; takes[s]-- {
			left := smallestLeft
			if takes[s] < stock[sizes[s]] {
				left = sizes[s]
			}
			if !fill(s+1, residual-load.Units(takes[s])*sizes[s], left) {
				return false
			}
		}
		return true
	}
	if !fill(0, b.Capacity, b.Capacity+1) {
		return false
	}
	b.sizes, b.patterns = sizes, patterns
	return true
}

// AddPacking adds the capacity rows (Eqs. 12 and 13) and, lazily, the rows
// x <= y, which are what makes the LP bound strong. Shared capacity needs AddDisjointness first.
func (m *Model) AddPacking() {
	for _, b := range m.Bundles {
		if m.Abandoned() {
			return
		}
		var filled mip.Sum
		total, byDemand := b.Booked, group.By(b.rides, func(x *Ride) int { return x.Demand })
		for _, rides := range byDemand {
			size := m.Demands[rides[0].Demand].Bandwidth
			total = min(total+size, 2*b.Capacity)
			filled = filled.Plus(float64(size)/float64(b.Capacity), varsOf(rides)...)
			m.AddLazy(mip.Of(varsOf(rides)...).Plus(-1, b.Count).AtMost(0))
		}
		shared := m.sharesCapacity(b)
		if total > b.Capacity && !shared {
			m.Add(filled.Plus(-float64(b.Capacity-b.Booked)/float64(b.Capacity), b.Count).AtMost(0))
		} else if len(byDemand) > 0 {
			m.Add(mip.Of(varsOf(b.rides)...).Plus(-float64(len(byDemand)), b.Count).AtMost(0))
		}
		if total > b.Capacity && shared {
			m.addSharedCapacity(b, byDemand)
		}
		if len(b.patterns) > 0 {
			m.addPatterns(b)
		}
	}
}

func (m *Model) addPatterns(b *Bundle) {
	all := mip.Sum{{Var: b.Count, Coef: -1}}
	for i := range b.patterns {
		b.patterns[i].count = m.NewVar(Name("fill", b.Role, b.id, i), 0, b.Most, LastPriority)
		all = all.Plus(1, b.patterns[i].count)
	}
	m.AddLazy(all.AtMost(0))
	for s, size := range b.sizes {
		var sum mip.Sum
		for _, x := range b.rides {
			if m.Demands[x.Demand].Bandwidth == size {
				sum = sum.Plus(1, x.X)
			}
		}
		for _, p := range b.patterns {
			sum = sum.Plus(-float64(p.takes[s]), p.count)
		}
		m.AddLazy(sum.AtMost(0))
	}
}

func varsOf(rides []*Ride) []mip.Var {
	vars := make([]mip.Var, len(rides))
	for i, x := range rides {
		vars[i] = x.X
	}
	return vars
}
