package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

func compareCommand() command {
	return command{
		name: "compare", arguments: "NETWORK", summary: "Plan a network under several schemes, side by side",
		example: "otnplan compare --example --time 20s --out plans --report report.html",
		setup:   setupCompare,
	}
}

func setupCompare(flags *pflag.FlagSet) action {
	solver := newSolverFlags(flags, "time for all schemes together (default 10s)")
	schemeNames := flags.StringSlice("schemes", []string{"all"}, "the schemes to compare, such as single,mixed; all is the paper's five")
	input := newInputFlags(flags)
	rates := newRateFlags(flags)
	out := flags.StringP("out", "o", "", "save each plan as SCHEME.json in this `folder`")
	page := flags.String("report", "", "write the HTML report to this `file`")
	asJSON := flags.Bool("json", false, "print the comparison as JSON")
	asCSV := flags.Bool("csv", false, "print the comparison as CSV")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	return func(ctx context.Context, c *console, args []string) error {
		if c.quiet = *quiet; *asJSON && *asCSV {
			return errors.New("give --json or --csv, not both")
		}
		schemes := parseSchemes(*schemeNames)
		err := model.ValidateSchemes(schemes)
		if err != nil {
			return fmt.Errorf("--schemes: %w", err)
		}
		in, err := solver.prepare(c, input, args)
		if err != nil {
			return err
		}
		var names []string
		for _, scheme := range schemes {
			names = append(names, string(scheme)+".json")
		}
		paths, err := inFolder(*out, names)
		err = cmp.Or(err, c.checkPlanOutputs(paths...), c.checkOutputs(*page))
		if err != nil {
			return err
		}
		options := solver.remaining(c, in, len(schemes), true)
		if *out != "" {
			options.Checkpoint = func(r *otnplan.Result) { c.checkpoint(paths[slices.Index(schemes, r.Plan.Scheme)], r.Plan) }
		}
		c.interrupts.windUp()
		outcomes, err := otnplan.CompareSchemes(ctx, in, schemes, options, func(scheme model.Scheme, p model.Progress) { c.progress(string(scheme)+"  ", p) })
		if err != nil {
			return err
		}
		var plans []digest.Plan
		for i, o := range outcomes {
			outcomes[i].Err = input.explain(o.Err)
			if o.Result != nil {
				plans = append(plans, digest.Plan{Plan: o.Result.Plan, Audit: o.Result.Audit})
				err = cmp.Or(err, c.writePlan(paths[i], o.Result.Plan))
				for _, note := range o.Result.Plan.Run.Notes {
					c.note(string(o.Scheme) + ": " + note)
				}
			}
		}
		if len(plans) > 0 {
			err = cmp.Or(err, c.addUptime(plans, rates.value()), c.writeReport(*page, plans))
		}
		figures, failure := withFailures(digest.Compare(plans), outcomes)
		switch {
		case *asJSON:
			err = cmp.Or(err, printJSON(c, figures))
		case *asCSV:
			err = cmp.Or(err, c.write("-", digest.ComparisonRows(figures).WriteCSV))
		default:
			c.printf("%s", digest.ComparisonColumns(figures).Text())
			c.written(*out, *page)
		}
		return cmp.Or(err, failure)
	}
}

// withFailures adds the schemes that have no plan, and returns the first reason.
func withFailures(figures []digest.Figures, outcomes []otnplan.Comparison) (all []digest.Figures, failure error) {
	for i, o := range outcomes {
		if o.Err == nil {
			continue
		}
		status := "impossible"
		if errors.Is(o.Err, model.ErrNotFound) {
			status = "not found"
		}
		figures = slices.Insert(figures, i, digest.Figures{Policy: model.Policy{Scheme: o.Scheme}, Status: status})
		failure = cmp.Or(failure, fmt.Errorf("scheme %s: %w", o.Scheme, o.Err))
	}
	return figures, failure
}
