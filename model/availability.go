package model

import (
	"cmp"
	"context"
	"fmt"
)

// MinutesPerYear is that of a year of 365.25 days.
const MinutesPerYear = 365.25 * 24 * 60

// FailureRates say how often things fail, each independently of the others, and for how long. What has a rate of zero never fails.
type FailureRates struct {
	// CutsPer1000Km is the cuts of a link in a year, for each 1,000 km of its length.
	CutsPer1000Km float64 `json:"cuts_per_1000_km"`
	// RepairHours is the mean time to mend a link or a risk group.
	RepairHours float64 `json:"repair_hours"`
	// NodeFailures, RouterFailures and GroupFailures are for each one, in a year.
	NodeFailures   float64 `json:"node_failures"`
	RouterFailures float64 `json:"router_failures"`
	GroupFailures  float64 `json:"group_failures"`
	// NodeRepairHours is that for a node or a router. Zero means RepairHours.
	NodeRepairHours float64 `json:"node_repair_hours,omitempty"`
}

// DefaultFailureRates has two cuts per 1,000 km a year, each mended in 12 hours, and no other failures.
func DefaultFailureRates() FailureRates { return FailureRates{CutsPer1000Km: 2, RepairHours: 12} }

// Interval holds a probability. It is wide for the states that were not replayed, and for contention.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// MinutesDown returns the fewest and the most in a year, for an availability.
func (x Interval) MinutesDown() (least, most float64) {
	return (1 - x.High) * MinutesPerYear, (1 - x.Low) * MinutesPerYear
}

// Outage is a set of failures at once, with the traffic that it takes down.
type Outage struct {
	Failures []Failure `json:"failures"`
	// LostGbps includes the LSPs that end at a failed node. ContendedGbps may be lost too.
	LostGbps      float64 `json:"lost_gbps"`
	ContendedGbps float64 `json:"contended_gbps"`
	// Probability is that of just these failures.
	Probability float64 `json:"probability"`
}

// Availability is the share of the time for which a plan's LSPs are up. An LSP is down while one of its own ends is.
type Availability struct {
	// LSPs follow the order of the instance. Mean weighs them by their traffic.
	LSPs []Interval `json:"lsps"`
	Mean Interval   `json:"mean"`
	// Replayed counts the single and double failures that were replayed, and Skipped those for which there was no time.
	Replayed int `json:"replayed"`
	Skipped  int `json:"skipped,omitempty"`
	// Beyond is the probability of the states that were not replayed: three or more failures at once, and the skipped ones.
	Beyond float64 `json:"beyond"`
	// Pairs are the double failures that take down the most traffic, the worst first.
	Pairs []Outage `json:"pairs"`
}

// worstPairs is the length of Availability.Pairs.
const worstPairs = 100

// Availability replays every single and every double failure. Its time grows with the square of the things that can fail.
// If ctx ends first, it returns that error.
func (a *Audit) Availability(ctx context.Context, rates FailureRates) (*Availability, error) {
	found, err := a.AvailabilitySoFar(ctx, rates, nil)
	if err == nil && found.Skipped > 0 {
		return nil, ctx.Err()
	}
	return found, err
}

// AvailabilitySoFar is Availability with an answer however soon ctx ends. The double failures that it skips only widen the intervals.
// progress, if not nil, is told now and then how many of the single and double failures have been replayed.
func (a *Audit) AvailabilitySoFar(ctx context.Context, rates FailureRates, progress func(replayed, all int)) (*Availability, error) {
	if a == nil || a.net == nil || ctx == nil {
		return nil, errNoAudit
	}
	odds, err := a.odds(rates)
	if err != nil {
		return nil, err
	}
	t := newTally(a, odds)
	t.replaySingles()
	for t.paired < len(t.things) && t.replayPairs(ctx) {
		if progress != nil {
			progress(t.replayed(), t.states())
		}
	}
	return t.result(), nil
}

// odds returns, for each event short of the interfaces, its time down for each unit of time up.
func (a *Audit) odds(r FailureRates) ([]float64, error) {
	for _, x := range []float64{r.CutsPer1000Km, r.RepairHours, r.NodeFailures, r.RouterFailures, r.GroupFailures, r.NodeRepairHours} {
		if !(x >= 0 && x <= 1e6) {
			return nil, fmt.Errorf("a failure rate or a repair time of %v is not from 0 to a million", x)
		}
	}
	n := a.net
	odds := make([]float64, n.interfaceEvent(0))
	repair, nodeRepair := r.RepairHours*60/MinutesPerYear, cmp.Or(r.NodeRepairHours, r.RepairHours)*60/MinutesPerYear
	for v, node := range n.Nodes {
		odds[v] = r.NodeFailures * nodeRepair
		if !node.OpticalOnly {
			odds[n.routerEvent(v)] = r.RouterFailures * nodeRepair
		}
	}
	for e, link := range n.Links {
		if link.Km == 0 && r.CutsPer1000Km > 0 {
			return nil, fmt.Errorf("link %s has no length, so its rate of cuts is not known", link.Name())
		}
		odds[n.linkEvent(e)] = r.CutsPer1000Km * link.Km / 1000 * repair
	}
	for k := range n.RiskGroups {
		odds[n.groupEvent(k)] = r.GroupFailures * repair
	}
	return odds, nil
}
