package otnplan

import (
	"context"
	"errors"
	"fmt"

	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/internal/years"
	"github.com/otnplan/otnplan/model"
)

// GrowOptions steer Grow.
type GrowOptions struct {
	// Options are those of Solve. Time is for all years, and Iterations for each run. Method, Gap and Start are for the last
	// year, which is planned first. Its Progress and Checkpoint are not used, and changes cannot be capped or priced.
	Options
	// Discount is the yearly rate, such as 0.1.
	Discount float64
	// Progress, if set, is called as in Solve, with the name of the run in progress, such as "year 4".
	Progress func(step string, p model.Progress)
	// Checkpoint, if set, receives a whole set of years now and then. Otherwise it is as in Solve.
	Checkpoint func(*Growth)
}

// Growth is a plan for several years.
type Growth struct {
	// Years holds a verified plan for each. Its instance has that year's LSPs, and the lightpaths of the year before as installed.
	Years []*Result
	// Spends and PresentValue are as in package model.
	Spends       []float64
	PresentValue float64
	// OneAtATime is the present value of planning each year in turn, in a seventh of the time. It is never
	// below PresentValue. It is nil if the run was interrupted, or if planning so led to no plan.
	OneAtATime *float64
}

// Grow plans several years together, for the least present value. It starts from the
// network and what that has installed. The network's own LSPs are not used.
//
// If ctx ends, Grow soon returns a whole set of years. Its errors are those of Solve.
func Grow(ctx context.Context, network *model.Instance, forecast []model.Year, options GrowOptions) (growth *Growth, err error) {
	defer guard.Recover(&err)
	err = options.complete()
	switch {
	case err != nil:
		return nil, err
	case ctx == nil:
		return nil, record.ErrNoContext
	case len(forecast) == 0:
		return nil, errors.New("the forecast has no years")
	case !(options.Discount >= 0 && options.Discount <= 1):
		return nil, fmt.Errorf("the discount must be a fraction from 0 to 1 (0.1 is 10%%), not %v", options.Discount)
	case options.countsChanges():
		return nil, fmt.Errorf("%w: a plan for several years takes no cap or price on changes; its lightpaths stay, and its routes are free", errors.ErrUnsupported)
	}
	o := years.Options{Options: options.forRun(), Discount: options.Discount, Progress: options.Progress}
	if options.Checkpoint != nil {
		o.Checkpoint = func(r *years.Result) { options.Checkpoint(newGrowth(r)) }
	}
	result, err := years.Plan(ctx, network, forecast, o)
	if err != nil {
		return nil, err
	}
	return newGrowth(result), nil
}

func newGrowth(r *years.Result) *Growth {
	g := &Growth{Spends: r.Spends, PresentValue: r.PresentValue, OneAtATime: r.OneAtATime}
	for _, year := range r.Years {
		g.Years = append(g.Years, (*Result)(year))
	}
	return g
}
