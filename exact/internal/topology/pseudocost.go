package topology

import "github.com/otnplan/otnplan/internal/problem"

// pseudoCost sums, down and up, what branching has added to the bound per unit.
type pseudoCost struct {
	total [2]float64
	count [2]int
}

func (c *pseudoCost) add(side int, gain float64) {
	c.total[side] += gain
	c.count[side]++
}

func (t *tree) learn(r *rental, sum, side int, gain float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	r.costs[sum].add(side, gain)
	t.kindCosts[r.sums[sum].kind].add(side, gain)
}

// rate scores candidates by their history, or by that of their kind where they have none.
func (t *tree) rate(r *rental, candidates []candidate) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for i := range candidates {
		c := &candidates[i]
		history := r.costs[c.sum]
		c.reliable = history.count[0] > 0
		if history.count[1] == 0 {
			history = t.kindCosts[r.sums[c.sum].kind]
		}
		var gains [2]float64
		for side := range gains {
			gains[side] = c.distance[side] * t.typicalGain
			if history.count[side] > 0 {
				gains[side] = c.distance[side] * history.total[side] / float64(history.count[side])
			}
		}
		c.score = t.score(&r.sums[c.sum], gains)
	}
}

// score is the product rule, with a floor that is about the noise in a gain.
// Trees are smaller if they settle pairs before routers, and the working layer before the spare one.
func (t *tree) score(s *sum, gains [2]float64) float64 {
	const noise, later = 0.01, 0.5
	score := (gains[0] + noise*t.typicalGain) * (gains[1] + noise*t.typicalGain)
	if s.kind == atRouter {
		score *= later
	}
	if s.role == problem.Spare {
		score *= later
	}
	return score
}
