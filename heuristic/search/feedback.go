package search

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// With optics, the search only estimates each link's spectrum. Slots are assigned
// afterwards, and where they run short the search goes on with a smaller budget there.

// The shares that an assignment takes of the time that is left.
const (
	assigning      = 0.25
	assigningFirst = 0.7  // while the run has no plan
	assigningFinal = 0.95 // for a design that cannot be bettered
)

// feedback is the state of the turns of search and assignment.
type feedback struct {
	*Searcher
	// narrowed is the problem with the search's budget of slots.
	narrowed *problem.Problem
	deadline time.Time
	tuning   *tuning.Spectrum
}

// improveWithOptics is Improve in turns.
func (s *Searcher) improveWithOptics(ctx context.Context, deadline time.Time) error {
	const mostTurns = 12
	const negligible = 1.01 // a cost of further regenerators that a smaller budget would not save
	r, t := s.Record, &s.search.team.Tuning.Spectrum
	f, share := &feedback{s, r.Problem, deadline, t}, t.First
	if r.Problem.FillsMoreThan(0.5, s.search.Slots()) {
		share = t.FirstIfScarce
	}
	for turn := 1; s.search != nil; turn++ {
		if r.Best() != nil && r.Within(0) {
			r.Stopped(r.StopReason(ctx, model.StopTime))
			return nil
		}
		found := s.improve(ctx, clock.Part(deadline, float64(share)))
		if found.Design == nil {
			return nil
		}
		lit := f.assign(ctx, found, turn)
		err := r.Offer(lit.Design)
		if err != nil {
			return err
		}
		r.Report(model.Progress{Phase: "search", Generation: r.Generations()})
		fits := lit.Design != nil && (lit.Short == nil || (found.Stop == model.StopTime && r.Cost() < negligible*found.Cost))
		over := ctx.Err() != nil || turn == mostTurns || (!deadline.IsZero() && time.Until(deadline) < r.Reserved())
		if over || (fits && (found.Stop != model.StopTime || share >= t.Polishing)) {
			r.Violation = f.describe(lit.Short)
			return nil
		}
		share = t.Polishing
		if !fits {
			share = t.AfterShortage
			f.narrow(s.search.Slots(), lit.Short)
		}
		s.search = f.resume(ctx, found.Design)
	}
	return nil
}

// assign gives a search's design its slots.
func (f *feedback) assign(ctx context.Context, found Result, turn int) spectrum.Result {
	const movesPerIteration, moment, patience = 2000, 200 * time.Millisecond, 3
	r := f.Record
	o, share := r.SpectrumOptions(-1), assigning
	if r.Repeatable() {
		o.Moves = movesPerIteration * min(r.Iterations, 1<<18)
	}
	o.Retune = o.Retune || (r.Best() == nil && turn > patience)
	switch {
	case found.Stop == model.StopFinished && turn == 1:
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
	firstShadowPrice, mostAtOnce := float64(f.tuning.FirstPrice), float64(f.tuning.Narrowing)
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

// resume sets up the next turn. One that counts changes begins from the starting plan again.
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
