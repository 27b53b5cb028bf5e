package heuristic

import "math"

// step tries one branch exchange and keeps it by the rule of simulated
// annealing. The threshold is drawn first, so a lost move is dropped half way.
func (s *searcher) step() {
	s.moves++
	s.drawStyle()
	before := s.totals
	threshold := s.objective() + s.temperature*s.rng.ExpFloat64()
	s.ceiling = threshold + 1e-9
	if s.chance(0.5) {
		s.ejections = int(s.t.Ejections)
	}
	ok := s.ruin()
	if !ok {
		s.ceiling = math.Inf(-1)
	}
	s.orderPending()
	ok = s.placePending() && ok
	if !ok || s.moved > s.maxChanges || s.objective() > s.ceiling {
		s.undo(0)
		s.totals = before
	}
	s.commit()
}

func (s *searcher) ruin() bool {
	if s.chance(s.t.Regrooms) {
		return s.regroom()
	}
	switch s.rng.IntN(3) {
	case 0:
		return s.closeLightpath()
	case 1:
		return s.openLightpath()
	}
	return s.rerouteLightpath()
}

// adaptPenalties raises the price of excess while limits are exceeded and lowers
// it while they are not, so the search works along their edge. A cap on changes
// gets a price likewise, so that they are spent where they save the most.
func (s *searcher) adaptPenalties() {
	if s.excess > 0 {
		s.penalty = min(s.penalty*1.02, 50*s.scale())
	} else {
		s.penalty = max(s.penalty*0.99, 0.05*s.scale())
	}
	if s.moved >= s.maxChanges {
		s.changePenalty = min(s.changePenalty*1.01+1e-4*s.scale(), s.scale())
	} else {
		s.changePenalty *= 0.99
	}
}
