package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/report"
	"github.com/otnplan/otnplan/internal/text"
)

func studyCommand() command {
	return command{
		name: "study", arguments: "[NETWORK]", summary: "Rerun the paper's experiments on a network of its shape, or on your own",
		example: "otnplan study --quick --out study",
		setup:   setupStudy,
	}
}

func setupStudy(flags *pflag.FlagSet) action {
	var study bench.Study
	flags.BoolVar(&study.Quick, "quick", false, "fewer cases and less time for each: seconds in place of about 10 minutes")
	addEffortFlags(flags, &study.Options, "time for one search; staged and exact runs get three times as long (default 5s, 0.3s with --quick)")
	addSeedFlag(flags, &study.Options.Seed, "the seed of the generated networks and of the searches")
	addPolicyFlags(flags, &study.Options.Sharing, &study.Options.BestEffort)
	input := newInputFlags(flags)
	out := flags.StringP("out", "o", "study", "write study.csv and study.html in this `folder`")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	return func(ctx context.Context, c *console, args []string) (err error) {
		c.quiet = *quiet
		subtitle := "On a generated network of the paper's shape: 12 nodes, 24 links, 126 LSPs."
		study.Limits = input.limits
		if len(args) > 0 || input.used() {
			if study.Network, err = input.loadWithTraffic(c, args); err != nil {
				return err
			}
			subtitle = "On " + text.Printable(study.Network.Name) + ": " + digest.Network(study.Network) + "."
		}
		if err := study.Options.Validate(); err != nil {
			return err
		}
		paths, err := inFolder(cmp.Or(*out, "."), []string{"study.csv", "study.html"})
		err = cmp.Or(err, c.checkOutputs(paths...))
		if err != nil {
			return err
		}
		c.interrupts.windUp()
		findings, err := study.Run(ctx, func(f bench.Finding, finished, total int) {
			if !c.quiet {
				c.status(fmt.Sprintf("%d/%d  %s, %s, %s, %s: %s in %.1fs", finished, total, f.Experiment, f.Case, f.Scheme, f.Method, f.Status, f.Seconds))
			}
		})
		if len(findings) == 0 {
			return err
		}
		page := func(w io.Writer) error { return report.WriteStudy(w, subtitle, findings) }
		if failed := cmp.Or(c.write(paths[0], report.StudyTable(findings).WriteCSV), c.write(paths[1], page)); failed != nil {
			return failed
		}
		c.written(paths...)
		return err
	}
}
