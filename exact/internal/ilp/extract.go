package ilp

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// seats are a bundle's lightpaths in a solution, with the LSPs of each size that each can still take.
type seats struct {
	lightpaths []int
	left       [][]int
}

func (b *Bundle) lightpathOn(l Layout) (lightpath problem.Lightpath) {
	if l.Installed != nil {
		lightpath = l.Installed.Lightpath
	}
	lightpath.Role, lightpath.Route, lightpath.Backup, lightpath.Rate = b.Role, l.Route, l.Backup, b.Rate
	return lightpath
}

// Extract returns a partial design completed by an integer solution.
func (m *Model) Extract(base *Partial, x []float64) *Partial {
	d := base.Clone()
	all := make([]seats, len(m.Bundles))
	for _, b := range m.Bundles {
		s := &all[b.id]
		for _, l := range b.Layouts {
			for range int(x[l.count]) {
				k := b.Existing
				if k < 0 {
					k = len(d.Lightpaths)
					d.Lightpaths = append(d.Lightpaths, Lightpath{A: b.A, B: b.B, Private: b.Private})
				}
				d.Lightpaths[k].Lightpath = b.lightpathOn(l)
				s.lightpaths = append(s.lightpaths, k)
			}
		}
		for _, p := range b.patterns {
			for range int(x[p.count]) {
				s.left = append(s.left, slices.Clone(p.takes))
			}
		}
	}
	for i, demand := range m.Demands {
		for r, rides := range m.Rides[i] {
			taken := slices.DeleteFunc(slices.Clone(rides), func(ride *Ride) bool { return ride.Fixed || x[ride.X] == 0 })
			for _, ride := range Trace(taken, demand.A, demand.B) {
				s, copyNumber := &all[ride.Bundle.id], 0
				if len(ride.Bundle.patterns) > 0 {
					size := slices.Index(ride.Bundle.sizes, demand.Bandwidth)
					copyNumber = slices.IndexFunc(s.left, func(left []int) bool { return left[size] > 0 })
					s.left[copyNumber][size]--
				}
				d.Routes[i][r] = append(d.Routes[i][r], s.lightpaths[copyNumber])
			}
		}
	}
	return d
}
