package plan

import (
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/internal/text"
)

// over returns by how much a count exceeds a limit, where 0 is no limit.
func over(count, limit int) int {
	if limit == 0 || count <= limit {
		return 0
	}
	return count - limit
}

// countEnds books (+1) or releases (-1) what a lightpath takes of T and Q.
func (p *Plan) countEnds(l *Lightpath, sign int) {
	t, q := p.Problem.Limits.InterfacesPerRouter, p.Problem.Limits.LightpathsPerPair
	for _, v := range [2]int{l.A, l.B} {
		before := p.interfaces[v]
		p.interfaces[v] += sign * p.copies[l.Role]
		p.excess += over(p.interfaces[v], t) - over(before, t)
	}
	if q > 0 {
		count := int(p.parallel[l.Role][min(l.A, l.B)].Add(max(l.A, l.B), int64(sign)))
		p.excess += over(count, q) - over(count-sign, q)
	}
}

func (p *Plan) isFull(f *link) bool {
	return over(f.wavelengths+1, p.Problem.Limits.WavelengthsPerLink) > 0 || (p.modular && f.taken+p.Problem.Reference.Slots > f.budget)
}

// interfaceExcess returns the interfaces of one lightpath at v that are beyond T, with some more lightpaths there.
func (p *Plan) interfaceExcess(r Role, v, more int) int {
	return min(p.copies[r], over(p.interfaces[v]+more*p.copies[r], p.Problem.Limits.InterfacesPerRouter))
}

// pairExcess returns 1 if the lightpaths between a and b, with some more, exceed Q.
func (p *Plan) pairExcess(r Role, a, b, more int) int {
	count := int(p.parallel[p.Problem.Layer(r)][min(a, b)].Get(max(a, b)))
	return min(1, over(count+more, p.Problem.Limits.LightpathsPerPair))
}

// StartPenalty returns the penalty for starting a new lightpath at a.
func (p *Plan) StartPenalty(r Role, a int) float64 {
	if !p.limited {
		return 0
	}
	return p.Penalties.Excess * float64(p.interfaceExcess(r, a, 1))
}

// EndPenalty returns the further penalty for ending it at b.
func (p *Plan) EndPenalty(r Role, a, b int) float64 {
	if !p.limited {
		return 0
	}
	return p.Penalties.Excess * float64(p.interfaceExcess(r, b, 1)+p.pairExcess(r, a, b, 1))
}

// ExitPenalty returns the penalty that a new lightpath and its backup cannot avoid on the links at v.
func (p *Plan) ExitPenalty(v int) float64 {
	if !p.limited {
		return 0
	}
	lacking := 2
	for _, step := range p.Problem.Graph.Arcs(v) {
		if !p.isFull(&p.links[step.Edge]) {
			lacking--
		}
	}
	return p.Penalties.Excess * float64(max(0, lacking))
}

// OpeningPenalty returns the penalty for opening a lightpath.
func (p *Plan) OpeningPenalty(l *Lightpath) float64 {
	if !p.limited || l.Owned() {
		return 0
	}
	return p.Penalties.Excess * float64(p.violations(l, 1))
}

// Violates reports whether a lit lightpath helps to exceed a limit.
func (p *Plan) Violates(l *Lightpath) bool { return p.violations(l, 0) > 0 }

// OverbooksALink reports whether a lit lightpath takes a link that exceeds its budget of slots.
func (p *Plan) OverbooksALink(l *Lightpath) bool {
	overbooked := func(e int) bool { return p.links[e].taken > p.links[e].budget }
	return p.overbooking > 0 && (slices.ContainsFunc(l.Route.Edges, overbooked) || slices.ContainsFunc(l.Backup.Edges, overbooked))
}

// violations counts the limits around a lightpath that are exceeded with some more like it.
func (p *Plan) violations(l *Lightpath, more int) int {
	count := p.interfaceExcess(l.Role, l.A, more) + p.interfaceExcess(l.Role, l.B, more) + p.pairExcess(l.Role, l.A, l.B, more)
	for _, edges := range [2][]int{l.Route.Edges, l.Backup.Edges} {
		for _, e := range edges {
			count += min(1, over(p.links[e].wavelengths+more, p.Problem.Limits.WavelengthsPerLink))
		}
	}
	return count
}

// DescribeExcess says where the plan exceeds the limits.
func (p *Plan) DescribeExcess() string {
	in, limits := p.Problem.Instance, p.Problem.Limits
	var places []string
	for v, count := range p.interfaces {
		if over(count, limits.InterfacesPerRouter) > 0 {
			places = append(places, fmt.Sprintf("%d interfaces at router %s (interfaces_per_router is %d)",
				count, in.Nodes[v].ID, limits.InterfacesPerRouter))
		}
	}
	for e := range p.links {
		count := p.links[e].wavelengths
		if over(count, limits.WavelengthsPerLink) > 0 {
			places = append(places, fmt.Sprintf("%d wavelengths on link %s (wavelengths_per_link is %d)",
				count, in.Links[e].Name(), limits.WavelengthsPerLink))
		}
	}
	for _, r := range Roles {
		for a := range p.parallel[r] {
			for b, count := range p.parallel[r][a].All {
				if over(int(count), limits.LightpathsPerPair) > 0 {
					places = append(places, fmt.Sprintf("%d %s lightpaths between %s and %s (lightpaths_per_pair is %d)",
						count, p.Problem.RoleName(r), in.Nodes[a].ID, in.Nodes[b].ID, limits.LightpathsPerPair))
				}
			}
		}
	}
	return text.Printable(text.List(places, 3))
}
