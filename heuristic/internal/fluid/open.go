package fluid

import (
	"cmp"
	"slices"
)

// shortcut is what a flow would save per capacity on a new lightpath between two routers of its leg.
type shortcut struct {
	flow   *flow
	saving float64
}

// stretch returns the hops of a leg, from first to before last, that lie between two of its routers.
func stretch(f *flow, r role, u, v int) (first, last int, ok bool) {
	at, first := f.a, -1
	for hop := 0; ; hop++ {
		if at == u || at == v {
			if first >= 0 {
				return first, hop, true
			}
			first = hop
		}
		if hop == len(f.legs[r]) {
			return 0, 0, false
		}
		at = f.legs[r][hop].other(at)
	}
}

func routerAfter(f *flow, r role, hops int) int {
	at := f.a
	for _, l := range f.legs[r][:hops] {
		at = l.other(at)
	}
	return at
}

// openShortcut is the move that adds a lightpath beside some hops of a leg. If that
// does not pay by itself, it closes the lightpath that has been left the emptiest.
func (a *annealer) openShortcut() bool {
	f, r := a.pickLeg()
	leg := f.legs[r]
	first, last := a.rng.IntN(len(leg)), a.rng.IntN(len(leg))
	first, last = min(first, last), max(first, last)
	if first == last && leg[first].fill <= 1 {
		return false // a parallel lightpath is of use only beside an overloaded one
	}
	u, v := routerAfter(f, r, first), routerAfter(f, r, last+1)
	bypassed := slices.Clone(leg[first : last+1])
	hops := int(a.p.Hops(u)[v])
	if a.findShortcuts(r, u, v, leg[first], leg[last])+a.budget() < a.tuning.promise*a.nominalPrice(r, hops, hops) {
		return false
	}
	a.fibres.forget()
	for _, s := range a.shortcuts {
		a.fibres.avoid(s.flow, r, s.saving*s.flow.share)
	}
	described := a.fibres.lay(r, u, v)
	if described == nil {
		return false
	}
	fresh := a.add(described)
	for _, s := range a.shortcuts {
		mark, before := len(a.journal), a.objective
		if len(fresh.riders) == 0 {
			before += fresh.price
		}
		if a.splice(s.flow, fresh) && a.objective > before {
			a.undo(mark)
		}
	}
	if len(fresh.riders) == 0 || a.budget() >= 0 {
		return len(fresh.riders) > 0
	}
	emptiest := slices.MinFunc(bypassed, func(l, m *lightpath) int { return cmp.Compare(l.fill, m.fill) })
	return len(emptiest.riders) > 0 && emptiest.price+a.budget() > 0 && a.evacuate(emptiest)
}

// findShortcuts lists, best first, the riders of two lightpaths whose legs pass both u and v.
// It returns what they would save at present prices, up to one lightpath's capacity.
func (a *annealer) findShortcuts(r role, u, v int, one, other *lightpath) float64 {
	a.shortcuts = a.shortcuts[:0]
	transit := a.transitPrice()
	consider := func(f *flow) {
		first, last, ok := stretch(f, r, u, v)
		if !ok {
			return
		}
		leg, saving := f.legs[r], -transit
		for _, l := range leg[first:last] {
			saving += transit + l.marginal
			if l.fill > 1 {
				saving += a.overloadPrice * l.price
			}
		}
		if r == working && last-first == len(leg) && !a.p.Rules.ProtectsLSP(1) {
			for _, l := range f.legs[spare] {
				saving += transit + l.marginal
			}
		}
		a.shortcuts = append(a.shortcuts, shortcut{f, saving})
	}
	for _, f := range one.riders {
		consider(f)
	}
	for _, f := range other.riders {
		if other != one && !slices.Contains(f.legs[r], one) {
			consider(f)
		}
	}
	slices.SortFunc(a.shortcuts, func(s, t shortcut) int { return cmp.Compare(t.saving, s.saving) })
	total, room := 0.0, 1.0
	for _, s := range a.shortcuts {
		taken := min(room, s.flow.share)
		total += taken * s.saving
		room -= taken
	}
	return total
}

// splice puts a lightpath in place of the hops between its ends, if the flow's other leg allows it.
func (a *annealer) splice(f *flow, l *lightpath) bool {
	first, last, ok := stretch(f, l.role, l.a, l.b)
	if !ok {
		return false
	}
	leg := f.legs[l.role]
	a.chain = append(append(append(a.chain[:0], leg[:first]...), l), leg[last:]...)
	if l.role == working && !a.p.Rules.ProtectsLSP(len(a.chain)) {
		a.setLeg(f, spare, nil)
	}
	a.routes.obstacle.set(f, l.role)
	if !a.routes.obstacle.allows(l, l.b) {
		return false
	}
	a.setLeg(f, l.role, a.chain)
	return true
}
