package heuristic

import (
	"cmp"
	"context"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// inheritance maps a donor's lightpaths to the state's.
type inheritance struct {
	donor *individual
	own   []int // per donor slot; -1 if the state has no counterpart
}

// matchTags finds the lightpaths that the state has in common with a donor.
func (s *searcher) matchTags(donor *individual) inheritance {
	slots := make(map[tag]int, len(s.lightpaths))
	for k, l := range s.lightpaths {
		if l.live {
			slots[l.tag] = k + 1
		}
	}
	h := inheritance{donor, make([]int, len(donor.tags))}
	for k, t := range donor.tags {
		h.own[k] = slots[t] - 1
	}
	return h
}

// inherit copies a donor's lightpath into the state.
func (s *searcher) inherit(h inheritance, k int) {
	l := &h.donor.Lightpaths[k]
	h.own[k] = s.create(l.Role, l.Route, l.Backup)
	s.lightpaths[h.own[k]].tag, s.lightpaths[h.own[k]].id = h.donor.tags[k], l.ID
}

// translate leaves in s.chain the counterpart of a donor's leg, if it has one.
func (s *searcher) translate(h inheritance, i int, r role) bool {
	s.chain = s.chain[:0]
	for _, k := range h.donor.Routes[i][r] {
		s.chain = append(s.chain, h.own[k])
	}
	return !slices.Contains(s.chain, -1)
}

// adopt gives an LSP a leg that it lacks, if that keeps every rule. The working leg comes first.
func (s *searcher) adopt(i int, r role, chain []int) {
	d, mark := &s.lsps[i], len(s.journal)
	if len(chain) == 0 {
		return
	}
	s.setLeg(i, r, chain)
	switch hops := len(d.legs[working]); {
	case !s.withinCapacity(d, r):
		s.undo(mark)
	case hops > 0 && len(d.legs[spare]) > 0 && (!s.p.Rules.ProtectsLSP(hops) || !s.disjoint(d) || !s.withinCapacity(d, spare)):
		s.dropLeg(i, spare)
	}
}

// graft is the crossover by LSPs: the chosen ones take the donor's routes and
// lightpaths, and the others keep their own. What does not fit is left for mend.
func (s *searcher) graft(donor *individual, chosen func(i int) bool) {
	h := s.matchTags(donor)
	var changed []int
	for i := range s.lsps {
		same := func(r role) bool { return s.translate(h, i, r) && slices.Equal(s.chain, s.lsps[i].legs[r]) }
		if chosen(i) && (!same(working) || !same(spare)) {
			changed = append(changed, i)
			s.dropLeg(i, spare)
			s.dropLeg(i, working)
		}
	}
	for _, i := range changed {
		for r, leg := range donor.Routes[i] {
			for _, k := range leg {
				if h.own[k] < 0 {
					s.inherit(h, k)
				}
			}
			s.translate(h, i, role(r))
			s.adopt(i, role(r), s.chain)
		}
	}
	s.commit()
}

// mend places the few legs that a crossover has left out.
func (s *searcher) mend() { s.construct(context.Background()) }

func (s *searcher) become(x *individual) {
	s.graft(x, func(int) bool { return true })
	s.mend()
}

// bundle names the lightpaths of one role between two routers.
type bundle struct {
	role      role
	low, high int
}

func bundleOf(r role, a, b int) bundle { return bundle{r, min(a, b), max(a, b)} }

func bundleOfDesign(l *problem.Lightpath) bundle {
	a, b := l.Ends()
	return bundleOf(l.Role, a, b)
}

// drawRegion chooses the bundles that a child takes from its second parent:
// those around a random node, in one layer or in both.
func (s *searcher) drawRegion() func(bundle) bool {
	n := s.p.Nodes()
	hops := s.p.Hops(s.lsps[s.rng.IntN(len(s.lsps))].a)
	order := s.rng.Perm(n)
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(uint16(hops[u]), uint16(hops[v])) })
	inside := make([]bool, n)
	for _, v := range order[:1+s.rng.IntN(max(1, min(n, int(s.t.Region*float64(n)))))] {
		inside[v] = true
	}
	both, only := !s.p.Rules.Survivable() || s.chance(s.t.Both), role(s.rng.IntN(2))
	return func(b bundle) bool { return (both || b.role == only) && (inside[b.low] || inside[b.high]) }
}

// cross is the crossover by lightpaths: inside a region the child has the
// donor's, elsewhere the state's. Each leg then keeps a parent's route where
// that survives and fits, and is routed afresh where not.
func (s *searcher) cross(donor *individual) {
	region := s.drawRegion()
	h := s.matchBundles(donor, region)
	given := func(k int) bool { l := s.lightpaths[k]; return region(bundleOf(l.role, l.a, l.b)) }
	taken := func(k int) bool { return region(bundleOfDesign(&donor.Lightpaths[k])) }
	for _, i := range s.movable {
		for r, leg := range s.lsps[i].legs {
			if slices.ContainsFunc(leg, given) || slices.ContainsFunc(donor.Routes[i][r], taken) {
				s.setLeg(i, role(r), nil)
			}
		}
	}
	freed := slices.Clone(s.journal)
	for _, c := range freed {
		if s.translate(h, c.lsp, c.role) {
			s.adopt(c.lsp, c.role, s.chain)
		}
	}
	for _, c := range freed {
		old := s.undone[c.from:c.to]
		if len(s.lsps[c.lsp].legs[c.role]) == 0 && !slices.ContainsFunc(old, func(k int) bool { return s.lightpaths[k].offer == banned }) {
			s.adopt(c.lsp, c.role, old)
		}
	}
	s.commit()
	s.mend()
}

// matchBundles pairs the donor's lightpaths with the state's. Inside the region
// it copies the donor's and bans the state's that have no partner.
func (s *searcher) matchBundles(donor *individual, region func(bundle) bool) inheritance {
	h := s.matchTags(donor)
	matched := make([]bool, len(s.lightpaths))
	for _, k := range h.own {
		if k >= 0 {
			matched[k] = true
		}
	}
	spares := map[bundle][]int{}
	for k, l := range s.lightpaths {
		switch b := bundleOf(l.role, l.a, l.b); {
		case !l.live || matched[k]:
		case region(b):
			s.ban(k)
		default:
			spares[b] = append(spares[b], k)
		}
	}
	for k := range donor.Lightpaths {
		if donor.tags[k] == 0 || h.own[k] >= 0 {
			continue
		}
		if b := bundleOfDesign(&donor.Lightpaths[k]); region(b) {
			s.inherit(h, k)
		} else if list := spares[b]; len(list) > 0 {
			h.own[k], spares[b] = list[0], list[1:]
		}
	}
	return h
}
