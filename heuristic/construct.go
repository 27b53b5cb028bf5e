package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// construct places every LSP that lacks a leg, node pairs with much traffic
// first. If ctx ends, the rest get lightpaths of their own, which is quick.
// It reports false only if an LSP cannot be placed at all.
func (s *searcher) construct(ctx context.Context) bool {
	var order []int
	volume := map[[2]int]float64{}
	pairOf := func(i int) [2]int { return [2]int{min(s.lsps[i].a, s.lsps[i].b), max(s.lsps[i].a, s.lsps[i].b)} }
	for i := range s.lsps {
		if d := &s.lsps[i]; !s.whole(d) {
			order = append(order, i)
			volume[pairOf(i)] += float64(d.bandwidth)
		}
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
	for done, i := range order {
		// A lightpath opened early will be filled by later LSPs; one opened late will not.
		left := float64(len(order)-done) / float64(len(s.lsps))
		opening := s.t.BuildOpening + (s.t.BuildOpeningEnd-s.t.BuildOpening)*math.Pow(1-left, s.t.BuildCurve)
		s.style = style{
			usage: s.t.BuildUsage, opening: opening, spareDoubt: s.t.BuildSpareDoubt, surcharge: s.t.BuildSurcharge,
			patience: s.t.BuildPatience, scans: int(s.t.BuildScans), salt: s.rng.Uint64(),
		}
		if !s.insist(i, ctx.Err() != nil) {
			return false
		}
		s.commit()
	}
	return true
}

// insist places an LSP whatever it costs.
func (s *searcher) insist(i int, hurry bool) bool {
	mark := len(s.journal)
	if !hurry {
		if s.place(i) {
			return true
		}
		s.undo(mark)
		s.dropLeg(i, working)
		s.dropLeg(i, spare)
		if s.place(i) {
			return true
		}
	}
	return s.placeAlone(i)
}
