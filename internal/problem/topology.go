package problem

import (
	"context"
	"fmt"
	"math"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// obstacles gathers, for each obstacle, the LSPs behind it.
type obstacles struct {
	order  []string
	behind map[string][]string
}

func (o *obstacles) add(obstacle, lsp string) {
	if o.behind[obstacle] == nil {
		o.order = append(o.order, obstacle)
	}
	o.behind[obstacle] = append(o.behind[obstacle], lsp)
}

// checkTopology proves that every LSP can be served and protected, limits
// aside, or names what stands in the way.
func (p *Problem) checkTopology(ctx context.Context) error {
	found := obstacles{behind: map[string][]string{}}
	known := map[[2]int][]string{}
	for _, d := range p.Demands {
		key := [2]int{min(d.A, d.B), max(d.A, d.B)}
		list, ok := known[key]
		if !ok {
			var err error
			if list, err = p.obstaclesBetween(ctx, d.A, d.B); err != nil {
				return fmt.Errorf("%w: stopped while looking for routes from %q to %q that share no risk group", model.ErrNotFound, p.name(d.A), p.name(d.B))
			}
			known[key] = list
		}
		for _, obstacle := range list {
			found.add(obstacle, p.Instance.LSPs[d.LSP].ID)
		}
	}
	if len(found.order) == 0 {
		return nil
	}
	impossible := &model.ImpossibleError{BestEffortHelps: true}
	for _, obstacle := range found.order {
		lsps := found.behind[obstacle]
		impossible.Reasons = append(impossible.Reasons, fmt.Sprintf("%s %s: %s", obstacle, text.Count(len(lsps), "LSP"), text.List(lsps, 4)))
	}
	return impossible
}

// obstaclesBetween returns phrases that the LSPs behind them complete.
func (p *Problem) obstaclesBetween(ctx context.Context, a, b int) ([]string, error) {
	if !p.Graph.Connected(a, b) {
		return []string{"the network is not connected: no path joins the ends of"}, nil
	}
	if !p.Rules.Survivable() {
		return nil, nil
	}
	var list []string
	if !p.Policy.BestEffort {
		nodes, edges := p.Graph.Separators(a, b)
		for _, e := range edges {
			list = append(list, "link "+p.linkName(e)+" is a bridge: its failure cuts off")
		}
		for _, v := range nodes {
			list = append(list, "node "+p.name(v)+" is a cut node: its failure cuts off")
		}
	}
	if len(list) > 0 || !p.HasGroups() {
		return list, nil
	}
	pair, err := p.pair(ctx, a, b, math.MaxInt)
	if err != nil || pair.Found {
		return nil, err
	}
	for _, k := range p.Graph.SeparatingGroups(a, b, p.GroupsOf) {
		list = append(list, "risk group "+p.Instance.RiskGroups[k].ID+" lies on every path: its failure cuts off")
	}
	if len(list) > 0 {
		return list, nil
	}
	if !p.Rules.DisjointFootprints {
		if _, ok, err := p.relays(ctx, a, b, math.MaxInt); ok || err != nil {
			return nil, err
		}
	}
	var names []string
	for _, k := range pair.blocking {
		names = append(names, p.Instance.RiskGroups[k].ID)
	}
	return []string{"every two routes share one of the risk groups " + text.List(names, 12) + ", so nothing can protect"}, nil
}

// Relays returns two chains of routers from a to b that share none but a and b,
// and whose every hop has a Pair. Where all lightpaths are protected, that
// protects an LSP even if risk groups leave its own ends without a Pair.
func (p *Problem) Relays(a, b int) ([2]graphs.Path, bool) {
	chains, ok, _ := p.relays(context.Background(), a, b, pairSteps)
	return chains, ok
}

func (p *Problem) relays(ctx context.Context, a, b, steps int) ([2]graphs.Path, bool, error) {
	var edges [][2]int
	for u := range p.Nodes() {
		for v := range u {
			pair, err := p.pair(ctx, u, v, steps)
			if err != nil {
				return [2]graphs.Path{}, false, err
			}
			if pair.Found {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	logical := graphs.New(p.Nodes(), edges)
	nodes, bridges := logical.Separators(a, b)
	chains, ok := logical.DisjointPair(a, b)
	return chains, ok && len(nodes)+len(bridges) == 0, nil
}
