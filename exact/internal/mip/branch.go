package mip

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/lp"
)

// pseudoCost sums, down and up, what branching on a variable has added to the bound per unit.
type pseudoCost struct {
	sum   [2]float64
	count [2]int
}

func (t *tree) learn(column, direction int, gain float64) {
	if math.IsInf(gain, 0) || math.IsNaN(gain) {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.costs[column].sum[direction] += max(0, gain)
	t.costs[column].count[direction]++
}

type branch struct {
	column        int
	value         float64
	gains, bounds [2]float64 // expected, and proved
	reliable      bool
}

func (b *branch) score() float64 { return (b.gains[0] + 1e-6) * (b.gains[1] + 1e-6) }

func (b *branch) distance(direction int) float64 {
	return math.Abs(math.Floor(b.value) + float64(direction) - b.value)
}

// candidates lists the fractional variables of the highest priority, best first by their pseudo-costs.
func (w *worker) candidates(x []float64) []branch {
	const reliability = 4
	var list []branch
	priority := int8(math.MinInt8)
	w.mu.Lock()
	defer w.mu.Unlock()
	for j, value := range x {
		if fraction(value) <= integrality || w.model.Priority[j] < priority {
			continue
		}
		if w.model.Priority[j] > priority {
			list, priority = list[:0], w.model.Priority[j]
		}
		cost := &w.costs[j]
		b := branch{column: j, value: value, reliable: min(cost.count[0], cost.count[1]) >= reliability, bounds: [2]float64{math.Inf(-1), math.Inf(-1)}}
		for direction := range b.gains {
			b.gains[direction] = b.distance(direction) * (1 + math.Abs(w.model.Cost[j]))
			if cost.count[direction] > 0 {
				b.gains[direction] = b.distance(direction) * cost.sum[direction] / float64(cost.count[direction])
			}
		}
		list = append(list, b)
	}
	slices.SortStableFunc(list, func(a, b branch) int { return cmp.Compare(b.score(), a.score()) })
	return list
}

// chooseBranch is reliability branching (Achterberg, Koch and Martin, 2005): pseudo-costs,
// with probes of both children for variables that have too little history.
func (w *worker) chooseBranch(ctx context.Context, result lp.Result, depth int) branch {
	const lookAhead, shallow = 6, 6
	list, cutoff := w.candidates(result.X), w.cutoff()
	best, since := 0, 0
	for i := range list {
		b := &list[i]
		if !b.reliable || depth < shallow {
			floor := math.Floor(b.value)
			b.bounds[0] = w.engine.Probe(ctx, b.column, w.lower[b.column], floor, cutoff)
			b.bounds[1] = w.engine.Probe(ctx, b.column, floor+1, w.upper[b.column], cutoff)
			for direction, bound := range b.bounds {
				if !math.IsInf(bound, -1) {
					b.gains[direction] = max(0, min(bound, cutoff)-result.Bound)
					w.learn(b.column, direction, b.gains[direction]/b.distance(direction))
				}
			}
			if max(b.bounds[0], b.bounds[1]) >= cutoff {
				return *b
			}
		}
		since++
		if b.score() > list[best].score() {
			best, since = i, 0
		}
		if since >= lookAhead || ctx.Err() != nil {
			break
		}
	}
	return list[best]
}
