package heuristic

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// Changes restrains the moving of LSPs whose routes in the starting design are still valid.
type Changes struct {
	// Max is the most that may move.
	Max int
	// Cost is the price of moving one.
	Cost float64
}

// resume takes from a design all that is still valid. Its lightpaths get the same
// slots and tags on every island. If changes count, they stay on offer when unlit.
func (s *searcher) resume(start *problem.Design, changes *Changes) {
	h := inheritance{donor: &individual{Design: *start}, own: make([]int, len(start.Lightpaths))}
	for k, l := range start.Lightpaths {
		if h.own[k] = s.restore(l); h.own[k] >= 0 {
			own := s.lightpaths[h.own[k]]
			own.tag, own.id, own.pinned = tag(k+1), l.ID, changes != nil
		}
	}
	// LSPs that have grown come last, so that they are the ones that no longer fit.
	order := make([]int, len(s.lsps))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return start.Growth(i) - start.Growth(j) })
	for _, i := range order {
		for _, r := range []role{working, spare} {
			if s.translate(h, i, r) {
				s.adopt(i, r, s.chain)
			}
		}
	}
	s.shedExcess(changes != nil)
	s.commit()
	if s.thaw(); changes == nil {
		return
	}
	s.maxChanges, s.changeCost = changes.Max, changes.Cost
	for i := range s.lsps {
		d := &s.lsps[i]
		if s.whole(d) && len(d.legs[spare]) == len(start.Routes[i][spare]) {
			d.home = &[2][]int{slices.Clone(d.legs[working]), slices.Clone(d.legs[spare])}
		}
	}
	s.thaw()
}

// restore creates a lightpath of the starting design. If its route is still
// there but its backup is gone, not wanted or no longer disjoint, that is mended.
func (s *searcher) restore(l problem.Lightpath) int {
	if len(l.Route.Edges) == 0 || (l.Role == spare && !s.p.Rules.Survivable()) {
		return -1
	}
	if !s.p.Protected(l.Role) {
		return s.create(l.Role, l.Route, graphs.Path{})
	}
	copyPath(&s.walk, l.Route)
	s.avoidWalk()
	if len(l.Backup.Edges) > 0 && !s.avoid.hasAny(s.p.Touches(nil, l.Backup)) {
		return s.create(l.Role, l.Route, l.Backup)
	}
	if !s.findBackup() {
		return -1
	}
	return s.create(l.Role, l.Route, s.backup)
}

// shedExcess empties lightpaths until the limits hold, if changes are counted:
// the LSPs on them must move, so moving them is no choice.
func (s *searcher) shedExcess(counted bool) {
	for counted && s.excess > 0 && s.ctx.Err() == nil {
		var lightest *lightpath
		for _, l := range s.lightpaths {
			if len(l.riders) > 0 && (lightest == nil || len(l.riders) < len(lightest.riders)) && s.strain(l, 0) > 0 {
				lightest = l
			}
		}
		for len(lightest.riders) > 0 {
			s.dropLeg(lightest.riders[0], lightest.role)
		}
	}
}

// whole reports whether an LSP has all the legs that it needs.
func (s *state) whole(d *lsp) bool {
	return len(d.legs[working]) > 0 && (len(d.legs[spare]) > 0 || !s.p.Rules.ProtectsLSP(len(d.legs[working])))
}

// goHome puts an LSP back on its routes of the starting plan, if they have room.
func (s *searcher) goHome(i int) bool {
	d := &s.lsps[i]
	mark := len(s.journal)
	for r, leg := range d.home {
		if !slices.Equal(d.legs[r], leg) {
			s.setLeg(i, role(r), leg)
		}
		if !s.withinCapacity(d, role(r)) || slices.ContainsFunc(leg, func(k int) bool { return s.lightpaths[k].offer == banned }) {
			s.undo(mark)
			return false
		}
	}
	return true
}
