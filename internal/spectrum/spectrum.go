// Package spectrum gives each lightpath of a design its rate, its regenerators and its slots.
//
// Paths take the lowest slots that are free, the largest path first, with the fewest regenerators.
// One that finds none pushes others out, and grows harder to push out each time that it has to.
// Further regenerators, at which a path can change slots, are the last resort: they begin dear, and grow cheaper.
package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// Options steer Assign. It ends with the deadline of its context, or with its Moves.
type Options struct {
	// Earlier, if set, is a design that is lit. A lightpath that stays keeps its channels there, if they are still valid.
	Earlier *problem.Design
	// Retune lets even those be pushed out.
	Retune bool
	// Moves limits the paths that push others out. Below 0 there is no limit.
	Moves int
	Seed  uint64
}

// Result is the outcome of Assign.
type Result struct {
	// Design is nil if some path has found no slots.
	Design *problem.Design
	// Short is nil if all went without further regenerators. Otherwise it estimates the slots that each link lacks.
	Short []int
}

// Assign gives a whole design its spectrum. However short the time, it tries each path once, though then only near the highest slots in use.
func Assign(ctx context.Context, p *problem.Problem, d *problem.Design, o Options) Result {
	a := newAssigner(p, d, rand.New(rand.NewPCG(o.Seed, 0)))
	if a == nil {
		return Result{}
	}
	if o.Earlier != nil {
		a.keep(o.Earlier, o.Retune)
	}
	a.firstFit(ctx)
	if len(a.waiting) == 0 {
		return Result{Design: a.lit()}
	}
	e := newEffort(ctx, o.Moves)
	a.repair(e)
	var result Result
	if len(a.waiting) > 0 {
		result.Short = a.shortage()
		a.regenerate(e)
	}
	if len(a.waiting) == 0 {
		a.settle(ctx)
		result.Design = a.lit()
	}
	return result
}

// Width returns the slots that a design takes if each path has the lowest that are free in a band without end.
// The design may be partial, but its lightpaths must have their rates. It is 0 if slots that are given do not fit.
func Width(p *problem.Problem, d *problem.Design) int {
	a := newAssigner(p, d, nil)
	if a == nil {
		return 0
	}
	a.slots = model.MaxSlots
	a.firstFit(context.Background())
	width := 0
	for _, x := range a.paths {
		for _, c := range x.channels {
			width = max(width, c.Slot+x.rate.Slots)
		}
	}
	return width
}

// assigner is an assignment in the making.
type assigner struct {
	p      *problem.Problem
	design *problem.Design
	rng    *rand.Rand
	band
	paths []*path
	// waiting are the paths without slots.
	waiting []*path
	// regenerator is the price of one beyond the fewest, in the units of weights. It is 0 while there may be none.
	regenerator float64
	moves       int
	cutter      cutter
	detours     *detourFinder // made on first use
}

// firstFit gives the waiting paths free slots, where there are any.
func (a *assigner) firstFit(ctx context.Context) {
	slices.SortStableFunc(a.waiting, func(x, y *path) int { return cmp.Compare(y.area(), x.area()) })
	open := openPages{}
	a.waiting = slices.DeleteFunc(a.waiting, func(x *path) bool {
		way := a.lowestFree(ctx, x, open)
		if way.free {
			a.place(x, way)
		}
		return way.free
	})
}

// openPages holds, by a path's likeness, the first page on which such paths have not failed. So each page fails them once.
type openPages map[string]int

// lowestFree returns a free placement on the lowest page that has one, if any has. Once ctx has ended it tries only the last pages in use.
func (a *assigner) lowestFree(ctx context.Context, x *path, open openPages) (way placement) {
	if a.pages(x) == 1 {
		return a.cut(x, 0)
	}
	likeness := fmt.Sprint(x.kind, x.rate.Number, x.Edges, x.needs, x.given != nil, a.regenerator)
	page := open[likeness]
	if ctx.Err() != nil {
		for _, e := range x.Edges {
			page = max(page, min(a.pages(x), len(a.bookings[e]))-1)
		}
	}
	for ; page < a.pages(x) && !way.free; page++ {
		way, open[likeness] = a.cut(x, page), page
	}
	return way
}

// settle takes each path up again, to lose the regenerators that it can and to take lower slots.
func (a *assigner) settle(ctx context.Context) {
	open := openPages{}
	order := slices.DeleteFunc(slices.Clone(a.paths), func(x *path) bool { return x.kept })
	slices.SortStableFunc(order, func(x, y *path) int { return cmp.Compare(x.channels[0].Slot, y.channels[0].Slot) })
	for _, x := range order {
		old := placement{Path: x.Path, channels: slices.Clone(x.channels)}
		a.regenerator = 0
		if len(x.channels) > x.fewest {
			a.regenerator = cheapRegenerator
		}
		a.lift(x)
		way := a.lowestFree(ctx, x, open)
		if !way.free || len(way.channels) > len(old.channels) {
			way = old
		}
		a.place(x, way)
	}
}

// lit returns the design with its channels.
func (a *assigner) lit() *problem.Design {
	for _, x := range a.paths {
		a.design.Lightpaths[x.lightpath].Channels[x.kind.side()] = nil
	}
	for _, x := range a.paths {
		l, side := &a.design.Lightpaths[x.lightpath], x.kind.side()
		l.Channels[side] = append(l.Channels[side], x.channels...)
		if x.movable && !slices.Equal(l.Route.Edges, x.Edges) {
			l.Route, l.ID = x.Path, ""
		}
	}
	return a.design
}
