package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// Terms are what a demand's class and its size allow it.
type Terms struct {
	// Subnetwork is nil if it may go anywhere.
	Subnetwork *Subnetwork
	// Unprotected is set if it has no spare route, although the scheme gives others one.
	Unprotected bool
	// Timed is set if it has a limit on delay. WorkingKm then limits its working route, and
	// FailedKm its route after a failure. Either may be +Inf, and the first is no more than the second.
	Timed               bool
	WorkingKm, FailedKm float64
	// Fallback is set where a direct lightpath on a Pair might not do. It is a working route and a spare
	// one, which may be empty, that keep every rule. They run from its lower end.
	Fallback [2][]Lightpath

	class *model.Class
}

// delayRounding is a little less than the verifier forgives, in ms.
const delayRounding = 0.999e-6

// kmWithin returns the length that a limit on delay allows.
func kmWithin(ms float64) float64 {
	if ms == 0 {
		return math.Inf(1)
	}
	return (ms + delayRounding) / model.MsPerKm
}

// termsKey tells which demands have the same terms. The ends count only where they matter.
type termsKey struct {
	class *model.Class
	confinement
	ends [2]int
}

type subnetworkKey struct {
	confinement
	avoided string
}

// setTerms gives each demand its own.
func (p *Problem) setTerms() {
	in, classes := p.Instance, map[string]*model.Class{"": {}}
	for k := range in.Classes {
		classes[in.Classes[k].ID] = &in.Classes[k]
	}
	p.Timed = slices.ContainsFunc(p.Demands, func(d Demand) bool { return classes[in.LSPs[d.LSP].Class].LimitsDelay() })
	known, subnetworks := map[termsKey]*Terms{}, map[subnetworkKey]*Subnetwork{}
	for i := range p.Demands {
		d := &p.Demands[i]
		key := termsKey{class: classes[in.LSPs[d.LSP].Class], confinement: p.confinementOf(d.Bandwidth)}
		if key.class.ID != "" {
			key.ends = ends(d.A, d.B)
		}
		if known[key] == nil {
			known[key] = p.newTerms(key, subnetworks)
		}
		d.Terms = known[key]
		p.Confines, p.Unprotects = p.Confines || d.Subnetwork != nil, p.Unprotects || d.Unprotected
	}
}

func (p *Problem) newTerms(key termsKey, subnetworks map[subnetworkKey]*Subnetwork) *Terms {
	class, a, b := key.class, key.ends[0], key.ends[1]
	t := &Terms{class: class, Unprotected: class.Unprotected && p.Rules.Survivable(), Timed: class.LimitsDelay(), FailedKm: kmWithin(class.MaxFailedMs)}
	t.WorkingKm = min(kmWithin(class.MaxMs), t.FailedKm)
	if class.MaxExtraMs > 0 {
		t.WorkingKm = min(t.WorkingKm, p.shortestKm(a, b)+kmWithin(class.MaxExtraMs))
	}
	avoided := p.avoidedBy(class, a, b)
	p.Avoids = p.Avoids || len(avoided) > 0
	place := subnetworkKey{key.confinement, fmt.Sprint(avoided)}
	_, made := subnetworks[place]
	if !made {
		subnetworks[place] = p.subnetworkOf(key.confinement, avoided)
	}
	t.Subnetwork = subnetworks[place]
	return t
}

// avoidedBy returns the elements that a class bars to the LSPs between a and b.
func (p *Problem) avoidedBy(class *model.Class, a, b int) (elements []int) {
	for _, id := range class.Avoid {
		if p.node[id] != a && p.node[id] != b {
			elements = append(elements, p.node[id])
		}
	}
	for _, ends := range class.AvoidLinks {
		for _, e := range p.fibres.Between(p.node[ends[0]], p.node[ends[1]]) {
			elements = append(elements, p.LinkElement(e))
		}
	}
	return elements
}

// shortestKm is the length of the shortest fibre path, whether or not its links are in reach.
func (p *Problem) shortestKm(a, b int) float64 {
	if p.whole == nil {
		p.whole = new(*p)
		p.whole.setGraph(p.fibres)
	}
	return p.whole.Distances(a)[b]
}

// checkFill names the LSPs that are larger than max_fill lets any lightpath carry.
func (p *Problem) checkFill() error {
	var over []Demand
	for _, d := range p.Demands {
		if d.Bandwidth > p.Capacity {
			over = append(over, d)
		}
	}
	if len(over) == 0 {
		return nil
	}
	slices.SortStableFunc(over, func(x, y Demand) int { return cmp.Compare(y.Gbps, x.Gbps) })
	impossible := &model.ImpossibleError{}
	for _, d := range over {
		impossible.Reasons = append(impossible.Reasons, fmt.Sprintf("LSP %s: max_fill is %v, but its %v Gbps need at least %v; or split it with --lsp-gbps",
			p.Instance.LSPs[d.LSP].ID, p.Limits.MaxFill, d.Gbps, roundUp(d.Gbps/p.Instance.LargestGbps())))
	}
	return impossible
}

// roundUp returns a value that would do, in few digits.
func roundUp(x float64) float64 { return math.Ceil(x*1e3-1e-9) / 1e3 }

// Relaxed returns the problem with only some demands, all of which go without a spare route if unprotected is set.
// Its designs are not plans, but its optimum is no more than this one's.
func (p *Problem) Relaxed(keep func(Demand) bool, unprotected bool) *Problem {
	part := *p
	part.Demands = slices.DeleteFunc(slices.Clone(p.Demands), func(d Demand) bool { return !keep(d) })
	part.Unprotects = false
	if unprotected {
		part.Rules.ProtectFromHops = 0
	}
	return &part
}

// Doubled returns the unprotected problem in which each dedicated protection route is a demand of its own.
// Its designs are not plans. Where lightpaths are mixed, its optimum is no more than this one's.
func (p *Problem) Doubled() *Problem {
	doubled := p.Relaxed(func(Demand) bool { return true }, true)
	doubled.Rules, doubled.Shared = model.Rules{}, false
	for _, d := range p.Demands {
		if !d.Unprotected && !p.Shared {
			doubled.Demands = append(doubled.Demands, d)
		}
	}
	return doubled
}

// WorstKm returns the most that a route measures with nothing failed, or after the failure of one of the elements
// has switched its lightpaths. With no elements, that of anything that switches one counts.
func (p *Problem) WorstKm(route []Lightpath, elements []int) float64 {
	normal, worst := 0.0, 0.0
	detours := map[int]float64{}
	for _, l := range route {
		normal += p.Length(l.Route)
		if len(l.Backup.Edges) == 0 {
			continue
		}
		detour := p.Length(l.Backup) - p.Length(l.Route)
		a, b := l.Ends()
		for _, x := range p.Touches(nil, l.Route) {
			if x != a && x != b && (elements == nil || slices.Contains(elements, x)) {
				detours[x] += detour
			}
		}
		if elements == nil {
			worst = max(worst, detour)
		}
	}
	for _, detour := range detours {
		worst = max(worst, detour)
	}
	return normal + worst
}
