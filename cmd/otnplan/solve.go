package main

import (
	"cmp"
	"context"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

func solveCommand() command {
	return command{
		name: "solve", arguments: "NETWORK", summary: "Plan a network",
		example: "otnplan solve germany50.txt --total-gbps 1500 --scheme brs --time 30s --out plan.json",
		setup:   setupSolve,
	}
}

func setupSolve(flags *pflag.FlagSet) action {
	var scheme model.Scheme
	addSchemeFlag(flags, &scheme)
	solver := newSolverFlags(flags, "time for the whole run (default 10s)")
	input := newInputFlags(flags)
	out := flags.StringP("out", "o", "", "write the plan to this `file`")
	page := flags.String("report", "", "write the HTML report to this `file`")
	asJSON := flags.Bool("json", false, "print the plan as JSON in place of the summary")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	return func(ctx context.Context, c *console, args []string) error {
		c.quiet, solver.options.Scheme = *quiet, scheme
		in, err := solver.prepare(c, input, args)
		if err != nil {
			return err
		}
		if err := cmp.Or(c.checkPlanOutputs(*out), c.checkOutputs(*page)); err != nil {
			return err
		}
		if c.takesStdout(*page) {
			c.noteUnused(flags, "while the report goes to stdout", "json")
		}
		options := solver.remaining(c, in, 1, *page != "")
		options.Progress = func(p model.Progress) { c.progress("", p) }
		if c.replaces(*out) {
			options.Checkpoint = func(r *otnplan.Result) { c.checkpoint(*out, r.Plan) }
		}
		c.interrupts.windUp()
		result, err := otnplan.Solve(ctx, in, options)
		if err != nil {
			return input.explain(err)
		}
		plan := digest.Plan{Plan: result.Plan, Audit: result.Audit}
		err = c.writePlan(*out, plan.Plan)
		if *page != "" {
			shown := []digest.Plan{plan}
			err = cmp.Or(err, c.addUptime(shown, model.DefaultFailureRates()), c.writeReport(*page, shown))
		}
		if err != nil {
			return err
		}
		switch {
		case c.takesStdout(*out) || c.takesStdout(*page):
		case *asJSON:
			return c.writePlan("-", plan.Plan)
		default:
			c.summary(plan)
			if solver.start != "" {
				c.changeLines(options.Start, plan.Plan, model.Diff(options.Start, plan.Plan))
			}
			c.written(*out, *page)
		}
		return nil
	}
}
