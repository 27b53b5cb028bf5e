// Package construct builds a first plan, from nothing or from what is still valid of another.
package construct

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/groom"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/routing"
)

// Builder serves one plan.
type Builder struct {
	plan    *plan.Plan
	groomer *groom.Groomer
	rng     *rand.Rand
	pace    pacer
}

// New returns a builder for a plan.
func New(pl *plan.Plan, groomer *groom.Groomer, rng *rand.Rand) *Builder {
	return &Builder{plan: pl, groomer: groomer, rng: rng}
}

// Complete places every movable LSP that lacks a route. It reports false if it ran out of time.
func (b *Builder) Complete(ctx context.Context) bool {
	b.Begin(ctx)
	order := b.Lacking()
	return b.Place(order, 0, len(order))
}

// Begin starts the clock for Place, which searches less while it is behind the deadline of ctx.
func (b *Builder) Begin(ctx context.Context) { b.pace = pacer{ctx: ctx, began: time.Now()} }

// Place routes those in a part of a list from Lacking that still lack a route. It reports false if it ran out of time.
func (b *Builder) Place(order []int, from, to int) bool {
	const narrowest = 0.1
	t, pace := b.plan.Tuning, &b.pace
	late := func() bool { return pace.lag > 0 || pace.ctx.Err() != nil }
	for done := from; done < to; done++ {
		if b.plan.LSPs[order[done]].Whole() {
			continue
		}
		if !pace.check(float64(done) / float64(len(order))) {
			return false
		}
		// A lightpath opened early will be filled by later LSPs; one opened late will not.
		placed := 1 - float64(len(order)-done)/float64(len(b.plan.Movable()))
		first, last := float64(t.Build.FirstOpening), float64(t.Build.LastOpening)
		style := routing.Style{
			Usage: 1, Opening: first + (last-first)*placed, Greed: float64(t.Routing.Greed), Far: t.Routing.Far,
			Noise: fibre.Noise{Size: float64(t.Build.Noise), Salt: b.rng.Uint64()},
		}
		if pace.lag > 0 {
			style.Greed, style.Breadth = 1, int(float64(t.Build.Breadth)*max(narrowest, 1-pace.lag))
		}
		b.groomer.Begin(groom.Terms{Style: style, Ceiling: math.Inf(1), Late: late})
		if !b.groomer.ForcePlace(b.plan.LSPs[order[done]]) {
			return false
		}
		b.plan.Commit()
	}
	return true
}

// Lacking returns the indices of the LSPs to place, node pairs with much traffic first.
func (b *Builder) Lacking() []int {
	type ranked struct {
		lsp    *plan.LSP
		volume *float64 // of its pair
	}
	var list []ranked
	volumes := map[[2]int]*float64{}
	for _, d := range b.plan.Movable() {
		if d.Whole() {
			continue
		}
		pair := [2]int{min(d.A, d.B), max(d.A, d.B)}
		if volumes[pair] == nil {
			volumes[pair] = new(float64)
		}
		*volumes[pair] += float64(d.Bandwidth)
		list = append(list, ranked{d, volumes[pair]})
	}
	slices.SortStableFunc(list, func(x, y ranked) int {
		return cmp.Or(cmp.Compare(*y.volume, *x.volume), cmp.Compare(y.lsp.Bandwidth, x.lsp.Bandwidth))
	})
	order := make([]int, len(list))
	for i, r := range list {
		order[i] = r.lsp.Index
	}
	return order
}

// pacer holds a construction to the deadline of its context.
type pacer struct {
	ctx          context.Context
	began, ended time.Time
	// lag is above 0 while it is behind its plan, and 1 when it is about to miss the deadline.
	lag float64
}

// check is told the share that is done, and reports whether to go on.
func (p *pacer) check(done float64) bool {
	const (
		allowance     = 0.5 // of the time that is left at the start
		start, margin = 0.05, 0.15
		grace         = 250 * time.Millisecond // after the context has ended
	)
	if p.ctx.Err() != nil {
		if p.ended.IsZero() {
			p.ended = time.Now()
		}
		p.lag = 1
		return time.Since(p.ended) <= grace
	}
	deadline, timed := p.ctx.Deadline()
	if timed {
		spent := time.Since(p.began).Seconds() / deadline.Sub(p.began).Seconds()
		p.lag = (spent - allowance*(start+done)) / margin
	}
	return true
}
