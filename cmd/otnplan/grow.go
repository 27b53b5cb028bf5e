package main

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/report"
	"github.com/otnplan/otnplan/model"
)

func growCommand() command {
	return command{
		name: "grow", arguments: "NETWORK", summary: "Plan several years together, for the least present value",
		example: "otnplan grow network.xlsx --years 4 --growth 40% --discount 10% --scheme mixed --out years --report years.html",
		setup:   setupGrow,
	}
}

func setupGrow(flags *pflag.FlagSet) action {
	var scheme model.Scheme
	var options otnplan.GrowOptions
	addSchemeFlag(flags, &scheme)
	solver, input := newSolverFlags(flags, "time for all years together (default 10s)"), newInputFlags(flags)
	input.forecast = &formats.Forecast{}
	flags.Var(atLeast{1, &input.forecast.Years}, "years", "plan so many years (default: all periods of the forecast)")
	flags.Var(growth{&input.forecast.Growth}, "growth", "let the traffic grow by this much each year, as in 40%; without it the years are the forecast's")
	flags.Var(fraction{&options.Discount}, "discount", "the yearly rate at which later spending counts less, as in 10%")
	out := flags.StringP("out", "o", "", "save the plans as 1.json, 2.json and so on in this `folder`")
	page := flags.String("report", "", "write the HTML report to this `file`")
	asJSON := flags.Bool("json", false, "print the figures as JSON")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	return func(ctx context.Context, c *console, args []string) error {
		c.quiet, solver.options.Scheme = *quiet, scheme
		in, err := solver.prepare(c, input, args)
		if err != nil {
			return err
		}
		paths, err := inFolder(*out, yearFiles(len(input.years)))
		err = cmp.Or(err, c.checkPlanOutputs(paths...), c.checkOutputs(*page))
		if err != nil {
			return err
		}
		busiest := *in
		busiest.LSPs = slices.MaxFunc(input.years, func(x, y model.Year) int { return len(x.LSPs) - len(y.LSPs) }).LSPs
		options.Options = solver.remaining(c, &busiest, len(input.years), false)
		options.Progress = func(step string, p model.Progress) { c.progress(step+"  ", p) }
		if *out != "" {
			options.Checkpoint = func(g *otnplan.Growth) {
				for y, year := range g.Years {
					c.checkpoint(paths[y], year.Plan)
				}
			}
		}
		c.interrupts.windUp()
		grown, err := otnplan.Grow(ctx, in, input.years, options)
		if err != nil {
			return input.explain(err)
		}
		var plans []digest.Plan
		for y, year := range grown.Years {
			plans = append(plans, digest.Plan{Plan: year.Plan, Audit: year.Audit})
			err = cmp.Or(err, c.writePlan(paths[y], year.Plan))
		}
		years := digest.NewYears(input.years, plans, options.Discount, grown.OneAtATime)
		err = cmp.Or(err, c.write(*page, func(w io.Writer) error { return report.WriteYears(w, years) }))
		switch {
		case err != nil, c.takesStdout(*page):
		case *asJSON:
			err = printJSON(c, years)
		default:
			c.yearsSummary(years)
			c.written(*out, *page)
		}
		return err
	}
}

func yearFiles(count int) (names []string) {
	for y := range count {
		names = append(names, strconv.Itoa(y+1)+".json")
	}
	return names
}

func (c *console) yearsSummary(years digest.Years) {
	c.networkLine(years.Plans[0].Instance)
	c.field("plan", "scheme %s", digest.Policy(years.Plans[0].Policy))
	c.printf("\n%s\n", years.Table().Text())
	c.field("total", "%s", years.Total())
	c.field("for contrast", "%s", years.Contrast())
}
