package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

// grace is how long a construction may go on after its context has ended.
const grace = 250 * time.Millisecond

// construct places every LSP that lacks a leg and is not frozen, node pairs with
// much traffic first. While it is behind the deadline of ctx it searches less.
// It reports false if it ran out of time.
func (s *searcher) construct(ctx context.Context) bool {
	var order []int
	volume := map[[2]int]float64{}
	pairOf := func(i int) [2]int { return [2]int{min(s.lsps[i].a, s.lsps[i].b), max(s.lsps[i].a, s.lsps[i].b)} }
	for _, i := range s.movable {
		if d := &s.lsps[i]; !s.whole(d) {
			order = append(order, i)
			volume[pairOf(i)] += float64(d.bandwidth)
		}
	}
	if len(order) == 0 {
		return true
	}
	key := make([]float64, len(s.lsps))
	s.drawStyle()
	for _, i := range order {
		pair := pairOf(i)
		key[i] = volume[pair] * (1 + s.t.BuildNoise*s.jitter(pair[0]*s.p.Nodes()+pair[1])) * math.Pow(float64(s.p.Hops(pair[1])[pair[0]]), -s.t.BuildShort)
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(key[j], key[i]), cmp.Compare(s.lsps[j].bandwidth, s.lsps[i].bandwidth))
	})
	s.ceiling = math.Inf(1)
	pace, t := newPacer(ctx), s.t
	for done, i := range order {
		hurried, late := pace.check(float64(done) / float64(len(order)))
		// A lightpath opened early will be filled by later LSPs; one opened late will not.
		left := float64(len(order)-done) / float64(len(s.movable))
		opening := t.BuildOpening + (t.BuildOpeningEnd-t.BuildOpening)*math.Pow(1-left, t.BuildCurve)
		s.style = style{
			usage: t.BuildUsage, opening: opening * s.between(1-t.BuildSpread, 1+t.BuildSpread),
			spareDoubt: t.BuildSpareDoubt, surcharge: t.BuildSurcharge, patience: t.BuildPatience, scans: int(t.BuildScans), salt: s.rng.Uint64(),
		}
		if hurried {
			s.scans, s.greed = int(t.HurriedScans), t.HurriedGreed
		}
		if late || !s.insist(i) {
			return false
		}
		s.commit()
	}
	return true
}

// insist places an LSP whatever it costs.
func (s *searcher) insist(i int) bool {
	mark := len(s.journal)
	if s.place(i) {
		return true
	}
	s.undo(mark)
	s.dropLeg(i, working)
	s.dropLeg(i, spare)
	return s.place(i) || s.placeAlone(i)
}

// pacer holds a construction to the deadline of its context.
type pacer struct {
	ctx          context.Context
	began, ended time.Time
}

func newPacer(ctx context.Context) *pacer { return &pacer{ctx: ctx, began: time.Now()} }

// check tells, given the share that is done, whether to hurry and whether to give up.
func (p *pacer) check(done float64) (hurried, late bool) {
	const allowance = 0.6 // of the time that is left at the start
	if p.ctx.Err() != nil {
		if p.ended.IsZero() {
			p.ended = time.Now()
		}
		return true, time.Since(p.ended) > grace
	}
	deadline, timed := p.ctx.Deadline()
	return timed && time.Since(p.began).Seconds() > allowance*(0.05+done)*deadline.Sub(p.began).Seconds(), false
}
