// Package digest turns verified plans into the tables and phrases that the
// command line, the report and the study have in common.
package digest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Plan is a plan with its audit.
type Plan struct {
	*model.Plan
	Audit *model.Audit
	// Uptime is nil unless it has been worked out.
	Uptime *Uptime
}

// Policy describes a policy in a few words.
func Policy(p model.Policy) string {
	description := string(p.Scheme)
	if p.Sharing == model.Shared {
		description += ", shared"
	}
	if p.BestEffort {
		description += ", best effort"
	}
	return description
}

// Network describes an instance's size.
func Network(in *model.Instance) string {
	groups := ""
	if len(in.RiskGroups) > 0 {
		groups = ", " + text.Count(len(in.RiskGroups), "risk group")
	}
	return fmt.Sprintf("%s, %s%s, %s, %s Gbps", text.Count(len(in.Nodes), "node"), text.Count(len(in.Links), "link"), groups,
		text.Count(len(in.LSPs), "LSP"), text.Number(in.TotalGbps()))
}

// Quality says what is proved about a plan's cost, or nothing.
func Quality(p *model.Plan) string {
	switch gap, known := p.GapPercent(); {
	case p.Status == model.Optimal:
		return "optimal: no valid plan is cheaper"
	case known:
		return fmt.Sprintf("at most %.2f%% above the optimum (lower bound %s)", gap, text.Number(p.LowerBound))
	}
	return ""
}

// RunningGap returns how many percent the best plan of a run lies above its bound. It reports false until there are both.
func RunningGap(p model.Progress) (percent float64, known bool) {
	if p.Bound <= 0 || p.Best <= 0 {
		return 0, false
	}
	return 100 * max(0, p.Best/p.Bound-1), true
}

// Figures is one column of the paper's Table III.
type Figures struct {
	model.Policy
	// Status is the plan's, or says why there is no plan.
	Status string      `json:"status"`
	Cost   *model.Cost `json:"cost,omitempty"`
	// Purchase is set if something is installed.
	Purchase *float64 `json:"purchase,omitempty"`
	// SpareLightpaths carry only protection routes.
	SpareLightpaths int `json:"spare_lightpaths"`
	// ExtraWavelengths are those that a pool needs beyond its protection lightpaths'.
	ExtraWavelengths *int `json:"extra_wavelengths,omitempty"`
	// ReusePercent is the share of the spare lightpaths' wavelengths that cost nothing extra.
	ReusePercent *float64 `json:"reuse_percent,omitempty"`
	OpticalCost  float64  `json:"optical_cost"`
	// SavingPercent is against the dearest plan.
	SavingPercent float64  `json:"saving_percent"`
	LowerBound    float64  `json:"lower_bound,omitempty"`
	GapPercent    *float64 `json:"gap_percent,omitempty"`
	ExposedLSPs   int      `json:"exposed_lsps"`
	UnservedLSPs  int      `json:"unserved_lsps"`
	// Regenerators and HighestSlot are set with optics.
	Regenerators *int `json:"regenerators,omitempty"`
	HighestSlot  *int `json:"highest_slot,omitempty"`
	// Availability is the mean over the traffic, if it has been worked out.
	Availability *model.Interval `json:"availability,omitempty"`
}

// Compare returns the figures of plans, side by side.
func Compare(plans []Plan) []Figures {
	dearest := 0.0
	for _, p := range plans {
		dearest = max(dearest, p.Cost.Total)
	}
	list := make([]Figures, len(plans))
	for i, p := range plans {
		f := Figures{
			Policy: p.Policy, Status: string(p.Status), Cost: &p.Cost, Purchase: p.Purchase, SpareLightpaths: p.Audit.Spare, LowerBound: p.LowerBound,
			OpticalCost: p.Audit.Parts.Optical + p.Audit.Parts.Spectrum, ExposedLSPs: len(p.ExposedLSPs()), UnservedLSPs: len(p.Unserved),
		}
		if p.Audit.Band > 0 {
			f.Regenerators, f.HighestSlot = new(p.Regenerators()), new(p.Audit.Band-1)
		}
		if p.Uptime != nil {
			f.Availability = &p.Uptime.Mean
		}
		if dearest > 0 {
			f.SavingPercent = math.Round(1e4*(1-p.Cost.Total/dearest)) / 100
		}
		if gap, known := p.GapPercent(); known {
			f.GapPercent = &gap
		}
		if rules, err := p.Scheme.Rules(); err == nil && rules.Pool {
			extra, spare := 0, 0
			for _, use := range p.Audit.Links {
				extra, spare = extra+use.Wavelengths-use.Working-use.Protection, spare+use.Spare
			}
			if f.ExtraWavelengths = &extra; spare > 0 {
				f.ReusePercent = new(math.Round(1e4*(1-float64(extra)/float64(spare))) / 100)
			}
		}
		list[i] = f
	}
	return list
}

func optional[T int | float64](x *T) table.Cell {
	if x == nil {
		return table.Cell{}
	}
	return table.Number(*x)
}

func haveOptics(list []Figures) bool {
	return slices.ContainsFunc(list, func(f Figures) bool { return f.HighestSlot != nil })
}

func havePurchase(list []Figures) bool {
	return slices.ContainsFunc(list, func(f Figures) bool { return f.Purchase != nil })
}

func haveAvailability(list []Figures) bool {
	return slices.ContainsFunc(list, func(f Figures) bool { return f.Availability != nil })
}

// ComparisonRows has a row per plan and a plain number in each cell, for programs.
func ComparisonRows(list []Figures) *table.Table {
	t := table.New("comparison", "scheme", "sharing", "status", "transit_gbps", "lightpaths", "spare_lightpaths", "wavelengths", "extra_wavelengths",
		"reuse_percent", "total_cost", "optical_cost", "saving_percent", "lower_bound", "gap_percent", "exposed_lsps", "unserved_lsps")
	for _, f := range list {
		row := []table.Cell{table.Text(f.Scheme), table.Text(f.Sharing), table.Text(f.Status)}
		if f.Cost != nil {
			row = append(row, table.Number(f.Cost.TransitGbps), table.Number(f.Cost.Lightpaths), table.Number(f.SpareLightpaths), table.Number(f.Cost.Wavelengths),
				optional(f.ExtraWavelengths), optional(f.ReusePercent), table.Number(f.Cost.Total), table.Number(f.OpticalCost), table.Number(f.SavingPercent),
				table.Number(f.LowerBound), optional(f.GapPercent), table.Number(f.ExposedLSPs), table.Number(f.UnservedLSPs))
		}
		t.Add(append(row, make([]table.Cell, len(t.Header)-len(row))...)...)
	}
	if haveOptics(list) {
		t.AddColumn("regenerators", func(i int) table.Cell { return optional(list[i].Regenerators) })
		t.AddColumn("highest_slot", func(i int) table.Cell { return optional(list[i].HighestSlot) })
	}
	if haveAvailability(list) {
		for end, title := range []string{"availability_low", "availability_high"} {
			t.AddColumn(title, func(i int) table.Cell {
				return outward(*cmp.Or(list[i].Availability, &model.Interval{}))[end].If(list[i].Availability != nil)
			})
		}
	}
	if havePurchase(list) {
		t.AddColumn("purchase", func(i int) table.Cell { return optional(list[i].Purchase) })
	}
	return t
}

// ComparisonColumns has a column per plan, as the paper's Table III has, for people.
func ComparisonColumns(list []Figures) *table.Table {
	t, exposed := table.New("comparison", ""), false
	for _, f := range list {
		t.Header, exposed = append(t.Header, Policy(f.Policy)), exposed || f.ExposedLSPs+f.UnservedLSPs > 0
	}
	percent := func(x *float64) string {
		if x == nil {
			return ""
		}
		return text.Number(*x) + "%"
	}
	line := func(label string, show func(Figures) string) {
		row := []table.Cell{table.Text(label)}
		for _, f := range list {
			if f.Cost == nil {
				row = append(row, table.Text(f.Status).If(label == "total cost"))
			} else {
				row = append(row, table.Text(show(f)))
			}
		}
		t.Add(row...)
	}
	line("transit (Gbps)", func(f Figures) string { return text.Number(f.Cost.TransitGbps) })
	line("lightpaths (spare)", func(f Figures) string { return fmt.Sprintf("%d (%d)", f.Cost.Lightpaths, f.SpareLightpaths) })
	line("wavelengths (extra)", func(f Figures) string {
		if f.ExtraWavelengths == nil {
			return fmt.Sprint(f.Cost.Wavelengths)
		}
		return fmt.Sprintf("%d (%d)", f.Cost.Wavelengths, *f.ExtraWavelengths)
	})
	line("reuse factor", func(f Figures) string { return percent(f.ReusePercent) })
	if haveOptics(list) {
		line("regenerators", func(f Figures) string { return optional(f.Regenerators).String() })
		line("highest slot", func(f Figures) string { return optional(f.HighestSlot).String() })
	}
	line("total cost", func(f Figures) string { return text.Number(f.Cost.Total) })
	if havePurchase(list) {
		line("purchase", func(f Figures) string { return optional(f.Purchase).String() })
	}
	if haveAvailability(list) {
		ofMean := func(show func(model.Interval) string) func(Figures) string {
			return func(f Figures) string {
				if f.Availability == nil {
					return ""
				}
				return show(*f.Availability)
			}
		}
		line("availability (nines)", ofMean(func(x model.Interval) string { return text.Number(Nines(x)) }))
		line("minutes down a year", ofMean(Minutes))
	}
	line("optical cost", func(f Figures) string { return text.Number(f.OpticalCost) })
	line("saving", func(f Figures) string { return percent(&f.SavingPercent) })
	line("proved gap", func(f Figures) string {
		if f.Status == string(model.Optimal) {
			return f.Status
		}
		return percent(f.GapPercent)
	})
	if exposed {
		line("LSPs EXPOSED (unserved)", func(f Figures) string { return fmt.Sprintf("%d (%d)", f.ExposedLSPs, f.UnservedLSPs) })
	}
	return t
}
