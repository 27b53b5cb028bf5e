package heuristic

import "math"

// ride puts a leg on s.chain, and pushes other LSPs off where it does not fit.
func (s *searcher) ride(i int, r role) bool {
	d := &s.lsps[i]
	s.setLeg(i, r, s.chain)
	for _, k := range d.legs[r] {
		l := s.lightpaths[k]
		for !s.holds(l, d, 0) {
			victim := s.chooseVictim(l, i)
			if victim < 0 {
				return false
			}
			s.ejections--
			s.unseat(victim, r)
		}
	}
	return true
}

// chooseVictim picks the rider whose leaving most nearly makes the room that is needed.
func (s *searcher) chooseVictim(l *lightpath, newcomer int) int {
	need := l.load + l.reserved - s.capacity
	sharedSpare := s.p.Shared && l.role == spare
	if sharedSpare {
		need = s.markOverloads(l, &s.lsps[newcomer])
	}
	best, bestScore := -1, math.Inf(1)
	for _, i := range l.riders {
		d := &s.lsps[i]
		if i == newcomer || d.frozen || (sharedSpare && !s.seen.hasAny(d.down)) {
			continue
		}
		score := float64(max(d.bandwidth, need))
		if s.placedAlready(i) {
			score *= 10
		}
		if score *= 1 + s.rng.Float64(); score < bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

func (s *searcher) placedAlready(i int) bool {
	for _, item := range s.pending[max(0, s.next-16):min(s.next, len(s.pending))] {
		if item.lsp == i {
			return true
		}
	}
	return false
}

// markOverloads leaves in s.seen the failures of d that overload a shared
// spare lightpath, and returns the largest overload.
func (s *searcher) markOverloads(l *lightpath, d *lsp) (worst int64) {
	s.seen.clear()
	for _, x := range d.down {
		if excess := l.called.get(x) + l.reserved - s.capacity; excess > 0 {
			s.seen.add(x)
			worst = max(worst, excess)
		}
	}
	return worst
}
