package report

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/internal/present/chart"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/model"
)

// StudyTable has a row per finding.
func StudyTable(findings []bench.Finding) *table.Table {
	t := table.New("study", "experiment", "case", "scheme", "method", "status", "total_cost", "transit_gbps", "lightpaths", "spare_lightpaths",
		"wavelengths", "optical_cost", "mean_working_hops", "lower_bound", "seconds", "stop")
	for _, f := range findings {
		row := []table.Cell{table.Text(f.Experiment), table.Text(f.Case), table.Text(f.Scheme), table.Text(f.Method), table.Text(f.Status)}
		if f.Result != nil {
			plan := f.Result.Plan
			row = append(row, table.Number(plan.Cost.Total), table.Number(plan.Cost.TransitGbps), table.Number(plan.Cost.Lightpaths), table.Number(f.Result.Audit.Spare),
				table.Number(plan.Cost.Wavelengths), table.Number(plan.Instance.UnitCosts().Total(0, 0, plan.Cost.Wavelengths)), table.Number(math.Round(100*meanHops(f))/100),
				table.Number(plan.LowerBound), table.Number(math.Round(100*f.Seconds)/100), table.Text(plan.Run.Stop))
		}
		t.Add(append(row, make([]table.Cell, len(t.Header)-len(row))...)...)
	}
	return t
}

func meanHops(f bench.Finding) float64 {
	hops := 0
	for _, use := range f.Result.Audit.Links {
		hops += use.Working
	}
	return float64(hops) / float64(max(1, f.Result.Audit.Working))
}

type findings []bench.Finding

func (list findings) where(test func(bench.Finding) bool) findings {
	return slices.DeleteFunc(slices.Clone(list), func(f bench.Finding) bool { return !test(f) })
}

// pivot makes a bar for each finding. A finding without a plan leaves a gap.
func (list findings) pivot(title, unit string, category, series func(bench.Finding) string, value func(bench.Finding) float64) chart.Chart {
	c := chart.Chart{Title: title, YLabel: unit}
	for _, f := range list {
		if !slices.Contains(c.Categories, category(f)) {
			c.Categories = append(c.Categories, category(f))
		}
	}
	for _, f := range list {
		k := slices.IndexFunc(c.Series, func(s chart.Series) bool { return s.Name == series(f) })
		if k < 0 {
			k, c.Series = len(c.Series), append(c.Series, chart.Series{Name: series(f), Y: slices.Repeat([]float64{math.NaN()}, len(c.Categories))})
		}
		if f.Result != nil {
			c.Series[k].Y[slices.Index(c.Categories, category(f))] = value(f)
		}
	}
	return c
}

// sensitivity charts (single - brs) / brs, as the paper's Fig. 10 does.
func (list findings) sensitivity() chart.Chart {
	parameter := func(f bench.Finding) string { return f.Case[:strings.LastIndex(f.Case, " ")] }
	level := func(f bench.Finding) string {
		return map[byte]string{'1': "0.25 C; ring; CR1", '2': "0.5 C; degree 4; CR2", '3': "0.75 C; full mesh; CR3"}[f.Case[len(f.Case)-1]]
	}
	return list.where(func(f bench.Finding) bool { return f.Scheme == model.Single }).pivot("Single layer above BRS", "%", level, parameter, func(single bench.Finding) float64 {
		for _, f := range list {
			if f.Case == single.Case && f.Scheme == model.BRS && f.Result != nil {
				return 100 * (single.Result.Plan.Cost.Total/f.Result.Plan.Cost.Total - 1)
			}
		}
		return math.NaN()
	})
}

// WriteStudy writes a page with the charts of each experiment.
func WriteStudy(w io.Writer, subtitle string, all []bench.Finding) error {
	of := func(e bench.Experiment) findings {
		return findings(all).where(func(f bench.Finding) bool { return f.Experiment == e })
	}
	byCase, byMethod := func(f bench.Finding) string { return f.Case }, func(f bench.Finding) string { return f.Method }
	byScheme := func(f bench.Finding) string { return strings.Replace(string(f.Scheme), "unprotected", "unprot.", 1) }
	cost := func(f bench.Finding) float64 { return f.Result.Plan.Cost.Total }
	wavelengths := func(f bench.Finding) float64 { return float64(f.Result.Plan.Cost.Wavelengths) }
	sized := func(method string) findings {
		return of(bench.LSPSize).where(func(f bench.Finding) bool { return f.Method == method })
	}
	base := of(bench.Approaches).where(func(f bench.Finding) bool { return f.Case == "base" })
	brs := of(bench.Approaches).where(func(f bench.Finding) bool { return f.Scheme == model.BRS })
	sections := []view.Section{
		{Title: "LSP size", Caption: "The paper's Table III and Fig. 7: total cost by mean LSP size.", Charts: []chart.Chart{
			sized("search").pivot("Joint search", "cost", byCase, byScheme, cost), sized("sequential").pivot("The paper's sequential method", "cost", byCase, byScheme, cost),
		}},
		{Title: "Cost ratios and sensitivity", Caption: "Figs. 8 and 10. In the second chart one parameter varies at a time, over the three levels shown.", Charts: []chart.Chart{
			of(bench.CostRatio).pivot("Total cost", "cost", byCase, byScheme, cost), of(bench.Sensitivity).sensitivity(),
		}},
		{Title: "Connectivity", Caption: "Fig. 9: the same traffic on fibres from a ring to a full mesh.", Charts: []chart.Chart{
			of(bench.Connectivity).pivot("Total cost", "cost", byCase, byScheme, cost), of(bench.Connectivity).pivot("Length of a working lightpath", "links", byCase, byScheme, meanHops),
		}},
		{Title: "Sequential, integrated and joint", Caption: "Table IV and Fig. 11. The search decides everything jointly.", Charts: []chart.Chart{
			base.pivot("Total cost", "cost", byScheme, byMethod, cost), base.pivot("Wavelengths", "wavelengths", byScheme, byMethod, wavelengths),
			brs.pivot("BRS by connectivity", "cost", byCase, byMethod, cost),
		}},
		{Title: "Solve time", Caption: "Table II: working paths for one LSP per node pair, to a proved gap of 3% or to the time limit.", Charts: []chart.Chart{
			of(bench.SolveTime).pivot("Time by number of nodes", "seconds", byCase, byMethod, func(f bench.Finding) float64 { return f.Seconds }),
		}},
		{Title: "All runs", Table: StudyTable(all)},
	}
	for i := range sections {
		sections[i].Charts = slices.DeleteFunc(sections[i].Charts, func(c chart.Chart) bool { return len(c.Series) == 0 })
	}
	return page{Title: "The paper's study, rerun", Subtitle: subtitle, Sections: sections}.write(w, "charts.html")
}
