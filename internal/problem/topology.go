package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"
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
	type question struct {
		ends        [2]int
		subnetwork  *Subnetwork
		unprotected bool
	}
	byPhrase, harmless := map[string]*obstacle{}, map[question]bool{}
	impossible := &model.ImpossibleError{BestEffortHelps: true}
	for i, d := range p.Demands {
		asked := question{ends(d.A, d.B), d.Subnetwork, d.Unprotected}
		if harmless[asked] {
			continue
		}
		phrases, err := p.obstaclesTo(ctx, &d)
		if err == nil && len(phrases) == 0 && d.Subnetwork != nil {
			phrases, err = p.obstaclesIn(ctx, &d)
			impossible.BestEffortHelps = impossible.BestEffortHelps && len(phrases) == 0
		}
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
		harmless[asked] = len(phrases) == 0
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
	impossible.Reasons = p.beyondReach()
	for _, o := range found {
		impossible.Reasons = append(impossible.Reasons, o.String())
	}
	return impossible
}

// beyondReach describes the links that no rate can cross, and that could have joined or protected something.
func (p *Problem) beyondReach() (reasons []string) {
	for e, link := range p.Instance.Links {
		if p.usable(e) {
			continue
		}
		a, b := p.Graph.Ends(e)
		if !p.Graph.Connected(a, b) || len(p.separators(a, b)) > 0 || p.HasGroups() {
			reasons = append(reasons, fmt.Sprintf("link %s cannot be used: %s", link.Name(), p.whyUnused(link)))
		}
	}
	return reasons
}

// errUndecided means that neither a plan nor a proof of none is to be had.
var errUndecided = errors.New("undecided")

// obstaclesIn is obstaclesBetween for a subnetwork, where the whole network has none. Best effort forgives no more there than anywhere.
func (p *Problem) obstaclesIn(ctx context.Context, d *Demand) ([]string, error) {
	t := d.Subnetwork
	phrases, err := t.obstaclesTo(ctx, d)
	if err == nil && len(phrases) == 0 && p.Rules.Survivable() && (p.Rules.ProtectWorking || !d.Unprotected) {
		own := p.Unforgiven(t.Problem, d.A, d.B)
		if !d.Unprotected { // which could change lightpaths at a cut node
			phrases = p.separating(own)
		}
		if len(own) > 0 && len(phrases) == 0 {
			err = errUndecided
		}
	}
	for i, phrase := range phrases {
		phrases[i] = p.describe(t) + ", " + phrase
	}
	return phrases, err
}

// Unforgiven returns what two paths between a and b must share within a part of the network, although they need not in the whole.
func (p *Problem) Unforgiven(part *Problem, a, b int) []int {
	forgiven := p.Waived(a, b)
	return slices.DeleteFunc(slices.Clone(part.Waived(a, b)), func(x int) bool { return slices.Contains(forgiven, x) })
}

// separating returns a phrase for each bridge and each cut node among some elements.
func (p *Problem) separating(elements []int) (phrases []string) {
	for _, x := range elements {
		if x >= p.LinkElement(0) && x < p.GroupElement(0) {
			phrases = append(phrases, "link "+p.linkName(x-p.Nodes())+" is a bridge: its failure cuts off")
		}
	}
	for _, x := range elements {
		if x < p.Nodes() {
			phrases = append(phrases, "node "+p.name(x)+" is a cut node: its failure cuts off")
		}
	}
	return phrases
}

// ends names an unordered pair of nodes.
func ends(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

// obstaclesTo is obstaclesBetween for a demand. One that is unprotected needs only lightpaths that follow the scheme.
func (p *Problem) obstaclesTo(ctx context.Context, d *Demand) ([]string, error) {
	if d.Unprotected && p.Graph.Connected(d.A, d.B) {
		if !p.Rules.ProtectWorking || p.plainlyPaired(d.A, d.B) {
			return nil, nil
		}
		chain, err := p.protectedChain(ctx, min(d.A, d.B), max(d.A, d.B))
		if chain != nil || err != nil {
			return nil, err
		}
	}
	return p.obstaclesBetween(ctx, d.A, d.B)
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
		list = p.separating(p.separators(a, b))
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
