package main

import (
	"math"
	"time"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

// solverFlags are the flags that steer otnplan.Solve.
type solverFlags struct {
	flags      *pflag.FlagSet
	options    otnplan.Options
	start      string
	maxChanges int
}

func newSolverFlags(flags *pflag.FlagSet, timeHelp string) *solverFlags {
	f := &solverFlags{flags: flags}
	o := &f.options
	addPolicyFlags(flags, &o.Sharing, &o.BestEffort)
	flags.StringVar((*string)(&o.Method), "method", string(otnplan.Auto), "auto (search and proof), heuristic or exact")
	flags.StringVar((*string)(&o.Algorithm), "algorithm", string(otnplan.Evolve), "the search: evolve or exchange")
	flags.StringVar((*string)(&o.Approach), "approach", string(otnplan.Joint), "with --method exact: joint, sequential or integrated")
	flags.StringVar((*string)(&o.Engine), "lp", string(otnplan.FastestEngine), "the simplex: auto, sparse or gonum")
	flags.Var(fraction{&o.Gap}, "gap", "stop once the plan is proved this close to the optimum, as in 0.03 or 3%")
	addEffortFlags(flags, o, timeHelp)
	addSeedFlag(flags, &o.Seed, "the same seed, iterations and workers give the same plan")
	flags.StringVar(&f.start, "start", "", "begin from this `plan`: keep what is still valid, repair the rest, then improve")
	flags.Var(atLeast{0, &f.maxChanges}, "max-changes", "with --start: move at most this many of its LSPs by choice (default: any number)")
	flags.Float64Var(&o.ChangeCost, "change-cost", 0, "with --start: the price of moving one of its LSPs by choice")
	return f
}

// prepare reads the network and the starting plan, and checks the options.
func (f *solverFlags) prepare(c *console, input *inputFlags, args []string) (*model.Instance, error) {
	o := &f.options
	if f.flags.Changed("max-changes") {
		o.MaxChanges = &f.maxChanges
	}
	if f.start != "" {
		start, err := c.openPlan(f.start)
		if err != nil {
			return nil, err
		}
		c.files.start, c.files.inputs = c.files.inputs, nil
		o.Start = start.Plan
		if !f.flags.Changed("scheme") {
			o.Scheme = start.Scheme
		}
		if !f.flags.Changed("sharing") {
			o.Sharing = start.Sharing
		}
		if !f.flags.Changed("best-effort") {
			o.BestEffort = start.BestEffort
		}
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.Approach != otnplan.Joint {
		c.noteUnused(f.flags, "on a staged run", "algorithm")
	}
	in, err := input.loadWithTraffic(c, args)
	if err == nil && o.Start == nil && o.Approach == otnplan.Joint {
		o.Start = digest.ValidPlanIn(input.options.Installed)
	}
	return in, err
}

func addEffortFlags(flags *pflag.FlagSet, o *otnplan.Options, timeHelp string) {
	flags.Var(duration{&o.Time}, "time", timeHelp)
	flags.Var(atLeast{1, &o.Iterations}, "iterations", "stop the search after this many generations; alone, it lifts the default time")
	flags.Var(atLeast{1, &o.Workers}, "workers", "parallel workers (default: one per core)")
}

func addPolicyFlags(flags *pflag.FlagSet, sharing *model.Sharing, bestEffort *bool) {
	flags.StringVar((*string)(sharing), "sharing", string(model.Dedicated), "spare capacity: dedicated, or shared (sized for the worst single failure)")
	flags.BoolVar(bestEffort, "best-effort", false, "accept bridges and cut nodes: protect all that can be, and list what stays exposed")
}

func addSchemeFlag(flags *pflag.FlagSet, scheme *model.Scheme) {
	flags.StringVar((*string)(scheme), "scheme", string(model.BRS), "none, single, double, spare-unprotected, brs or mixed")
}

// remaining returns the options with the time that is left after reading, and before so many plans are written with their availability.
// The search keeps at least two thirds of it, since a late plan is better than none.
func (f *solverFlags) remaining(c *console, in *model.Instance, plans int, withUptime bool) otnplan.Options {
	const planPerItem, reportPerHop, pathsPerCapacity = 5 * time.Microsecond, 2 * time.Microsecond, 3
	o := f.options
	if o.Time == 0 && o.Iterations == 0 {
		o.Time = otnplan.DefaultTime
	}
	if o.Time == 0 {
		return o
	}
	// The items of a plan are its LSPs and its lightpaths, of which there are no more than a few for each LSP.
	lsps := float64(len(in.LSPs))
	items := time.Duration(plans) * time.Duration(lsps+pathsPerCapacity*min(lsps, in.TotalGbps()/in.LargestGbps()))
	var report, uptime time.Duration
	if f.flags.Changed("report") {
		// It replays each failure on each route, and routes grow with the root of the nodes.
		report = reportPerHop * items * time.Duration(2+math.Sqrt(float64(len(in.Nodes))))
	}
	if withUptime {
		uptime = time.Duration(plans) * digest.UptimeEffort(in)
	}
	end := c.began.Add(o.Time)
	c.uptimeDeadline = end.Add(-report)
	left := time.Until(end)
	o.Time = max(time.Millisecond, left-min(left/3, planPerItem*items+report+uptime))
	return o
}
