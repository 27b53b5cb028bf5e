package digest

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Years is a plan for several, as grow prints it.
type Years struct {
	Plans        []Plan  `json:"-"`
	Rows         []Year  `json:"years"`
	Discount     float64 `json:"discount"`
	Spend        float64 `json:"spend"`
	PresentValue float64 `json:"present_value"`
	// OneAtATime is the present value of planning each year in turn, if that is known.
	OneAtATime *float64 `json:"one_at_a_time_present_value,omitempty"`
}

// Year holds the figures of one.
type Year struct {
	Name        string  `json:"name"`
	TrafficGbps float64 `json:"traffic_gbps"`
	// Bought counts lightpaths, protection ones included. With optics, Rates splits them.
	Bought int      `json:"lightpaths_bought"`
	Rates  string   `json:"rates_bought,omitempty"`
	Rented []string `json:"links_rented,omitempty"`
	Spend  float64  `json:"spend"`
	Total  float64  `json:"total"`
	// FullestLink has the most Wavelengths or, with optics, the most Slots.
	FullestLink string `json:"fullest_link"`
	Wavelengths int    `json:"wavelengths"`
	Slots       int    `json:"slots,omitempty"`
}

// NewYears sums up the plans for a forecast.
func NewYears(forecast []model.Year, plans []Plan, discount float64, oneAtATime *float64) Years {
	var bare []*model.Plan
	for _, p := range plans {
		bare = append(bare, p.Plan)
	}
	spends := model.Spends(bare)
	years := Years{Plans: plans, Discount: discount, Spend: model.PresentValue(spends, 0), PresentValue: model.PresentValue(spends, discount), OneAtATime: oneAtATime}
	for y, p := range plans {
		row := Year{
			Name: forecast[y].Name, TrafficGbps: p.Instance.TotalGbps(), Spend: spends[y], Total: p.Cost.Total,
			Bought: p.Bought(), Rates: p.rateMixBeyond(p.Audit.Installed), Rented: p.ToRent(),
		}
		for e, use := range p.Audit.Links {
			if use.Slots > row.Slots || (use.Slots == row.Slots && use.Wavelengths > row.Wavelengths) {
				row.FullestLink, row.Wavelengths, row.Slots = p.Instance.Links[e].Name(), use.Wavelengths, use.Slots
			}
		}
		years.Rows = append(years.Rows, row)
	}
	return years
}

// Table has a row for each year.
func (y Years) Table() *table.Table {
	t := table.New("years", "year", "Gbps", "bought", "spend", "fullest fibre")
	for _, row := range y.Rows {
		bought := []string{cmp.Or(row.Rates, text.Count(row.Bought, "lightpath"))}
		if len(row.Rented) > 0 {
			bought = append(bought, text.Count(len(row.Rented), "link")+" to rent")
		}
		fill := text.Count(row.Wavelengths, "wavelength")
		if row.Slots > 0 {
			fill = text.Count(row.Slots, "slot")
		}
		t.Add(table.Text(row.Name), table.Number(row.TrafficGbps), table.Text(strings.Join(bought, ", ")), table.Number(row.Spend),
			table.Text(row.FullestLink+", "+fill).If(row.Wavelengths > 0))
	}
	return t
}

// Total gives the present value.
func (y Years) Total() string {
	return fmt.Sprintf("%s to spend, with a present value of %s at %s%%", text.Number(y.Spend), text.Number(y.PresentValue), text.Number(100*y.Discount))
}

// Contrast sets planning a year at a time beside it.
func (y Years) Contrast() string {
	if y.OneAtATime == nil {
		return "planning a year at a time was interrupted, or found no plan"
	}
	more := "no more"
	if *y.OneAtATime > y.PresentValue && y.PresentValue > 0 {
		more = fmt.Sprintf("%.1f%% more", 100*(*y.OneAtATime/y.PresentValue-1))
	}
	return fmt.Sprintf("planning a year at a time has a present value of %s, which is %s", text.Number(*y.OneAtATime), more)
}
