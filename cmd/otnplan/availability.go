package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func availabilityCommand() command {
	return command{
		name: "availability", arguments: "PLAN", summary: "Give each LSP's availability, from every single and double failure",
		example: "otnplan availability plan.json --top 20\n  otnplan availability plan.json --cut-rate 4 --repair 8h --node-rate 0.1 --csv",
		setup:   setupAvailability,
	}
}

// rateFlags are the flags that say how often things fail.
type rateFlags struct {
	rates              model.FailureRates
	repair, nodeRepair time.Duration
}

func newRateFlags(flags *pflag.FlagSet) *rateFlags {
	f := &rateFlags{rates: model.DefaultFailureRates()}
	f.repair = time.Duration(f.rates.RepairHours * float64(time.Hour))
	flags.Var(rate{&f.rates.CutsPer1000Km}, "cut-rate", "cuts of a link in a year, per 1,000 km")
	flags.Var(hours{&f.repair}, "repair", "mean time to mend a link or a risk group")
	flags.Var(rate{&f.rates.NodeFailures}, "node-rate", "failures of each node's OXC in a year")
	flags.Var(rate{&f.rates.RouterFailures}, "router-rate", "failures of each router in a year")
	flags.Var(hours{&f.nodeRepair}, "node-repair", "mean time to mend a node or a router (default: that of --repair)")
	flags.Var(rate{&f.rates.GroupFailures}, "group-rate", "failures of each risk group in a year, beside the cuts of its links")
	return f
}

func (f *rateFlags) value() model.FailureRates {
	rates := f.rates
	rates.RepairHours, rates.NodeRepairHours = f.repair.Hours(), f.nodeRepair.Hours()
	return rates
}

// addUptime gives plans their availability where that takes a moment, and ends in time. An interrupt ends a search, not this.
func (c *console) addUptime(plans []digest.Plan, rates model.FailureRates) error {
	leftOut := false
	for i := range plans {
		if !plans[i].Instance.HasLengths() {
			continue
		}
		end := time.Now().Add(digest.UptimeMoment)
		if !c.uptimeDeadline.IsZero() && c.uptimeDeadline.Before(end) {
			end = c.uptimeDeadline
		}
		err := plans[i].AddUptime(rates, end)
		if err != nil {
			return err
		}
		leftOut = leftOut || plans[i].Uptime == nil
	}
	if leftOut {
		c.note("availability is left out, since it takes too long here; otnplan availability gives it")
	}
	return nil
}

// uptimeReport is what availability --json prints.
type uptimeReport struct {
	Rates    model.FailureRates `json:"rates"`
	Replayed int                `json:"states_replayed"`
	Skipped  int                `json:"states_skipped"`
	Beyond   float64            `json:"probability_not_replayed"`
	Mean     uptime             `json:"mean"`
	LSPs     []uptime           `json:"lsps"`
	Pairs    []model.Outage     `json:"worst_pairs"`
}

type uptime struct {
	ID              string  `json:"id,omitempty"`
	Low             float64 `json:"availability_low"`
	High            float64 `json:"availability_high"`
	MinutesDownLow  float64 `json:"minutes_down_low"`
	MinutesDownHigh float64 `json:"minutes_down_high"`
}

func newUptime(id string, x model.Interval) uptime {
	least, most := x.MinutesDown()
	return uptime{id, x.Low, x.High, least, most}
}

func setupAvailability(flags *pflag.FlagSet) action {
	rates := newRateFlags(flags)
	var unknownKm float64
	var top int
	flags.Var(positive{&unknownKm}, "unknown-km", "the length of each link that has none (default: from its coordinates)")
	flags.Var(atLeast{1, &top}, "top", "list only this many of the worst LSPs and failure pairs (default: all LSPs and 10 pairs)")
	var limit time.Duration
	flags.Var(duration{&limit}, "time", "stop after this time, with wider intervals (default: replay all)")
	quiet := flags.BoolP("quiet", "q", false, "print no progress and no notes")
	asJSON := flags.Bool("json", false, "print all as JSON")
	asCSV := flags.Bool("csv", false, "print the LSPs as CSV")
	return func(ctx context.Context, c *console, args []string) error {
		c.quiet = *quiet
		if *asJSON && *asCSV {
			return errors.New("give --json or --csv, not both")
		}
		if err := expect(args, "PLAN"); err != nil {
			return err
		}
		plan, err := c.openPlan(args[0])
		if err == nil && rates.rates.CutsPer1000Km > 0 {
			plan, err = c.withLengths(plan, unknownKm)
		}
		if err != nil {
			return err
		}
		if len(plan.Instance.RiskGroups) > 0 && !flags.Changed("group-rate") {
			c.note("the risk groups never fail as a whole, unless --group-rate says how often")
		}
		err = c.replayPairs(ctx, &plan, rates.value(), limit)
		if err != nil {
			return err
		}
		if *asJSON || *asCSV {
			c.noteUnused(flags, "with --json or --csv", "top")
		}
		switch {
		case *asJSON:
			return printJSON(c, newUptimeReport(plan))
		case *asCSV:
			return c.write("-", plan.UptimeRows().WriteCSV)
		}
		c.showUptime(plan, top)
		return nil
	}
}

// replayPairs gives a plan its availability. An interrupt, or the end of a time that is not zero, leaves it wider.
func (c *console) replayPairs(ctx context.Context, plan *digest.Plan, rates model.FailureRates, limit time.Duration) error {
	const printingPerLSP = 25 * time.Microsecond
	var deadline time.Time
	if limit > 0 {
		deadline = c.began.Add(limit - printingPerLSP*time.Duration(len(plan.LSPs)))
	}
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	c.interrupts.windUp()
	found, err := plan.Audit.AvailabilitySoFar(ctx, rates, c.replayProgress)
	if err != nil {
		return err
	}
	plan.Uptime = &digest.Uptime{Availability: found, Rates: rates}
	if found.Skipped > 0 {
		c.note(fmt.Sprintf("stopped with %d of %d failures replayed, so the intervals are wider and worse pairs may exist",
			found.Replayed, found.Replayed+found.Skipped))
	}
	return nil
}

// withLengths gives the links of a plan the lengths that they lack.
func (c *console) withLengths(plan digest.Plan, unknownKm float64) (digest.Plan, error) {
	measured, notes, err := plan.WithLengths(unknownKm)
	_, unmeasurable := errors.AsType[*formats.Error](err)
	if unmeasurable {
		return plan, fmt.Errorf("%w, or --unknown-km", err)
	}
	c.note(notes...)
	return measured, err
}

func newUptimeReport(plan digest.Plan) uptimeReport {
	u := plan.Uptime
	r := uptimeReport{Rates: u.Rates, Replayed: u.Replayed, Skipped: u.Skipped, Beyond: u.Beyond, Mean: newUptime("", u.Mean), LSPs: []uptime{}, Pairs: u.Pairs}
	for i, lsp := range plan.Instance.LSPs {
		r.LSPs = append(r.LSPs, newUptime(lsp.ID, u.LSPs[i]))
	}
	return r
}

// showUptime ends with the summary, since the list of LSPs may be long.
func (c *console) showUptime(plan digest.Plan, top int) {
	const pairs = 10
	u := plan.Uptime
	c.printf("%s\n", plan.UptimeTable(cmp.Or(top, math.MaxInt)).Text())
	if len(u.Pairs) > 0 {
		c.printf("%s\n", u.PairsTable(cmp.Or(top, pairs)).Text())
	}
	c.field("rates", "%s", digest.Rates(u.Rates))
	rest := "three or more at once"
	if u.Skipped > 0 {
		rest = fmt.Sprintf("the other %d, and three or more at once,", u.Skipped)
	}
	c.field("replayed", "%d single and double failures; %s have a probability of %.2g", u.Replayed, rest, u.Beyond)
	describe := func(x model.Interval) string {
		return fmt.Sprintf("%s, %s nines, down %s minutes a year", digest.Percent(x), text.Number(digest.Nines(x)), digest.Minutes(x))
	}
	c.field("mean", "%s", describe(u.Mean))
	order := u.WorstFirst()
	if len(order) > 0 {
		c.field("worst", "%s: %s", plan.Instance.LSPs[order[0]].ID, describe(u.LSPs[order[0]]))
	}
}
