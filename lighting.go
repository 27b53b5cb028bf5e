package otnplan

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/spectrum"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// With optics, the search only estimates each link's spectrum. Slots are assigned
// afterwards, and where they run short the search goes on with less room there.

// spectrumOptions keep the slots of the starting plan. Those of a borrowed one are only a good beginning.
func (s *session) spectrumOptions(moves int) spectrum.Options {
	return spectrum.Options{Earlier: s.firstStart(), Retune: s.Start == nil, Moves: moves, Seed: s.Seed + uint64(s.run.Generations)}
}

// light returns a design with its spectrum, if that takes no more than a moment, or else nil. Without optics there is nothing to do.
func (s *session) light(design *problem.Design) *problem.Design {
	const moves = 200
	if design == nil || !s.problem.Optical() {
		return design
	}
	ctx, cancel := clock.Until(context.Background(), s.deadline)
	defer cancel()
	return spectrum.Assign(ctx, s.problem, design, s.spectrumOptions(moves)).Design
}

// secure makes sure of a plan before the search. Lighting the last design will take about as long.
func (s *session) secure(first *problem.Design) error {
	began := time.Now()
	lit := s.light(first)
	s.saved.waiting, s.saved.lit = nil, true
	if s.Checkpoint != nil {
		s.saved.waiting = lit
	}
	err := s.offer(lit)
	s.reserve(time.Since(began))
	return err
}

// feedback is the state of the rounds of search and assignment.
type feedback struct {
	*session
	// narrowed is the problem with the room that the search has.
	narrowed *problem.Problem
	deadline time.Time
}

// improveWithOptics is improve in rounds. The first has most of the time, and less where spectrum may be short.
func (s *session) improveWithOptics(ctx context.Context, search *heuristic.Search, deadline time.Time) error {
	// The search's shares of the time that is left: in the first round, in one after a shortage, and in one that only polishes.
	const ample, scarce, later, last = 0.98, 0.8, 0.35, 0.85
	const mostRounds = 12
	const negligible = 1.01 // a cost of further regenerators that less room would not save
	f, share := &feedback{s, s.problem, deadline}, ample
	if 2*slices.Max(append(search.Slots(), 0)) > s.problem.Instance.Optics.Slots {
		share = scarce
	}
	for round := 1; search != nil; round++ {
		if s.result != nil && s.overdue() {
			s.run.Stop = s.stopReason(ctx, model.StopTime)
			return nil
		}
		found := s.search(ctx, search, partUntil(f.deadline, share))
		if found.Design == nil {
			return nil
		}
		lit := f.assign(ctx, found, round)
		if err := s.offer(lit.Design); err != nil {
			return err
		}
		s.report(model.Progress{Phase: "search", Generation: s.run.Generations})
		fits := lit.Design != nil && (lit.Short == nil || (found.Stop == model.StopTime && s.cost() < negligible*found.Cost))
		over := ctx.Err() != nil || round == mostRounds || (!deadline.IsZero() && time.Until(deadline) < s.verifying)
		if over || (fits && (found.Stop != model.StopTime || share >= last)) {
			s.strain = f.describe(lit.Short)
			return nil
		}
		share = last
		if !fits {
			share = later
			f.narrow(search.Slots(), lit.Short)
		}
		search = f.resume(ctx, found.Design)
	}
	return nil
}

// assign lights a search's design. One that cannot be bettered is worth most of the time.
func (f *feedback) assign(ctx context.Context, found heuristic.Result, round int) spectrum.Result {
	const movesPerIteration, moment, patience = 2000, 200 * time.Millisecond, 3
	o, share := f.spectrumOptions(-1), 0.25
	if f.Iterations > 0 {
		o.Moves = movesPerIteration * min(f.Iterations, 1<<18)
	}
	o.Retune = o.Retune || (f.result == nil && round > patience)
	switch {
	case found.Stop == model.StopFinished && round == 1:
		share = 0.95
	case f.result == nil:
		share = 0.7
	}
	end := partUntil(f.deadline, share)
	if ctx.Err() != nil {
		ctx, end = context.WithoutCancel(ctx), time.Now().Add(moment)
	}
	ctx, cancel := clock.Until(ctx, end)
	defer cancel()
	return spectrum.Assign(ctx, f.narrowed, found.Design, o)
}

// narrow takes room from the links that are short of slots. One that the search could not keep within its room gets a toll too.
func (f *feedback) narrow(slots, short []int) {
	const firstToll, mostAtOnce = 0.05, 0.1
	p, guide := f.narrowed, f.narrowed.Guide
	room := problem.Room{Slots: slices.Clone(p.Room.Slots), Tolls: make([]float64, p.Links()), Strict: true}
	copy(room.Tolls, p.Room.Tolls)
	for e, lacking := range short {
		switch {
		case slots[e] > room.Slots[e] && !p.Room.Strict: // it has not yet had to try
		case slots[e] > room.Slots[e]:
			room.Tolls[e] = 2*room.Tolls[e] + firstToll*guide.EndsPrice()/float64(guide.Slots)
		case lacking > 0:
			room.Slots[e] = max(0, slots[e]-min(lacking, 1+int(mostAtOnce*float64(slots[e]))))
		}
	}
	f.narrowed = p.Within(room)
}

// resume sets up the next round. One that counts changes begins from the starting plan again.
func (f *feedback) resume(ctx context.Context, design *problem.Design) *heuristic.Search {
	ctx, cancel := clock.Until(ctx, f.deadline)
	defer cancel()
	options := f.searchOptions()
	options.Start, options.Polish = design, true
	if f.countsChanges() {
		options.Start = f.firstStart()
	}
	return heuristic.Construct(ctx, f.narrowed, options)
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
		names[i] = f.problem.Instance.Links[e].Name()
	}
	return text.Printable(fmt.Sprintf("more than the band's %d slots, most of all on link %s", f.problem.Instance.Optics.Slots, text.List(names, 3)))
}
