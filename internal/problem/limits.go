package problem

import (
	"context"
	"fmt"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// cutWork bounds the demands and links that checkLimits visits.
const cutWork = 4_000_000

// checkLimits looks for a node or a cut whose traffic cannot fit the limits.
// Finding none does not prove that a plan exists.
func (p *Problem) checkLimits(ctx context.Context) error {
	if p.Limits == (model.Limits{}) {
		return nil
	}
	var reasons []string
	for v, need := range p.AtNodes() {
		if t, ends := p.Limits.InterfacesPerRouter, p.withProtection(need); t > 0 && ends > t {
			reasons = append(reasons, fmt.Sprintf("interfaces_per_router is %d, but the traffic of router %s needs at least %d", t, p.name(v), ends))
		}
		if q := p.Limits.LightpathsPerPair; q > 0 && q < need && need > q*(p.Nodes()-1) {
			reasons = append(reasons, fmt.Sprintf("lightpaths_per_pair is %d, which allows %s at router %s, but its traffic needs at least %d",
				q, text.Count(q*(p.Nodes()-1), "working lightpath"), p.name(v), need))
		}
		var links []int
		for _, arc := range p.Graph.Arcs(v) {
			links = append(links, arc.Edge)
		}
		if reason := p.overfullCut(links, need); reason != "" {
			reasons = append(reasons, reason+" at node "+p.name(v))
		}
	}
	if len(reasons) == 0 && p.Limits.WavelengthsPerLink > 0 {
		work := 0
		for inside := range p.Cuts() {
			if reason := p.overfullCut(p.Border(inside), p.Crossing(inside)); reason != "" {
				reasons = append(reasons, reason)
			}
			work += len(p.Demands) + p.Links()
			if len(reasons) > 0 || work > cutWork || ctx.Err() != nil {
				break
			}
		}
	}
	if len(reasons) > 0 {
		return &model.ImpossibleError{Reasons: reasons}
	}
	return nil
}

// withProtection returns the fewest lightpaths of all kinds at a router whose
// own traffic fills the given number of working ones.
func (p *Problem) withProtection(working int) int {
	switch {
	case !p.Rules.Survivable():
		return working
	case p.Shared && !p.Rules.ProtectWorking:
		return working + min(working, 1)
	}
	return 2 * working
}

// overfullCut says why the links cannot carry that many working lightpaths, if they cannot.
func (p *Problem) overfullCut(links []int, working int) string {
	w := p.Limits.WavelengthsPerLink
	if w == 0 || len(links) == 0 {
		return ""
	}
	each := ceilDiv(working, len(links))
	switch {
	case p.Rules.Survivable() && !p.Shared:
		each = ceilDiv(2*working, len(links))
	case p.Rules.Survivable() && len(links) > 1 && !p.Policy.BestEffort:
		each = ceilDiv(working, len(links)-1) // the others take over when one fails
	}
	if each <= w {
		return ""
	}
	names := make([]string, len(links))
	for i, e := range links {
		names[i] = p.linkName(e)
	}
	return fmt.Sprintf("wavelengths_per_link is %d, but the traffic needs at least %d on one of the links %s, which form a cut", w, each, text.List(names, 6))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
