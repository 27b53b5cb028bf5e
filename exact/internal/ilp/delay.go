package ilp

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// slackKm is more than the verifier forgives beyond a demand's terms. A solution that needs it fails verification, and proves nothing.
const slackKm = 1e-6

// nothingFailed stands for no element.
const nothingFailed = -1

// tooLong reports whether every route over a bundle must break a demand's limit on delay.
func (m *Model) tooLong(b *Bundle, d *problem.Demand) bool {
	if !d.Timed {
		return false
	}
	limit, km := d.FailedKm, m.Length(b.Layouts[0].Route)
	if b.Role == working && !m.Rules.Mixed {
		limit = d.WorkingKm
	} else if m.Protected(b.Role) { // it may be switched whenever it is needed
		km = m.Distances(b.A)[b.B]
	}
	fromA, fromB := m.Distances(d.A), m.Distances(d.B)
	return km+min(fromA[b.A]+fromB[b.B], fromA[b.B]+fromB[b.A]) > limit+slackKm
}

// AddDelays keeps the routes within their classes' limits.
func (m *Model) AddDelays() {
	for i := 0; i < len(m.Demands) && !m.Abandoned(); i++ {
		d, rides := &m.Demands[i], m.Rides[i]
		if !math.IsInf(d.WorkingKm, 1) {
			m.Add(m.delay(rides[working], nothingFailed, d.WorkingKm).AtMost(1))
		}
		switch {
		case math.IsInf(d.FailedKm, 1):
			continue
		case m.Protected(spare):
			m.addSwitchedProtection(i)
		case len(rides[spare]) > 0:
			m.Add(m.delay(rides[spare], nothingFailed, d.FailedKm).AtMost(1))
		}
		if m.Protected(working) {
			m.addSwitchedWorking(i)
			m.forbidLoops(i)
		}
	}
}

// delay returns the length of a route after a failure, as a share of a limit.
func (m *Model) delay(rides []*Ride, failure int, limitKm float64) (sum mip.Sum) {
	for _, x := range rides {
		l := x.Bundle.Layouts[0]
		path := l.Route
		if failure != nothingFailed && slices.Contains(m.Switching(&problem.Lightpath{Route: l.Route}), failure) {
			path = l.Backup
		}
		sum = sum.Plus(m.Length(path)/(limitKm+slackKm), x.X)
	}
	return sum
}

// longest returns more than a route's sum can be. It takes fewer lightpaths than there are nodes.
func (m *Model) longest(sum mip.Sum) (most float64) {
	for _, t := range sum {
		most = max(most, t.Coef)
	}
	return math.Ceil(most * float64(m.Nodes()))
}

// addSwitchedWorking limits the working route after each failure that leaves it up.
func (m *Model) addSwitchedWorking(i int) {
	d, rides := &m.Demands[i], m.Rides[i][working]
	for failure := range m.Elements() {
		if failure != d.A && failure != d.B {
			sum := m.delay(rides, failure, d.FailedKm)
			m.AddLazy(sum.Plus(-m.longest(sum), m.transits(i, failure)...).AtMost(1))
		}
	}
	// An interface's failure switches one lightpath, and only one leaves each router.
	for _, leaving := range group.By(rides, func(x *Ride) int { return x.From }) {
		sum := m.delay(rides, nothingFailed, d.FailedKm)
		for _, x := range leaving {
			l := x.Bundle.Layouts[0]
			sum = sum.Plus((m.Length(l.Backup)-m.Length(l.Route))/(d.FailedKm+slackKm), x.X)
		}
		m.AddLazy(sum.AtMost(1))
	}
}

// addSwitchedProtection limits the protection route after the failure of each router that the working route transits.
func (m *Model) addSwitchedProtection(i int) {
	for router := range m.Nodes() {
		transits := m.transits(i, router)
		if len(transits) > 0 && len(m.Rides[i][spare]) > 0 {
			sum := m.delay(m.Rides[i][spare], router, m.Demands[i].FailedKm)
			most := m.longest(sum)
			m.AddLazy(sum.Plus(most, transits...).AtMost(1 + most))
		}
	}
}

// forbidLoops numbers the routers along a working route (Miller, Tucker and Zemlin, 1960). A loop beside it could otherwise pass for transit.
func (m *Model) forbidLoops(i int) {
	n := m.Nodes()
	place := make([]mip.Var, n)
	for v := range place {
		place[v] = m.NewVar(Name("place", working, i, v), 0, n-1, LastPriority)
	}
	for _, hop := range group.By(m.Rides[i][working], func(x *Ride) [2]int { return [2]int{x.From, x.To} }) {
		m.AddLazy(mip.Of(place[hop[0].From]).Plus(-1, place[hop[0].To]).Plus(float64(n), varsOf(hop)...).AtMost(float64(n - 1)))
	}
}
