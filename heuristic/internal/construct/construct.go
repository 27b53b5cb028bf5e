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
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
)

// Builder serves one plan.
type Builder struct {
	plan    *plan.Plan
	groomer *groom.Groomer
	tuning  *tuning.Values
	rng     *rand.Rand
}

// New returns a builder for a plan.
func New(pl *plan.Plan, groomer *groom.Groomer, t *tuning.Values, rng *rand.Rand) *Builder {
	return &Builder{pl, groomer, t, rng}
}

// Complete places every movable LSP that lacks a route. While it is behind the
// deadline of ctx it searches less. It reports false if it ran out of time.
func (b *Builder) Complete(ctx context.Context) bool {
	t, order, pace := b.tuning, b.lacking(), newPacer(ctx)
	late := func() bool { return pace.behind || ctx.Err() != nil }
	for done, d := range order {
		if !pace.check(float64(done) / float64(len(order))) {
			return false
		}
		// A lightpath opened early will be filled by later LSPs; one opened late will not.
		placed := 1 - float64(len(order)-done)/float64(len(b.plan.Movable()))
		const first, last = 0.2, 1.6 // as factors on the opening of moves
		style := routing.Style{
			Usage: 1, Opening: float64(t.Opening) * (first + (last-first)*placed), Greed: float64(t.Greed), Far: t.Far,
			Noise: fibre.Noise{Size: 0.02, Salt: b.rng.Uint64()},
		}
		if pace.behind {
			style.Greed = 1
		}
		b.groomer.Begin(groom.Terms{Style: style, Ceiling: math.Inf(1), Late: late})
		if !b.groomer.ForcePlace(d) {
			return false
		}
		b.plan.Commit()
	}
	return true
}

// lacking returns the LSPs to place, node pairs with much traffic first.
func (b *Builder) lacking() []*plan.LSP {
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
	order := make([]*plan.LSP, len(list))
	for i, r := range list {
		order[i] = r.lsp
	}
	return order
}

// pacer holds a construction to the deadline of its context.
type pacer struct {
	ctx          context.Context
	began, ended time.Time
	behind       bool
}

func newPacer(ctx context.Context) *pacer { return &pacer{ctx: ctx, began: time.Now()} }

// check is told the share that is done, and reports whether to go on.
func (p *pacer) check(done float64) bool {
	const (
		allowance = 0.6                    // of the time that is left at the start
		grace     = 250 * time.Millisecond // after the context has ended
	)
	if p.ctx.Err() != nil {
		if p.ended.IsZero() {
			p.ended = time.Now()
		}
		p.behind = true
		return time.Since(p.ended) <= grace
	}
	deadline, timed := p.ctx.Deadline()
	p.behind = timed && time.Since(p.began).Seconds() > allowance*(0.05+done)*deadline.Sub(p.began).Seconds()
	return true
}
