package ilp

import (
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// total adds a variable that equals a sum, to branch on.
func (m *Model) total(label string, vars []mip.Var, priority int8) mip.Var {
	most := 0.0
	for _, v := range vars {
		most += m.Upper[v]
	}
	if price := m.Unit.Lightpath; m.Known > 0 && price > 0 {
		most = min(most, m.Known/price+1)
	}
	sum := m.NewVar(label, 0, int(most), priority)
	m.Add(mip.Of(vars...).Plus(-1, sum).Equals(0))
	return sum
}

// AddPairs counts the lightpaths of each role per pair of routers, within Q, and in all.
func (m *Model) AddPairs(slack Slack) {
	for _, bundles := range group.By(m.Bundles, func(b *Bundle) [3]int { return [3]int{int(b.Role), b.A, b.B} }) {
		first := bundles[0]
		p := &Pair{A: first.A, B: first.B, Count: first.Count}
		m.Pairs[first.Role] = append(m.Pairs[first.Role], p)
		if len(bundles) > 1 {
			var counts []mip.Var
			for _, b := range bundles {
				counts = append(counts, b.Count)
			}
			p.Count = m.total(Name("pair", first.Role, p.A, p.B), counts, pairPriority)
		}
		m.Priority[p.Count] = pairPriority
		q := float64(m.Limits.LightpathsPerPair)
		if q > 0 && m.Upper[p.Count] > q {
			m.Add(mip.Of(p.Count).Plus(-1, slack(p.A, len(m.Demands))...).AtMost(q))
		}
	}
	for r, pairs := range m.Pairs {
		if m.Groom[r] && len(pairs) > 0 {
			m.addTotals(problem.Role(r))
		}
	}
}

// addTotals counts a layer's lightpaths in all, and at each router.
func (m *Model) addTotals(r problem.Role) {
	var all []mip.Var
	degrees := make([][]mip.Var, m.Nodes())
	for _, p := range m.Pairs[r] {
		all = append(all, p.Count)
		degrees[p.A] = append(degrees[p.A], p.Count)
		degrees[p.B] = append(degrees[p.B], p.Count)
	}
	m.total(Name("all", r), all, totalPriority)
	for v, counts := range degrees {
		m.total(Name("degree", r, v), counts, pairPriority)
	}
}

// AddRouterLimits adds T (Eqs. 7 and 8), with protection lightpaths counted, less what is reserved at each router.
func (m *Model) AddRouterLimits(reserved []int, slack Slack) {
	if m.Limits.InterfacesPerRouter == 0 {
		return
	}
	ends := make([]mip.Sum, m.Nodes())
	for r, pairs := range m.Pairs {
		copies := float64(m.Copies(problem.Role(r)))
		for _, p := range pairs {
			ends[p.A] = ends[p.A].Plus(copies, p.Count)
			ends[p.B] = ends[p.B].Plus(copies, p.Count)
		}
	}
	for v, sum := range ends {
		m.Add(sum.Plus(-1, slack(v, 4*len(m.Demands))...).AtMost(float64(m.Limits.InterfacesPerRouter - reserved[v])))
	}
}
