package problem

import (
	"context"
	"fmt"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// obstacle is a thing that keeps LSPs from being served or protected.
type obstacle struct {
	phrase string
	count  int
	first  []string // the ids of the first few LSPs behind it
}

const namedLSPs = 4

func (o *obstacle) String() string {
	names := strings.Join(o.first, ", ")
	if o.count > len(o.first) {
		names += fmt.Sprintf(" and %d more", o.count-len(o.first))
	}
	return fmt.Sprintf("%s %s: %s", o.phrase, text.Count(o.count, "LSP"), names)
}

// checkTopology proves that every LSP can be served and protected, limits
// aside, or names what stands in the way.
func (p *Problem) checkTopology(ctx context.Context) error {
	const unhurried = 1000 // demands; so that a small network gets its plan however short the time
	var found []*obstacle
	byPhrase, harmless := map[string]*obstacle{}, map[[2]int]bool{}
	for i, d := range p.Demands {
		if harmless[ends(d.A, d.B)] {
			continue
		}
		phrases, err := p.obstaclesBetween(ctx, d.A, d.B)
		if err == nil && i >= unhurried {
			err = ctx.Err()
		}
		if err != nil && len(found) > 0 {
			break // one obstacle is proof enough
		}
		if err != nil {
			return fmt.Errorf("%w: stopped while checking that LSPs from %q to %q can be protected",
				model.ErrNotFound, p.name(d.A), p.name(d.B))
		}
		harmless[ends(d.A, d.B)] = len(phrases) == 0
		for _, phrase := range phrases {
			o := byPhrase[phrase]
			if o == nil {
				o = &obstacle{phrase: phrase}
				byPhrase[phrase] = o
				found = append(found, o)
			}
			o.count++
			if o.count <= namedLSPs {
				o.first = append(o.first, p.Instance.LSPs[d.LSP].ID)
			}
		}
	}
	if len(found) == 0 {
		return nil
	}
	impossible := &model.ImpossibleError{BestEffortHelps: true}
	for _, o := range found {
		impossible.Reasons = append(impossible.Reasons, o.String())
	}
	return impossible
}

// ends names an unordered pair of nodes.
func ends(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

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
	return p.groupsBetween(ctx, a, b)
}

// groupsBetween is obstaclesBetween for risk groups.
func (p *Problem) groupsBetween(ctx context.Context, a, b int) ([]string, error) {
	pair, err := p.pair(ctx, a, b, proofSteps)
	if err != nil {
		return nil, err
	}
	if pair.tangled && !p.Rules.DisjointFootprints {
		relayed, err := p.findRelays(ctx, a, b)
		if relayed {
			// Best effort would allow a direct lightpath, and lose an LSP that relays keep safe.
			p.pairs.slot(a, b).Store(&Pair{})
		}
		if relayed || err != nil {
			return nil, err
		}
	}
	if pair.Found {
		return nil, nil
	}
	var list []string
	for _, k := range p.Graph.SeparatingGroups(a, b, p.GroupsOf) {
		list = append(list, "risk group "+p.Instance.RiskGroups[k].ID+" lies on every path: its failure cuts off")
	}
	if len(list) > 0 {
		return list, nil
	}
	var names []string
	for _, k := range pair.blocking {
		names = append(names, p.Instance.RiskGroups[k].ID)
	}
	return []string{"every two routes share one of the risk groups " + text.List(names, 12) + ", so nothing can protect"}, nil
}
