package scenario

import (
	"fmt"
	"strings"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
)

// Reading says how the files are read. Each field is a flag of otnplan solve, and zero leaves it out.
type Reading struct {
	Columns        []Choice `json:"columns,omitempty"`
	Sheets         []Choice `json:"sheets,omitempty"`
	Period         string   `json:"period,omitempty"`
	PeakPercent    float64  `json:"peak_percent,omitempty"`
	GravityGbps    float64  `json:"gravity_gbps,omitempty"`
	TotalGbps      float64  `json:"total_gbps,omitempty"`
	DemandScale    float64  `json:"demand_scale,omitempty"`
	LSPGbps        float64  `json:"lsp_gbps,omitempty"`
	CapacityGbps   float64  `json:"capacity_gbps,omitempty"`
	MaxFillPercent float64  `json:"max_fill_percent,omitempty"`
	Transponder    *float64 `json:"transponder,omitempty"`
	IPInterface    *float64 `json:"ip_interface,omitempty"`
	OXCPort        *float64 `json:"oxc_port,omitempty"`
	// Optics names a built-in catalogue. A file of optics takes its place.
	Optics         string `json:"optics,omitempty"`
	LinksInstalled bool   `json:"links_installed,omitempty"`
	KeepParallel   bool   `json:"keep_parallel,omitempty"`
}

// Choice is a formats.Choice.
type Choice struct {
	Role string `json:"role"`
	Name string `json:"name"`
}

// seed is that of every run, as it is the default of the command line.
const seed = 1

// options returns all but the files, and any note on them.
func (r Reading) options() (o formats.Options, notes []string, err error) {
	o = formats.Options{
		Layout: &formats.Layout{Columns: choices(r.Columns), Sheets: choices(r.Sheets)}, Period: r.Period, Peak: r.PeakPercent / 100,
		GravityGbps: r.GravityGbps, Seed: seed, TotalGbps: r.TotalGbps, DemandScale: r.DemandScale, LSPGbps: r.LSPGbps,
		CapacityGbps: r.CapacityGbps, MaxFill: r.MaxFillPercent / 100,
		Prices:         formats.Prices{Transponder: r.Transponder, IPInterface: r.IPInterface, OXCPort: r.OXCPort},
		LinksInstalled: r.LinksInstalled, KeepParallelLinks: r.KeepParallel,
	}
	if r.Optics == "" {
		return o, nil, nil
	}
	optics, note := digest.Catalogue(r.Optics)
	if optics == nil {
		return o, nil, fmt.Errorf("there is no built-in catalogue %q: use coherent or coherent-gsnr", r.Optics)
	}
	o.Optics = optics
	return o, []string{note}, nil
}

func choices(list []Choice) (converted []formats.Choice) {
	for _, choice := range list {
		converted = append(converted, formats.Choice(choice))
	}
	return converted
}

// addFlags writes what options sets.
func (r Reading) addFlags(c *commandLine) {
	for _, choice := range r.Sheets {
		c.text("sheet", choice.Role+"="+choice.Name)
	}
	for _, choice := range r.Columns {
		c.text("column", choice.Role+"="+choice.Name)
	}
	c.text("period", r.Period)
	c.number("peak", r.PeakPercent, "%")
	c.number("gravity", r.GravityGbps, "")
	c.number("total-gbps", r.TotalGbps, "")
	c.number("demand-scale", r.DemandScale, "")
	c.number("lsp-gbps", r.LSPGbps, "")
	c.number("capacity", r.CapacityGbps, "")
	c.number("max-fill", r.MaxFillPercent, "%")
	var prices []string
	for i, price := range []*float64{r.Transponder, r.IPInterface, r.OXCPort} {
		if price != nil {
			prices = append(prices, []string{"transponder", "ip_interface", "oxc_port"}[i]+"="+plain(*price))
		}
	}
	c.text("costs", strings.Join(prices, ","))
	c.text("optics", r.Optics)
	c.option("links-installed", r.LinksInstalled)
	if r.KeepParallel {
		c.text("parallel-links", "keep")
	}
}
