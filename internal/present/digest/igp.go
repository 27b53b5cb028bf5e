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

// IGP is an audit with its instance, which has installed lightpaths.
type IGP struct {
	*model.IGPAudit
	Instance *model.Instance
}

// Share writes a fraction as a percentage. It rounds up, so that an overload never looks like 100%.
func Share(x float64) string { return text.Number(percentUp(x)) + "%" }

func percentUp(x float64) float64 { return math.Ceil(1e3*x-1e-7)/10 + 0 }

// Fullest returns the lightpaths by their worst utilisation, the highest first.
func (a IGP) Fullest() []model.IGPLightpath {
	return slices.SortedStableFunc(slices.Values(a.Lightpaths), func(x, y model.IGPLightpath) int { return cmp.Compare(y.WorstUtilisation, x.WorstUtilisation) })
}

// Busiest returns the lightpath with the highest utilisation while nothing has failed.
func (a IGP) Busiest() model.IGPLightpath {
	return slices.MaxFunc(a.Lightpaths, func(x, y model.IGPLightpath) int { return cmp.Compare(x.Utilisation, y.Utilisation) })
}

// Overloaded counts the lightpaths that are above the limit at worst.
func (a IGP) Overloaded() int {
	return len(slices.DeleteFunc(a.Fullest(), func(l model.IGPLightpath) bool { return l.WorstUtilisation <= a.MaxFill }))
}

// Losing returns the failures that lose traffic, the worst first.
func (a IGP) Losing() []model.IGPFailure {
	return slices.DeleteFunc(slices.Clone(a.Failures), func(f model.IGPFailure) bool { return f.LostGbps == 0 })
}

// SharedRisks returns the failures that take down lightpaths which look diverse, the worst first.
func (a IGP) SharedRisks() []model.IGPFailure {
	return slices.DeleteFunc(slices.Clone(a.Failures), func(f model.IGPFailure) bool { return !f.SharedRisk })
}

// Verdict says in a few words what is wrong, if anything.
func (a IGP) Verdict() string {
	lost := fmt.Sprintf("up to %s Gbps are lost", text.Number(a.WorstLostGbps))
	overloaded := fmt.Sprintf("%d of %s can be above %s", a.Overloaded(), text.Count(len(a.Lightpaths), "lightpath"), Share(a.MaxFill))
	switch {
	case a.Passed:
		return "no single failure loses traffic, or takes a lightpath above " + Share(a.MaxFill)
	case a.WorstLostGbps == 0:
		return overloaded
	case a.Overloaded() == 0:
		return lost
	}
	return lost + ", and " + overloaded
}

// Headroom says by how much traffic can grow, or must shrink.
func Headroom(fraction *float64) string {
	switch {
	case fraction == nil:
		return "no load"
	case *fraction < 0:
		return "-" + Share(-*fraction)
	}
	return "+" + text.Number(math.Floor(1e3**fraction+1e-7)/10) + "%"
}

// Cause names the failure that loads a lightpath the most.
func Cause(l model.IGPLightpath) string {
	if l.WorstFailure == nil {
		return "nothing"
	}
	return l.WorstFailure.String()
}

// LoadTable has a row for each of some lightpaths.
func LoadTable(lightpaths []model.IGPLightpath) *table.Table {
	t := table.New("lightpaths", "lightpath", "a", "b", "Gbps", "normal %", "worst %", "on the failure of")
	for _, l := range lightpaths {
		t.Add(table.Text(l.ID), table.Text(l.A), table.Text(l.B), table.Number(l.CapacityGbps),
			table.Number(percentUp(l.Utilisation)), table.Number(percentUp(l.WorstUtilisation)), table.Text(Cause(l)))
	}
	return t
}

// FailureTable has a row for each of some failures, and names so many of the lightpaths that each takes down.
func FailureTable(failures []model.IGPFailure, named int) *table.Table {
	t := table.New("failures", "failure", "lost Gbps", "highest %", "takes down")
	for _, f := range failures {
		t.Add(table.Text(f.Failure.String()), table.Number(f.LostGbps), table.Number(percentUp(f.Utilisation)), table.Text(text.List(f.Down, named)))
	}
	return t
}
