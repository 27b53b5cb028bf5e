package problem

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
)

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
	if d.Unprotected || !p.Rules.DisjointFootprints {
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

// fallBackOnSteps serves a demand whose two routes need not be physically apart, or which has only one. Its working route
// takes a protected lightpath from each router on the shortest path to the next, and its spare route a single one.
func (p *Problem) fallBackOnSteps(d *Demand, s *pairSearch) []shortfall {
	path := s.shortestPath(s.a, s.b)
	short := p.tooLong(d, p.Length(path), true)
	if len(short) > 0 {
		return short
	}
	steps := s.steps(path)
	if len(steps) < 2 {
		return p.explain(d, s)
	}
	d.Fallback[Working] = steps
	worst := p.WorstKm(steps, nil)
	if !d.Unprotected {
		pair, found := s.within(d.FailedKm, d.FailedKm)
		d.Fallback[Spare] = []Lightpath{{Role: Spare, Route: pair[0], Backup: pair[1]}}
		if !found {
			return p.explain(d, s)
		}
	}
	if worst <= d.FailedKm {
		return nil
	}
	short = p.explain(d, s)
	if len(short) == 1 && short[0].field == "max_failed_ms" && short[0].needs <= worst*model.MsPerKm {
		return short
	}
	return []shortfall{p.failedShortfall(d, worst, false, s)}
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
