// Package years plans several years together, for the least present value.
//
// A lightpath is never taken back, so the last year has them all, and its cost weighs most. It is therefore planned
// first. Each earlier year then takes the cheapest part of the next one's lightpaths that serves it.
package years

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/hybrid"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// Shares of the time that is left when a step begins.
const (
	lastYear     = 0.52
	earlierYears = 0.68
	oneAtATime   = 0.95
)

// Options steer Plan. Time is for all years, and the callbacks of a single run are not used.
type Options struct {
	hybrid.Options
	Discount float64
	// Progress and Checkpoint may be nil.
	Progress   func(step string, p model.Progress)
	Checkpoint func(*Result)
}

// Result holds a plan for each year, whose instance has the lightpaths of the one before installed.
type Result struct {
	Years        []*record.Result
	Spends       []float64
	PresentValue float64
	// OneAtATime is the present value of planning each year in turn, or nil if that was not done.
	OneAtATime *float64
}

// planner is one call of Plan.
type planner struct {
	Options
	network *model.Instance
	years   []model.Year
	// peaks holds, for each year, every LSP so far at its largest. So a plan for one year's serves those of all earlier years.
	peaks    [][]model.LSP
	deadline time.Time
}

// Plan plans the years, of which there must be one or more, on a network. The network's own LSPs are not used.
func Plan(ctx context.Context, network *model.Instance, years []model.Year, o Options) (*Result, error) {
	p := &planner{Options: o, network: network, years: years}
	p.Options.Options.Progress, p.Options.Options.Checkpoint = nil, nil
	p.deadline, _ = ctx.Deadline()
	if o.Time > 0 && (p.deadline.IsZero() || o.Time < time.Until(p.deadline)) {
		p.deadline = time.Now().Add(o.Time)
	}
	err := p.findPeaks()
	if err != nil {
		return nil, err
	}
	together, err := p.backwards(ctx)
	switch {
	case err != nil && (!isNoPlan(err) || p.lastIsPeak() || ctx.Err() != nil):
		return nil, err
	case err == nil && len(years) == 1:
		together.OneAtATime = &together.PresentValue
		return together, nil
	case err == nil:
		p.save(together)
	}
	inTurn, err := p.forwards(ctx, together)
	switch {
	case err != nil && (together == nil || !isNoPlan(err)):
		return nil, err
	case err != nil:
		return together, nil
	case together == nil || inTurn.PresentValue < together.PresentValue:
		together = inTurn
	}
	together.OneAtATime = new(inTurn.PresentValue)
	return together, nil
}

func isNoPlan(err error) bool {
	_, impossible := errors.AsType[*model.ImpossibleError](err)
	return impossible || errors.Is(err, model.ErrNotFound)
}

func (p *planner) save(r *Result) {
	if p.Checkpoint != nil {
		p.Checkpoint(r)
	}
}

// instance returns the network with some traffic and, if there is an earlier plan, with its lightpaths installed.
func (p *planner) instance(lsps []model.LSP, earlier *model.Plan) *model.Instance {
	in := p.network.WithDefaults()
	in.LSPs = lsps
	if earlier != nil {
		in.Installed = earlier.Built()
	}
	return in
}

// run returns the options of a run that is to end at some time, which is zero if there is no limit.
func (p *planner) run(step string, end time.Time) hybrid.Options {
	o := p.Options.Options
	if !end.IsZero() {
		o.Time = max(time.Millisecond, time.Until(end))
	}
	if p.Progress != nil {
		o.Progress = func(progress model.Progress) { p.Progress(step, progress) }
	}
	return o
}

// search is run for a search alone, from a plan that may be nil.
func (p *planner) search(step string, end time.Time, start *model.Plan) hybrid.Options {
	o := p.run(step, end)
	o.Schedule, o.Start, o.Gap, o.Engine = hybrid.SearchOnly, start, 0, ""
	return o
}

func newResult(years []*record.Result, discount float64) *Result {
	plans := make([]*model.Plan, len(years))
	for y, year := range years {
		plans[y] = year.Plan
	}
	spends := model.Spends(plans)
	return &Result{Years: years, Spends: spends, PresentValue: model.PresentValue(spends, discount)}
}

// forwards plans each year in turn, for itself alone. An interrupt leaves nothing of it.
// Its time is short, so each year begins from its plan among those made together, if there are any.
func (p *planner) forwards(ctx context.Context, together *Result) (*Result, error) {
	var results []*record.Result
	var earlier *model.Plan
	start, end := p.Start, clock.Part(p.deadline, oneAtATime)
	for y, year := range p.years {
		if together != nil {
			start = together.Years[y].Plan
		}
		o := p.search(fmt.Sprintf("year %d alone", y+1), clock.Part(end, 1/float64(len(p.years)-y)), start)
		result, err := hybrid.Solve(ctx, p.instance(year.LSPs, earlier), o)
		switch {
		case ctx.Err() != nil:
			return nil, fmt.Errorf("%w: %w", model.ErrNotFound, ctx.Err())
		case y > 0 && isNoPlan(err): // other lightpaths in the earlier years might have allowed one
			return nil, fmt.Errorf("%w: after the earlier years, year %d ends in this: %s", model.ErrNotFound, y+1, err.Error())
		case err != nil:
			return nil, err
		}
		results, earlier, start = append(results, result), result.Plan, result.Plan
	}
	return newResult(results, p.Discount), nil
}
