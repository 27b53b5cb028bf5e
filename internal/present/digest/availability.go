package digest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Uptime is a plan's availability, with the rates that it follows from.
type Uptime struct {
	*model.Availability
	Rates model.FailureRates
}

// UptimeMoment is the most that is spent on the availability of a plan unasked.
const UptimeMoment = 2 * time.Second

// UptimeEffort estimates the time that the availability of a plan takes at the default rates.
// It is 0 where that is not tried unasked: without lengths, or on a very large network.
func UptimeEffort(in *model.Instance) time.Duration {
	const perClient, perPair = 150 * time.Nanosecond, 5 * time.Microsecond
	links := time.Duration(len(in.Links))
	effort := links * (perClient*time.Duration(len(in.LSPs)) + perPair*links)
	if !in.HasLengths() || effort > UptimeMoment {
		return 0
	}
	return effort
}

// AddUptime gives a plan its availability, if that is done before a deadline.
func (p *Plan) AddUptime(rates model.FailureRates, deadline time.Time) error {
	const grace = 20 * time.Millisecond // which is all that a small network needs
	if UptimeEffort(p.Instance) == 0 {
		return nil
	}
	ctx, cancel := clock.Until(context.Background(), time.Now().Add(max(grace, time.Until(deadline))))
	defer cancel()
	found, err := p.Audit.AvailabilitySoFar(ctx, rates, nil)
	if err == nil && found.Skipped == 0 {
		p.Uptime = &Uptime{Availability: found, Rates: rates}
	}
	return err
}

// WithLengths returns the plan with a length for each link: unknownKm or, if that is 0, one from the coordinates.
func (p Plan) WithLengths(unknownKm float64) (measured Plan, notes []string, err error) {
	if p.Instance.HasLengths() {
		return p, nil, nil
	}
	in, plan := *p.Instance, *p.Plan
	in.Links, plan.Instance = slices.Clone(in.Links), &in
	for e, link := range in.Links {
		in.Links[e].Km = cmp.Or(link.Km, unknownKm)
	}
	notes, err = formats.MeasureLinks(&in)
	if err != nil {
		return p, nil, err
	}
	audit, err := model.Verify(&plan)
	return Plan{Plan: &plan, Audit: audit}, notes, err
}

// Percent writes an availability's interval, rounded outwards.
func Percent(x model.Interval) string {
	const steps = 1e7
	low, high := math.Floor(x.Low*steps)/steps, math.Ceil(x.High*steps)/steps
	return fmt.Sprintf("%.5f%% to %.5f%%", 100*low, 100*high)
}

// Minutes writes the minutes down in a year.
func Minutes(x model.Interval) string {
	least, most := x.MinutesDown()
	if text.Number(least) == text.Number(most) {
		return text.Number(most)
	}
	return text.Number(least) + " to " + text.Number(most)
}

// Nines returns those of the lower end, rounded down to a tenth, and at most 12.
func Nines(x model.Interval) float64 { return math.Floor(-10*math.Log10(max(1e-12, 1-x.Low)))/10 + 0 }

// Rates describes failure rates.
func Rates(r model.FailureRates) string {
	description := fmt.Sprintf("%v cuts per 1,000 km a year", r.CutsPer1000Km)
	for i, rate := range []float64{r.NodeFailures, r.RouterFailures, r.GroupFailures} {
		if rate > 0 {
			description += fmt.Sprintf(", %v per %s", rate, []string{"node", "router", "risk group"}[i])
		}
	}
	description += fmt.Sprintf(", repaired in %s h", text.Number(r.RepairHours))
	if r.NodeRepairHours > 0 {
		description += fmt.Sprintf(" (nodes in %s h)", text.Number(r.NodeRepairHours))
	}
	return description
}

// Failures names several at once.
func Failures(list []model.Failure) string {
	names := make([]string, len(list))
	for i, f := range list {
		names[i] = f.String()
	}
	return strings.Join(names, " and ")
}

// outward keeps the nine decimals that a table holds of an interval.
func outward(x model.Interval) [2]table.Cell {
	return [2]table.Cell{table.Number(math.Floor(x.Low*1e9) / 1e9), table.Number(math.Ceil(x.High*1e9) / 1e9)}
}

// UptimeRows has a row per LSP and a plain number in each cell, for programs.
func (p Plan) UptimeRows() *table.Table {
	t := table.New("availability", "id", "a", "b", "gbps", "class", "availability_low", "availability_high", "minutes_down_low", "minutes_down_high")
	for i, lsp := range p.Instance.LSPs {
		ends := outward(p.Uptime.LSPs[i])
		least, most := p.Uptime.LSPs[i].MinutesDown()
		t.Add(table.Text(lsp.ID), table.Text(lsp.A), table.Text(lsp.B), table.Number(lsp.Gbps), table.Text(lsp.Class),
			ends[0], ends[1], table.Number(least), table.Number(most))
	}
	return t
}

// WorstFirst returns the positions of the LSPs by rising availability.
func (u *Uptime) WorstFirst() []int {
	order := make([]int, len(u.LSPs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(u.LSPs[i].Low, u.LSPs[j].Low) })
	return order
}

// UptimeTable lists at most so many LSPs, the worst first, for people.
func (p Plan) UptimeTable(most int) *table.Table {
	t, order := table.New("availability", "LSP", "Gbps", "availability", "nines", "minutes down a year"), p.Uptime.WorstFirst()
	for _, i := range order[:min(most, len(order))] {
		lsp, x := p.Instance.LSPs[i], p.Uptime.LSPs[i]
		t.Add(table.Text(lsp.ID), table.Number(lsp.Gbps), table.Text(Percent(x)), table.Number(Nines(x)), table.Text(Minutes(x)))
	}
	return t
}

// PairsTable lists at most so many of the double failures that lose most traffic.
func (u *Uptime) PairsTable(most int) *table.Table {
	t := table.New("pairs", "failures", "Gbps lost", "Gbps contended", "minutes a year")
	for _, o := range u.Pairs[:min(most, len(u.Pairs))] {
		t.Add(table.Text(Failures(o.Failures)), table.Number(o.LostGbps), table.Number(o.ContendedGbps), table.Number(o.Probability*model.MinutesPerYear))
	}
	return t
}
