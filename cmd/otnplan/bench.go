package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func benchCommand() command {
	return command{
		name: "bench", arguments: "NETWORK...", summary: "Run networks under several schemes, methods and seeds",
		example: "otnplan bench a.json b.json --schemes single,brs --methods evolve,exchange --seeds 1-3 --time 5s --csv runs.csv",
		setup:   setupBench,
	}
}

func setupBench(flags *pflag.FlagSet) action {
	var suite bench.Suite
	schemes := flags.StringSlice("schemes", []string{"all"}, "schemes, or all")
	flags.StringSliceVar(&suite.Methods, "methods", []string{"evolve"}, strings.Join(bench.MethodNames(), ", "))
	seeds := flags.String("seeds", "1-3", "seeds, as a list or a range")
	addPolicyFlags(flags, &suite.Options.Sharing, &suite.Options.BestEffort)
	addEffortFlags(flags, &suite.Options, "time for each run (default 10s)")
	input := newInputFlags(flags)
	logPath := flags.String("csv", "", "append each run to this `file` as it finishes; runs already in it are not repeated")
	shard := flags.String("shard", "", "make only share `i/n` of the runs, i from 1 to n")
	summarize := flags.Bool("summarize", false, "run nothing: the arguments are CSV files, such as those of shards, to sum up")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	return func(ctx context.Context, c *console, args []string) (err error) {
		c.quiet = *quiet
		if *summarize {
			flags.Visit(func(f *pflag.Flag) {
				if f.Name != "summarize" {
					c.noteUnused(flags, "with --summarize, which runs nothing", f.Name)
				}
			})
			return c.summarizeLogs(args)
		}
		if suite.Seeds, err = parseSeeds(*seeds); err != nil {
			return err
		}
		if suite.Shard, suite.Shards, err = parseShard(*shard); err != nil {
			return err
		}
		suite.Schemes = parseSchemes(*schemes)
		for i := range max(1, len(args)) {
			in, err := input.loadWithTraffic(c, args[i:min(i+1, len(args))])
			if err != nil {
				return err
			}
			suite.Instances = append(suite.Instances, in)
		}
		return c.runSuite(ctx, &suite, *logPath)
	}
}

func (c *console) runSuite(ctx context.Context, suite *bench.Suite, logPath string) (err error) {
	log := &bench.Log{}
	if logPath != "" {
		_, err = c.files.claim(logPath, false)
		if err != nil {
			return err
		}
		if log, err = bench.OpenLog(logPath); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, log.Close()) }()
	}
	c.interrupts.windUp()
	rows, err := suite.Run(ctx, log.Rows, func(row bench.Row, finished, total int) error {
		if !c.quiet {
			c.logf("%d/%d  %s %s %s seed %d: %s %s in %.1fs\n", finished, total, row.Instance, row.Scheme, row.Method, row.Seed, row.Status, text.Number(row.Cost), row.Seconds)
		}
		if logPath == "" {
			return nil
		}
		return log.Append(row)
	})
	if len(rows) > 0 {
		c.printBench(rows)
	}
	return err
}

func (c *console) summarizeLogs(paths []string) error {
	if len(paths) == 0 {
		return errors.New("--summarize needs at least one CSV file")
	}
	var rows []bench.Row
	for _, path := range paths {
		more, err := bench.ReadLog(path)
		if err != nil {
			return err
		}
		rows = append(rows, more...)
	}
	c.printBench(rows)
	return nil
}

func (c *console) printBench(rows []bench.Row) {
	summaries := bench.Summarize(rows)
	c.printf("%s", benchTable(summaries).Text())
	proved := slices.DeleteFunc(summaries, func(s bench.Summary) bool { return !s.Proved || s.Plans == 0 })
	if len(proved) > 0 {
		c.printf("\nWhere the optimum is proved:\n%s", trueGapTable(proved).Text())
	}
}

// trueGapTable sums up each method's gaps.
func trueGapTable(proved []bench.Summary) *table.Table {
	t := table.New("", "method", "cases", "always optimal", "mean gap %", "worst gap %")
	for _, cases := range group.By(proved, func(s bench.Summary) string { return s.Method }) {
		optimal, total, worst := 0, 0.0, 0.0
		for _, s := range cases {
			gap, _ := s.Gap()
			total, worst = total+gap, max(worst, gap)
			if gap < 1e-9 && s.Plans == s.Runs {
				optimal++
			}
		}
		t.Add(table.Text(cases[0].Method), table.Number(len(cases)), table.Number(optimal), table.Number(100*total/float64(len(cases))), table.Number(100*worst))
	}
	return t
}

func benchTable(summaries []bench.Summary) *table.Table {
	t := table.New("", "instance", "scheme", "method", "plans", "best", "mean", "spread %", "to best (s)", "bound", "gap %", "gap to")
	for _, s := range summaries {
		gap, bounded := s.Gap()
		reference := ""
		if bounded {
			reference = map[bool]string{true: "optimum", false: "bound"}[s.Proved]
		}
		figure := func(x float64) table.Cell { return table.Number(x).If(s.Plans > 0) }
		t.Add(table.Text(s.Instance), table.Text(s.Scheme), table.Text(s.Method), table.Text(fmt.Sprintf("%d/%d", s.Plans, s.Runs)),
			figure(s.Best), figure(s.Mean), figure(100*s.Spread), figure(s.TimeToBest),
			table.Number(s.Bound).If(s.Bound > 0), table.Number(100*gap).If(bounded), table.Text(reference))
	}
	return t
}

func parseSchemes(names []string) []model.Scheme {
	var schemes []model.Scheme
	for _, name := range names {
		if name == "all" {
			schemes = append(schemes, model.Schemes()...)
		} else {
			schemes = append(schemes, model.Scheme(name))
		}
	}
	return schemes
}

func parseSeeds(list string) ([]uint64, error) {
	const limit = 100_000
	var seeds []uint64
	for part := range strings.SplitSeq(list, ",") {
		from, to, isRange := strings.Cut(strings.TrimSpace(part), "-")
		if !isRange {
			to = from
		}
		first, badFirst := strconv.ParseUint(from, 10, 63)
		last, badLast := strconv.ParseUint(to, 10, 63)
		if badFirst != nil || badLast != nil || last < first || last-first+uint64(len(seeds)) >= limit {
			return nil, fmt.Errorf("--seeds %q: give at most %d seeds, as in 1,5,9 or 1-3", list, limit)
		}
		for seed := first; seed <= last; seed++ {
			seeds = append(seeds, seed)
		}
	}
	return seeds, nil
}

func parseShard(s string) (shard, shards int, err error) {
	if s == "" {
		return 0, 0, nil
	}
	i, n, _ := strings.Cut(s, "/")
	shard, badShard := strconv.Atoi(i)
	shards, badShards := strconv.Atoi(n)
	if badShard != nil || badShards != nil || shard < 1 || shard > shards {
		return 0, 0, fmt.Errorf("--shard %q: give i/n with i from 1 to n, as in 2/4", s)
	}
	return shard, shards, nil
}
