package exact

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// seats are a bundle's lightpaths in a solution, with the LSPs of each size that each can still take.
type seats struct {
	lightpaths []int
	left       [][]int
}

// extract returns the base completed by an integer solution.
func (f *formulation) extract(x []float64) *draft {
	d := f.base.clone()
	all := make([]seats, len(f.bundles))
	for _, b := range f.bundles {
		s := &all[b.id]
		for _, l := range b.layouts {
			for range int(x[l.count]) {
				k := b.old
				if k < 0 {
					k, d.lightpaths = len(d.lightpaths), append(d.lightpaths, lightpath{a: b.a, b: b.b, private: b.owner >= 0})
				}
				d.lightpaths[k].Lightpath = problem.Lightpath{Role: b.role, Route: l.route, Backup: l.backup}
				s.lightpaths = append(s.lightpaths, k)
			}
		}
		for _, p := range b.patterns {
			for range int(x[p.count]) {
				s.left = append(s.left, slices.Clone(p.takes))
			}
		}
	}
	for i, demand := range f.Demands {
		for r, rides := range f.rides[i] {
			taken := slices.DeleteFunc(slices.Clone(rides), func(ride *ride) bool { return ride.fixed || x[ride.x] == 0 })
			for _, ride := range trace(taken, demand.A, demand.B) {
				s, copyNumber := &all[ride.bundle.id], 0
				if len(ride.bundle.patterns) > 0 {
					size := slices.Index(ride.bundle.sizes, demand.Bandwidth)
					copyNumber = slices.IndexFunc(s.left, func(left []int) bool { return left[size] > 0 })
					s.left[copyNumber][size]--
				}
				d.legs[i][r] = append(d.legs[i][r], s.lightpaths[copyNumber])
			}
		}
	}
	return d
}
