package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// shortfall is a limit on delay that a demand cannot keep, or was not found to keep.
type shortfall struct {
	lsp   int
	class *model.Class
	field string
	// limit is the class's, and needs a value that would do. It is the least if proved is set.
	limit, needs float64
	proved       bool
}

func (s shortfall) describe(p *Problem) string {
	verdict := fmt.Sprint("it needs at least ", roundUp(s.needs))
	switch {
	case math.IsInf(s.needs, 1):
		verdict = "no two disjoint paths were found to keep it on"
	case !s.proved:
		verdict = fmt.Sprint("the least that was found to do is ", roundUp(s.needs))
	}
	return fmt.Sprintf("LSP %s: %s of class %s is %v, but %s", p.Instance.LSPs[s.lsp].ID, s.field, s.class.ID, s.limit, verdict)
}

// ratio is how far it is from its limit.
func (s shortfall) ratio() float64 { return s.needs / s.limit }

func anyProved(list []shortfall) bool {
	return slices.ContainsFunc(list, func(s shortfall) bool { return s.proved })
}

// nearer reports whether some shortfalls ask less of a user than others: to keep the limits on the working route
// where those do not, or else a smaller change. No shortfalls explain nothing, and count as far.
func nearer(these, others []shortfall) bool {
	onWorking := func(s shortfall) bool { return s.field != "max_failed_ms" || math.IsInf(s.needs, 1) }
	if len(others) == 0 || slices.ContainsFunc(these, onWorking) != slices.ContainsFunc(others, onWorking) {
		return len(others) == 0 || !slices.ContainsFunc(these, onWorking)
	}
	byRatio := func(x, y shortfall) int { return cmp.Compare(x.ratio(), y.ratio()) }
	return byRatio(slices.MaxFunc(these, byRatio), slices.MaxFunc(others, byRatio)) < 0
}

func (p *Problem) report(shortfalls []shortfall) error {
	if len(shortfalls) == 0 {
		return nil
	}
	slices.SortStableFunc(shortfalls, func(x, y shortfall) int { return cmp.Compare(y.ratio(), x.ratio()) })
	var reasons []string
	for _, s := range shortfalls {
		reasons = append(reasons, s.describe(p))
	}
	if anyProved(shortfalls) {
		return &model.ImpossibleError{Reasons: reasons}
	}
	return fmt.Errorf("%w: %s", model.ErrNotFound, text.List(reasons, 3))
}

// tooLong returns the limits that a working route of some length breaks.
func (p *Problem) tooLong(d *Demand, km float64, proved bool) (list []shortfall) {
	if !d.Timed {
		return nil
	}
	class, ms := d.class, km*model.MsPerKm
	for _, s := range []shortfall{
		{field: "max_ms", limit: class.MaxMs, needs: ms},
		{field: "max_extra_ms", limit: class.MaxExtraMs, needs: ms - p.shortestKm(min(d.A, d.B), max(d.A, d.B))*model.MsPerKm},
		{field: "max_failed_ms", limit: class.MaxFailedMs, needs: ms},
	} {
		if s.limit > 0 && s.needs > s.limit+delayRounding*(1-1e-3) {
			s.lsp, s.class, s.proved = d.LSP, class, proved
			list = append(list, s)
		}
	}
	return list
}

// explain finds the limit that rules out a pair of paths, and the least value that would allow one.
// Where all lightpaths are protected, or the demand is not, a chain of them might do with less.
func (p *Problem) explain(d *Demand, s *pairSearch) []shortfall {
	needsPair := p.Rules.DisjointFootprints && !d.Unprotected
	normalKm := d.WorkingKm
	if normalKm == d.FailedKm {
		normalKm = min(kmWithin(d.class.MaxMs), p.shortestKm(s.a, s.b)+kmWithin(d.class.MaxExtraMs))
	}
	routeKm := s.leastRoute()
	if routeKm > normalKm || math.IsInf(routeKm, 1) {
		direct := s.Distances(s.a)[s.b]
		list := p.tooLong(d, routeKm, s.complete && (needsPair || direct >= routeKm))
		if direct > normalKm && (len(list) == 0 || !list[0].proved) {
			list = p.tooLong(d, direct, true)
		}
		return slices.DeleteFunc(list, func(x shortfall) bool { return x.field == "max_failed_ms" && len(list) > 1 })
	}
	failedKm := s.leastWorst(normalKm)
	return []shortfall{p.failedShortfall(d, failedKm, s.complete && needsPair, s)}
}

// failedShortfall is that of max_failed_ms, for which some length would do. Unless that is the least, it looks for a bound that rules the limit out.
func (p *Problem) failedShortfall(d *Demand, km float64, least bool, s *pairSearch) shortfall {
	if !least {
		forced := s.detourKm()
		if forced > d.FailedKm {
			km, least = forced, true
		}
	}
	return shortfall{lsp: d.LSP, class: d.class, field: "max_failed_ms", limit: d.class.MaxFailedMs, needs: km * model.MsPerKm, proved: least}
}
