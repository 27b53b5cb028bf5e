package problem

import (
	"cmp"
	"context"
	"slices"

	"github.com/otnplan/otnplan/graphs"
)

// relaysBetween returns, for the ends of an LSP that have no Pair, two chains of
// routers from a to b that share none but a and b, and whose every hop has a
// Pair. Where all lightpaths are protected, that protects the LSP.
func (p *Problem) relaysBetween(a, b int) ([2]graphs.Path, bool) {
	chains, ok := p.relays[ends(a, b)]
	if ok && a > b {
		for i, chain := range chains {
			chains[i] = graphs.Path{Nodes: slices.Clone(chain.Nodes)}
			slices.Reverse(chains[i].Nodes)
		}
	}
	return chains, ok
}

// relayed returns the protected lightpaths along one chain of relays.
func (p *Problem) relayed(r Role, routers graphs.Path) (chain []Lightpath) {
	for i, v := range routers.Nodes[1:] {
		pair := p.Pair(routers.Nodes[i], v).Paths
		if p.Length(pair[1]) < p.Length(pair[0]) {
			pair[0], pair[1] = pair[1], pair[0]
		}
		chain = append(chain, Lightpath{Role: r, Route: pair[0], Backup: pair[1]})
	}
	return chain
}

// findRelays looks for relays, and records them. False without an error proves that there are none.
//
// Each hop is an NP-hard question, so it asks about the routers nearest to a
// and b first, and widens the circle only while that is not enough.
func (p *Problem) findRelays(ctx context.Context, a, b int) (bool, error) {
	a, b = min(a, b), max(a, b)
	routers := []int{a, b}
	for v := range p.Nodes() {
		if v != a && v != b && p.HasRouter(v) && p.Graph.Connected(a, v) {
			routers = append(routers, v)
		}
	}
	fromA, fromB := p.Hops(a), p.Hops(b)
	slices.SortStableFunc(routers[2:], func(u, v int) int { return cmp.Compare(fromA[u]+fromB[u], fromA[v]+fromB[v]) })
	for _, end := range routers[:2] {
		enough, err := p.hasTwoNeighbours(ctx, end, routers)
		if !enough {
			return false, err
		}
	}
	var hops [][2]int
	for n, nextCheck := 2, 3; n < len(routers); n++ {
		for _, other := range routers[:n] {
			protected, err := p.fullyProtected(ctx, other, routers[n])
			if err != nil {
				return false, err
			}
			if protected {
				hops = append(hops, [2]int{other, routers[n]})
			}
		}
		if n < nextCheck && n+1 < len(routers) {
			continue
		}
		nextCheck += nextCheck / 2
		logical := graphs.New(p.Nodes(), hops)
		cutNodes, bridges := logical.Separators(a, b)
		chains, connected := logical.DisjointPair(a, b)
		if connected && len(cutNodes)+len(bridges) == 0 {
			p.relays[ends(a, b)] = chains
			return true, nil
		}
	}
	return false, nil
}

// hasTwoNeighbours reports whether fully protected lightpaths can join a router to two others.
func (p *Problem) hasTwoNeighbours(ctx context.Context, end int, routers []int) (bool, error) {
	count := 0
	for _, v := range routers {
		if v == end {
			continue
		}
		protected, err := p.fullyProtected(ctx, end, v)
		if protected {
			count++
		}
		if err != nil || count == 2 {
			return err == nil, err
		}
	}
	return false, nil
}

// fullyProtected reports whether a lightpath between a and b can survive every failure, best effort or not.
func (p *Problem) fullyProtected(ctx context.Context, a, b int) (bool, error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	pair, err := p.pair(ctx, a, b, proofSteps)
	return pair.Found && len(pair.Waived) == 0, err
}
