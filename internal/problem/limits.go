package problem

import (
	"context"
	"fmt"
	"math"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// cutWork bounds the demands and links that checkLimits visits.
const cutWork = 4_000_000

// checkLimits looks for a node or a cut whose traffic cannot fit the limits.
// Finding none does not prove that a plan exists.
func (p *Problem) checkLimits(ctx context.Context) error {
	if !p.Limited() && !p.Optical() {
		return nil
	}
	var reasons []string
	ownGbps := make([]float64, p.Nodes())
	for _, d := range p.Demands {
		ownGbps[d.A] += d.Gbps
		ownGbps[d.B] += d.Gbps
	}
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
		reason := p.overfullBand(links, ownGbps[v])
		if reason != "" {
			reasons = append(reasons, reason+" at node "+p.name(v))
		}
	}
	if len(reasons) == 0 {
		reasons = p.checkCuts(ctx)
	}
	if len(reasons) > 0 {
		return &model.ImpossibleError{Reasons: reasons}
	}
	return nil
}

// checkCuts returns the reason why the first cut that is too narrow is so.
func (p *Problem) checkCuts(ctx context.Context) []string {
	if p.Limits.WavelengthsPerLink == 0 && !p.Optical() {
		return nil
	}
	work := 0
	for inside := range p.Cuts() {
		links, reason := p.Border(inside), ""
		if p.Limits.WavelengthsPerLink > 0 {
			reason = p.overfullCut(links, p.Crossing(inside))
		}
		if reason == "" && p.Optical() {
			reason = p.overfullBand(links, p.crossingGbps(inside))
		}
		if reason != "" {
			return []string{reason}
		}
		work += len(p.Demands) + p.Links()
		if work > cutWork || ctx.Err() != nil {
			break
		}
	}
	return nil
}

func (p *Problem) crossingGbps(inside []bool) (gbps float64) {
	for _, d := range p.Demands {
		if inside[d.A] != inside[d.B] {
			gbps += d.Gbps
		}
	}
	return gbps
}

// overfullBand says why the spectrum of the links cannot carry some traffic, if it cannot even at the most efficient rates.
func (p *Problem) overfullBand(links []int, gbps float64) string {
	if !p.Optical() || len(links) == 0 {
		return ""
	}
	band, reserves := p.Instance.Optics.Slots, false
	total, widest := 0.0, 0.0 // in Gbps per slot of the band
	for _, e := range links {
		best := 0.0
		for _, r := range p.Rates {
			if p.Crosses(r, e) {
				best = max(best, p.Gbps(r.Capacity)/float64(r.Slots))
			}
		}
		if p.OpenSlots(e) < band {
			best, reserves = best*float64(p.OpenSlots(e))/float64(band), true
		}
		total, widest = total+best, max(widest, best)
	}
	others := total - widest
	if p.protectsAll() && !p.Shared {
		total /= 2
	}
	if p.protectsAll() && len(links) > 1 && !p.Policy.BestEffort {
		total = min(total, others) // they take over when the widest fails
	}
	need := math.Ceil(gbps / total * (1 - 1e-9))
	if !(need > float64(band)) {
		return ""
	}
	if reserves {
		return fmt.Sprintf("under this scheme the slots that are not reserved hold at most %s Gbps, but %s must cross the links %s, which form a cut",
			text.Number(total*float64(band)), text.Number(gbps), p.linkNames(links))
	}
	return fmt.Sprintf("the band has %d slots, but %s Gbps need at least %.0f on one of the links %s, which form a cut",
		band, text.Number(gbps), need, p.linkNames(links))
}

func (p *Problem) linkNames(links []int) string {
	names := make([]string, len(links))
	for i, e := range links {
		names[i] = p.linkName(e)
	}
	return text.List(names, 6)
}

// protectsAll reports whether all traffic has a second way, by a protection route or by protection lightpaths.
func (p *Problem) protectsAll() bool {
	return p.Rules.Survivable() && (p.Rules.ProtectWorking || !p.Unprotects)
}

// FewestEnds returns, per router, a lower bound on the lightpaths of all kinds that end there.
func (p *Problem) FewestEnds() []int {
	ends := p.AtNodes()
	for v, working := range ends {
		ends[v] = p.withProtection(working)
	}
	return ends
}

// withProtection returns the fewest lightpaths of all kinds at a router whose
// own traffic fills the given number of working ones.
func (p *Problem) withProtection(working int) int {
	switch {
	case !p.protectsAll():
		return working
	case p.Shared && !p.Rules.ProtectWorking:
		return working + min(working, 1)
	}
	return max(p.twice(working), working+min(working, 1))
}

// twice returns the fewest lightpaths that hold some traffic and its dedicated protection, if the traffic alone needs so many.
func (p *Problem) twice(working int) int {
	if p.Rules.Mixed && working > 0 {
		return 2*working - 1 // two that are half full can be one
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
	case p.protectsAll() && !p.Shared:
		each = ceilDiv(p.twice(working), len(links))
	case p.protectsAll() && len(links) > 1 && !p.Policy.BestEffort:
		each = ceilDiv(working, len(links)-1) // the others take over when one fails
	}
	if each <= w {
		return ""
	}
	return fmt.Sprintf("wavelengths_per_link is %d, but the traffic needs at least %d on one of the links %s, which form a cut", w, each, p.linkNames(links))
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
