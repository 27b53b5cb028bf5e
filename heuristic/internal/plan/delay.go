package plan

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// Allowance is the lengths that a route, or a part of one, must keep: as it is, and after one of its lightpaths has switched.
// The zero value allows any.
type Allowance struct {
	Limited        bool
	Km, SwitchedKm float64
}

// Allowance returns that of a route. It leaves out the rare failure that switches a spare route's lightpaths, or several at once.
func (d *LSP) Allowance(r Role) Allowance {
	switch {
	case !d.Timed:
		return Allowance{}
	case r == Working:
		return Allowance{true, d.WorkingKm, d.FailedKm}
	}
	return Allowance{!math.IsInf(d.FailedKm, 1), d.FailedKm, math.Inf(1)}
}

// Allows reports whether a length and the longest detour on it are within the allowance.
func (a Allowance) Allows(km, detour float64) bool {
	return !a.Limited || (km <= a.Km && km+detour <= a.SwitchedKm)
}

// Less returns what is left after some length.
func (a Allowance) Less(km float64) Allowance {
	return Allowance{a.Limited, a.Km - km, a.SwitchedKm - km}
}

// And returns what both allow.
func (a Allowance) And(b Allowance) Allowance {
	switch {
	case !a.Limited:
		return b
	case !b.Limited:
		return a
	}
	return Allowance{true, min(a.Km, b.Km), min(a.SwitchedKm, b.SwitchedKm)}
}

// Km returns the length of the routes of its lightpaths.
func (route Route) Km() (km float64) {
	for _, l := range route {
		km += l.Km
	}
	return km
}

// InPlaceOf returns the allowance of a lightpath that is to replace some hops of a route.
func (d *LSP) InPlaceOf(r Role, hops Route) Allowance {
	if !d.Timed {
		return Allowance{}
	}
	return d.Allowance(r).Less(d.routes[r].Km() - hops.Km())
}

// Timely reports whether the routes that an LSP has keep its limits on delay.
func (p *Plan) Timely(d *LSP) bool {
	if !d.Timed {
		return true
	}
	working := d.routes[Working]
	if working.Km() > d.WorkingKm || !p.within(working, d.FailedKm, func() []int { return nil }) {
		return false
	}
	if len(working) > 0 && !d.NeedsSpare() {
		return true
	}
	return p.within(d.routes[Spare], d.FailedKm, func() []int {
		fatal := []int{}
		for _, l := range working {
			fatal = append(fatal, l.fatal...)
		}
		return slices.DeleteFunc(fatal, func(x int) bool { return x == d.A || x == d.B })
	})
}

// within reports whether a route stays within a length after each of some failures, which are as for Problem.WorstKm.
func (p *Plan) within(route Route, km float64, failures func() []int) bool {
	normal, detours := route.Km(), 0.0
	for _, l := range route {
		detours += l.Detour
	}
	if normal > km || normal+detours <= km {
		return normal <= km
	}
	chain := make([]problem.Lightpath, len(route))
	for i, l := range route {
		chain[i] = problem.Lightpath{Route: l.Route, Backup: l.Backup}
	}
	return p.Problem.WorstKm(chain, failures()) <= km
}
