package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/otnplan/otnplan/graphs"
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
	for _, i := range order {
		key[i] = volume[pairOf(i)]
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
		s.style = style{usage: 1, opening: 2 * t.Opening * (1 - left), greed: t.Greed, salt: s.rng.Uint64()}
		if hurried {
			s.hurried, s.greed = true, 1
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

// placeAlone gives an LSP lightpaths of its own on its disjoint pair. Limits
// aside, that succeeds for every LSP that problem.New has accepted.
func (s *searcher) placeAlone(i int) bool {
	d, rules := &s.lsps[i], s.p.Rules
	s.dropLeg(i, working)
	s.dropLeg(i, spare)
	s.unblock()
	lay := func(r role, k int) { s.setLeg(i, r, append(s.chain[:0], k)) }
	if !rules.Survivable() {
		lay(working, s.open(working, d.a, d.b, nil))
		return true
	}
	switch pair := s.p.Pair(d.a, d.b); {
	case pair.Found && rules.ProtectWorking:
		lay(working, s.create(working, pair.Paths[0], pair.Paths[1]))
		return true
	case pair.Found:
		lay(working, s.create(working, pair.Paths[0], graphs.Path{}))
		lay(spare, s.create(spare, pair.Paths[1], graphs.Path{}))
		return true
	}
	chains, ok := s.p.Relays(d.a, d.b)
	for r := 0; ok && r < len(chains); r++ {
		s.chain = s.chain[:0]
		for j, v := range chains[r].Nodes[1:] {
			paths := s.p.Pair(chains[r].Nodes[j], v).Paths
			s.chain = append(s.chain, s.create(role(r), paths[0], paths[1]))
		}
		s.setLeg(i, role(r), s.chain)
	}
	return ok
}
