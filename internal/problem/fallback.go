package problem

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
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

// findFallbacks gives the terms that need one their Fallback. If some have none it names them, the furthest from its limit first.
func (p *Problem) findFallbacks(ctx context.Context) error {
	const unhurried = 1000 // demands; as in checkTopology
	if !p.Timed && !p.Unprotects {
		return nil
	}
	var shortfalls []shortfall
	done := map[*Terms]bool{}
	for i, d := range p.Demands {
		if done[d.Terms] || (!d.Timed && !d.Unprotected) {
			continue
		}
		if i >= unhurried && ctx.Err() != nil && len(shortfalls) > 0 {
			break
		}
		if i >= unhurried && ctx.Err() != nil {
			return fmt.Errorf("%w: stopped while checking the limits of the classes", model.ErrNotFound)
		}
		done[d.Terms] = true
		found, err := p.findFallback(ctx, &p.Demands[i])
		if err != nil {
			return err
		}
		shortfalls = append(shortfalls, found...)
	}
	return p.report(shortfalls)
}

func (p *Problem) report(shortfalls []shortfall) error {
	if len(shortfalls) == 0 {
		return nil
	}
	slices.SortStableFunc(shortfalls, func(x, y shortfall) int { return cmp.Compare(y.needs/y.limit, x.needs/x.limit) })
	var reasons []string
	for _, s := range shortfalls {
		reasons = append(reasons, s.describe(p))
	}
	if slices.ContainsFunc(shortfalls, func(s shortfall) bool { return s.proved }) {
		return &model.ImpossibleError{Reasons: reasons}
	}
	return fmt.Errorf("%w: %s", model.ErrNotFound, text.List(reasons, 3))
}

// findFallback sets a demand's Fallback, or returns what keeps it from having one.
func (p *Problem) findFallback(ctx context.Context, d *Demand) ([]shortfall, error) {
	ground, a, b := p.For(d), min(d.A, d.B), max(d.A, d.B)
	alone := !p.Rules.Survivable() || (d.Unprotected && !p.Rules.ProtectWorking)
	if !d.Timed && (alone || ground.plainlyPaired(a, b)) {
		return nil, nil
	}
	if alone {
		route := ground.shortestPath(a, b)
		d.Fallback[Working] = []Lightpath{{Route: route}}
		return p.tooLong(d, p.Length(route), true), nil
	}
	if !d.Timed {
		chain, err := ground.protectedChain(ctx, a, b)
		d.Fallback[Working] = chain
		return nil, err
	}
	s := newPairSearch(ctx, ground, a, b)
	pair, found := s.within(d.WorkingKm, d.FailedKm)
	if found {
		p.fallBackOn(d, pair)
		return nil, nil
	}
	if d.Unprotected {
		return p.fallBackOnSteps(d, s), nil
	}
	return p.explain(d, s), nil
}

func (p *Problem) fallBackOn(d *Demand, pair [2]graphs.Path) {
	if p.Rules.ProtectWorking {
		d.Fallback[Working] = []Lightpath{{Route: pair[0], Backup: pair[1]}}
		return
	}
	d.Fallback = [2][]Lightpath{{{Route: pair[0]}}, {{Role: Spare, Route: pair[1]}}}
}

// fallBackOnSteps serves an unprotected demand by a protected lightpath from each router on its shortest path to the next.
func (p *Problem) fallBackOnSteps(d *Demand, s *pairSearch) []shortfall {
	path := s.shortestPath(s.a, s.b)
	short := p.tooLong(d, p.Length(path), true)
	var steps []Lightpath
	for start, end := 0, 1; len(short) == 0 && end < len(path.Nodes); end++ {
		if !p.HasRouter(path.Nodes[end]) {
			continue
		}
		route := graphs.Path{Nodes: path.Nodes[start : end+1], Edges: path.Edges[start:end]}
		backup, found := newPairSearch(s.ctx, s.Problem, route.Nodes[0], path.Nodes[end]).partner(route, math.Inf(1))
		if !found {
			return p.explain(d, s)
		}
		steps, start = append(steps, Lightpath{Route: route, Backup: backup}), end
	}
	d.Fallback[Working] = steps
	if len(short) > 0 || p.WorstKm(steps, nil) <= d.FailedKm {
		return short
	}
	short = p.explain(d, s)
	if len(short) != 1 || short[0].field != "max_failed_ms" || short[0].needs > p.WorstKm(steps, nil)*model.MsPerKm {
		return []shortfall{p.failedShortfall(d, p.WorstKm(steps, nil), false, s)}
	}
	return short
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
		if direct > normalKm && !(len(list) > 0 && list[0].proved) {
			list = p.tooLong(d, direct, true)
		}
		return slices.DeleteFunc(list, func(x shortfall) bool { return x.field == "max_failed_ms" && len(list) > 1 })
	}
	failedKm := s.leastWorst(normalKm)
	return []shortfall{p.failedShortfall(d, failedKm, s.complete && needsPair, s)}
}

// failedShortfall is that of max_failed_ms, for which some length would do. Unless that is the least, it looks for a bound that rules the limit out.
func (p *Problem) failedShortfall(d *Demand, km float64, least bool, s *pairSearch) shortfall {
	if !least && s.detourKm() > d.FailedKm {
		km, least = s.detourKm(), true
	}
	return shortfall{lsp: d.LSP, class: d.class, field: "max_failed_ms", limit: d.class.MaxFailedMs, needs: km * model.MsPerKm, proved: least}
}

// shortestPath is that in km between connected nodes.
func (p *Problem) shortestPath(a, b int) graphs.Path {
	path, toB := graphs.Path{Nodes: []int{a}}, p.Distances(b)
	for v := a; v != b && len(path.Edges) < p.Nodes(); {
		step := slices.MinFunc(p.Graph.Arcs(v), func(x, y graphs.Arc) int { return cmp.Compare(p.Km[x.Edge]+toB[x.To], p.Km[y.Edge]+toB[y.To]) })
		v, path.Nodes, path.Edges = step.To, append(path.Nodes, step.To), append(path.Edges, step.Edge)
	}
	if path.Nodes[len(path.Edges)] != b { // some lengths vanish beside the others
		path, _ = p.Graph.LightestPath(a, b, p.Km)
	}
	return path
}

// plainlyPaired reports whether it takes no search to see that connected nodes have a Pair.
func (p *Problem) plainlyPaired(a, b int) bool {
	return !p.HasGroups() && (p.Policy.BestEffort || len(p.separators(a, b)) == 0)
}

// protectedChain returns as few protected lightpaths as lead from a to b, or nil if none do.
func (p *Problem) protectedChain(ctx context.Context, a, b int) ([]Lightpath, error) {
	chains := map[int][]Lightpath{a: nil}
	for queue := []int{a}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for k := range p.Nodes() {
			v := (b + k) % p.Nodes()
			if _, reached := chains[v]; reached || !p.HasRouter(v) || !p.Graph.Connected(u, v) {
				continue
			}
			pair, err := p.pair(ctx, u, v, proofSteps)
			if err != nil {
				return nil, fmt.Errorf("%w: stopped while checking that lightpaths from %q to %q can be protected", model.ErrNotFound, p.name(u), p.name(v))
			}
			if !pair.Found {
				continue
			}
			chains[v], queue = append(slices.Clip(chains[u]), Lightpath{Route: pair.Paths[0], Backup: pair.Paths[1]}), append(queue, v)
			if v == b {
				return chains[v], nil
			}
		}
	}
	return nil, nil
}
