package problem

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/model"
)

// findFallbacks gives the terms that need one their Fallback. If some have none it names them, the furthest from its limit first.
// Where none is found, the routes of an earlier design may serve.
func (p *Problem) findFallbacks(ctx context.Context, earlier []*Design) error {
	const unhurried = 1000 // demands; as in checkTopology
	if !p.Timed && !p.Unprotects {
		return nil
	}
	var shortfalls []shortfall
	for _, alike := range group.By(p.demandNumbers(), func(i int) *Terms { return p.Demands[i].Terms }) {
		d := &p.Demands[alike[0]]
		if !d.Timed && !d.Unprotected {
			continue
		}
		late := alike[0] >= unhurried && ctx.Err() != nil
		if late && len(shortfalls) > 0 {
			break
		}
		if late {
			return fmt.Errorf("%w: stopped while checking the limits of the classes", model.ErrNotFound)
		}
		found, err := p.findFallback(ctx, d)
		if err != nil {
			return err
		}
		if len(found) > 0 && (anyProved(found) || !p.inheritFallback(alike, earlier)) {
			shortfalls = append(shortfalls, found...)
		}
	}
	return p.report(shortfalls)
}

func (p *Problem) demandNumbers() []int {
	numbers := make([]int, len(p.Demands))
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// findFallback sets a demand's Fallback, or returns what keeps it from having one.
func (p *Problem) findFallback(ctx context.Context, d *Demand) ([]shortfall, error) {
	confined, a, b := p.For(d), min(d.A, d.B), max(d.A, d.B)
	alone := !p.Rules.Survivable() || (d.Unprotected && !p.Rules.ProtectWorking)
	if !d.Timed && (alone || confined.plainlyPaired(a, b)) {
		return nil, nil
	}
	if alone {
		route := confined.shortestPath(a, b)
		d.Fallback[Working] = []Lightpath{{Route: route}}
		return p.tooLong(d, p.Length(route), true), nil
	}
	if !d.Timed {
		chain, err := confined.protectedChain(ctx, a, b)
		d.Fallback[Working] = chain
		return nil, err
	}
	s := newPairSearch(ctx, confined, a, b)
	pair, found := s.within(d.WorkingKm, d.FailedKm)
	if found {
		d.Fallback = p.routesOn(pair)
		return nil, nil
	}
	if d.Unprotected || !p.Rules.DisjointFootprints {
		return p.fallBackOnChains(d, s)
	}
	return p.explain(d, s), nil
}

// routesOn returns the working and the spare route of a demand that goes direct on a disjoint pair.
func (p *Problem) routesOn(pair [2]graphs.Path) [2][]Lightpath {
	if p.Rules.ProtectWorking {
		return [2][]Lightpath{{{Route: pair[0], Backup: pair[1]}}}
	}
	return [2][]Lightpath{{{Route: pair[0]}}, {{Role: Spare, Route: pair[1]}}}
}

// fallBackOnChains serves a demand whose two routes need not be physically apart, or which has only one.
// Chains of protected lightpaths may then keep limits that no one pair of paths does.
func (p *Problem) fallBackOnChains(d *Demand, s *pairSearch) ([]shortfall, error) {
	short := p.tooLong(d, s.Distances(s.a)[s.b], true)
	if len(short) > 0 {
		return short, nil
	}
	candidates, err := s.chains(d)
	if err != nil {
		return nil, err
	}
	var misses [][]shortfall
	for _, routes := range candidates {
		miss := p.missedBy(d, routes, s)
		if len(miss) == 0 {
			d.Fallback = routes
			return nil, nil
		}
		misses = append(misses, miss)
	}
	short = p.explain(d, s)
	for _, miss := range misses {
		if !anyProved(short) && (anyProved(miss) || nearer(miss, short)) {
			short = miss
		}
	}
	return short, nil
}

// missedBy returns the limits that a working and a spare route break.
func (p *Problem) missedBy(d *Demand, routes [2][]Lightpath, s *pairSearch) []shortfall {
	normal := 0.0
	for _, l := range routes[Working] {
		normal += p.Length(l.Route)
	}
	missed := slices.DeleteFunc(p.tooLong(d, normal, false), func(x shortfall) bool { return x.field == "max_failed_ms" })
	worst := max(p.WorstKm(routes[Working], nil), p.WorstKm(routes[Spare], nil))
	if worst > d.FailedKm {
		missed = append(missed, p.failedShortfall(d, worst, false, s))
	}
	return missed
}

// chains lists ways to serve a demand by several protected lightpaths: one from each router on the shortest path
// to the next, as few as will do, or the relays of ends that have no pair of paths.
func (s *pairSearch) chains(d *Demand) (candidates [][2][]Lightpath, err error) {
	steps := s.steps(s.shortestPath(s.a, s.b))
	if d.Unprotected {
		fewest, err := s.protectedChain(s.ctx, s.a, s.b)
		candidates = [][2][]Lightpath{{steps}, {fewest}}
		return slices.DeleteFunc(candidates, func(routes [2][]Lightpath) bool { return len(routes[Working]) < 2 }), err
	}
	if len(steps) >= 2 {
		pair, found := s.within(d.FailedKm, d.FailedKm)
		if found {
			candidates = append(candidates, [2][]Lightpath{steps, {{Role: Spare, Route: pair[0], Backup: pair[1]}}})
		}
	}
	relays, found := s.relaysBetween(s.a, s.b)
	if found {
		candidates = append(candidates,
			[2][]Lightpath{s.relayed(Working, relays[0]), s.relayed(Spare, relays[1])},
			[2][]Lightpath{s.relayed(Working, relays[1]), s.relayed(Spare, relays[0])})
	}
	return candidates, nil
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
			_, reached := chains[v]
			if reached || !p.HasRouter(v) || !p.Graph.Connected(u, v) {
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
