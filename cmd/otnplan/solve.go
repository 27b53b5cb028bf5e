package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/formats"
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
	asJSON := flags.Bool("json", false, "print the plan as JSON in place of the summary")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	return func(ctx context.Context, c *console, args []string) error {
		c.quiet, solver.options.Scheme = *quiet, scheme
		if err := solver.options.Validate(); err != nil {
			return err
		}
		in, err := input.loadWithTraffic(c, args)
		if err != nil {
			return err
		}
		if err := c.checkOutputs(*out); err != nil {
			return err
		}
		options := solver.remaining(c, in)
		options.Progress = func(p model.Progress) { c.progress("", p) }
		result, err := otnplan.Solve(ctx, in, options)
		if err != nil {
			return err
		}
		writePlan := func(w io.Writer) error { return formats.WritePlan(w, result.Plan) }
		if err := c.write(*out, writePlan); err != nil {
			return c.rescue(err, writePlan)
		}
		switch {
		case *out == "-":
		case *asJSON:
			return c.write("-", writePlan)
		default:
			c.summary(result.Plan, result.Audit)
			if *out != "" {
				c.field("written", "%s", *out)
			}
		}
		return nil
	}
}
