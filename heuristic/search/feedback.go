package search

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// With optics, the search only estimates each link's spectrum. Slots are assigned
// afterwards, and where they run short the search goes on with a smaller budget there.

// The search's shares of the time that is left.
const (
	firstRound       = 0.98
	firstRoundScarce = 0.8 // where spectrum may be short
	afterShortage    = 0.35
	polishing        = 0.85
)

// The shares of the assignment that follows it.
const (
	assigning      = 0.25
	assigningFirst = 0.7  // while the run has no plan
	assigningFinal = 0.95 // for a design that cannot be bettered
)

// feedback is the state of the rounds of search and assignment.
type feedback struct {
	*Searcher
	// narrowed is the problem with the search's budget of slots.
	narrowed *problem.Problem
	deadline time.Time
}

// improveWithOptics is Improve in rounds.
func (s *Searcher) improveWithOptics(ctx context.Context, deadline time.Time) error {
	const mostRounds = 12
	const negligible = 1.01 // a cost of further regenerators that a smaller budget would not save
	r := s.Record
	f, share := &feedback{s, r.Problem, deadline}, firstRound
	if 2*slices.Max(append(s.search.Slots(), 0)) > r.Problem.Instance.Optics.Slots {
		share = firstRoundScarce
	}
	for round := 1; s.search != nil; round++ {
		if r.Best() != nil && r.Within(0) {
			r.Stopped(r.StopReason(ctx, model.StopTime))
			return nil
		}
		found := s.improve(ctx, clock.Part(deadline, share))
		if found.Design == nil {
			return nil
		}
		lit := f.assign(ctx, found, round)
		err := r.Offer(lit.Design)
		if err != nil {
			return err
		}
		r.Report(model.Progress{Phase: "search", Generation: r.Generations()})
		fits := lit.Design != nil && (lit.Short == nil || (found.Stop == model.StopTime && r.Cost() < negligible*found.Cost))
		over := ctx.Err() != nil || round == mostRounds || (!deadline.IsZero() && time.Until(deadline) < r.Reserved())
		if over || (fits && (found.Stop != model.StopTime || share >= polishing)) {
			r.Violation = f.describe(lit.Short)
			return nil
		}
		share = polishing
		if !fits {
			share = afterShortage
			f.narrow(s.search.Slots(), lit.Short)
		}
		s.search = f.resume(ctx, found.Design)
	}
	return nil
}

// assign gives a search's design its slots.
func (f *feedback) assign(ctx context.Context, found Result, round int) spectrum.Result {
	const movesPerIteration, moment, patience = 2000, 200 * time.Millisecond, 3
	r := f.Record
	o, share := r.SpectrumOptions(-1), assigning
	if r.Repeatable() {
		o.Moves = movesPerIteration * min(r.Iterations, 1<<18)
	}
	o.Retune = o.Retune || (r.Best() == nil && round > patience)
	switch {
	case found.Stop == model.StopFinished && round == 1:
		share = assigningFinal
	case r.Best() == nil:
		share = assigningFirst
	}
	end := clock.Part(f.deadline, share)
	if ctx.Err() != nil {
		ctx, end = context.WithoutCancel(ctx), time.Now().Add(moment)
	}
	ctx, cancel := clock.Until(ctx, end)
	defer cancel()
	return spectrum.Assign(ctx, f.narrowed, found.Design, o)
}

// narrow lowers the budget of the links that are short of slots. One that the search could not keep within its budget gets a shadow price too.
func (f *feedback) narrow(slots, short []int) {
	const firstShadowPrice, mostAtOnce = 0.05, 0.1
	p, reference := f.narrowed, f.narrowed.Reference
	budget := problem.SlotBudget{Slots: slices.Clone(p.SlotBudget.Slots), ShadowPrices: make([]float64, p.Links()), Strict: true}
	copy(budget.ShadowPrices, p.SlotBudget.ShadowPrices)
	for e, lacking := range short {
		switch {
		case slots[e] > budget.Slots[e] && !p.SlotBudget.Strict: // it has not yet had to try
		case slots[e] > budget.Slots[e]:
			budget.ShadowPrices[e] = 2*budget.ShadowPrices[e] + firstShadowPrice*reference.EndsPrice()/float64(reference.Slots)
		case lacking > 0:
			budget.Slots[e] = max(0, slots[e]-min(lacking, 1+int(mostAtOnce*float64(slots[e]))))
		}
	}
	f.narrowed = p.Within(budget)
}

// resume sets up the next round. One that counts changes begins from the starting plan again.
func (f *feedback) resume(ctx context.Context, design *problem.Design) *Search {
	ctx, cancel := clock.Until(ctx, f.deadline)
	defer cancel()
	options := f.options()
	options.Start, options.Polish = design, true
	if f.Changes != nil {
		options.Start = f.Record.Starts[0]
	}
	return Construct(ctx, f.narrowed, options)
}

// describe says where spectrum was short.
func (f *feedback) describe(short []int) string {
	var links []int
	for e, lacking := range short {
		if lacking > 0 {
			links = append(links, e)
		}
	}
	if len(links) == 0 {
		return ""
	}
	slices.SortStableFunc(links, func(x, y int) int { return short[y] - short[x] })
	names := make([]string, len(links))
	for i, e := range links {
		names[i] = f.narrowed.Instance.Links[e].Name()
	}
	return text.Printable(fmt.Sprintf("more than the band's %d slots, most of all on link %s", f.narrowed.Instance.Optics.Slots, text.List(names, 3)))
}
