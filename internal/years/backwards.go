package years

import (
	"context"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/hybrid"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// backwards plans the last year, and then each earlier one within the next. Once the last has a plan, an interrupt leaves all with one.
func (p *planner) backwards(ctx context.Context) (*Result, error) {
	last, share := len(p.years)-1, lastYear
	if last == 0 {
		share = 1
	}
	o := p.run(fmt.Sprintf("year %d", last+1), clock.Part(p.deadline, share))
	if p.Checkpoint != nil {
		o.Checkpoint = func(r *record.Result) {
			allAtOnce, err := p.chain(ctx, slices.Repeat([]*model.Plan{r.Plan}, len(p.years)))
			if err == nil { // otherwise the end of the run reports it
				p.save(allAtOnce)
			}
		}
	}
	result, err := hybrid.Solve(ctx, p.instance(p.peaks[last], nil), o)
	if err != nil {
		return nil, fmt.Errorf("year %d: %w", last+1, err)
	}
	plans, end := slices.Repeat([]*model.Plan{result.Plan}, len(p.years)), clock.Part(p.deadline, earlierYears)
	for y := last - 1; y >= 0; y-- {
		plans[y] = plans[y+1]
		if ctx.Err() != nil {
			continue
		}
		o = p.search(fmt.Sprintf("year %d", y+1), clock.Part(end, 1/float64(y+1)), plans[y+1])
		o.OnlyFrom = plans[y+1]
		result, err = hybrid.Solve(ctx, p.instance(p.peaks[y], nil), o)
		if err != nil {
			return nil, fmt.Errorf("year %d: %w", y+1, err)
		}
		plans[y] = result.Plan
	}
	return p.chain(ctx, plans)
}

// chain gives each year the routes of its own LSPs in a plan for its peaks, and the lightpaths of the year before as installed ones.
// A lightpath is bought in the first year in which a route takes it.
func (p *planner) chain(ctx context.Context, plans []*model.Plan) (*Result, error) {
	var results []*record.Result
	var earlier *model.Plan
	for y, year := range p.years {
		o, known := p.Options.Options, 0.0
		o.Start = plans[y]
		if y == len(p.years)-1 && p.lastIsPeak() {
			known = plans[y].LowerBound // it holds for any lightpaths that the earlier years may install
		}
		result, err := hybrid.Adopt(ctx, p.instance(year.LSPs, earlier), o, known)
		if err != nil {
			return nil, fmt.Errorf("year %d: %w", y+1, err)
		}
		results, earlier = append(results, result), result.Plan
	}
	return newResult(results, p.Discount), nil
}
