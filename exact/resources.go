package exact

import (
	"maps"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
)

// total adds a variable that equals a sum, to branch on.
func (f *formulation) total(label string, vars []mip.Var, priority int8) mip.Var {
	most := 0.0
	for _, v := range vars {
		most += f.Upper[v]
	}
	if price := f.Unit.Lightpath; f.known > 0 && price > 0 {
		most = min(most, f.known/price+1)
	}
	sum := f.NewVar(label, 0, int(most), priority)
	f.Add(mip.Of(vars...).Plus(-1, sum).Equals(0))
	return sum
}

// addPairs counts the lightpaths of each role per pair of routers, within Q, and in all.
func (f *formulation) addPairs() {
	for _, same := range group.By(f.bundles, func(b *bundle) [3]int { return [3]int{int(b.role), b.a, b.b} }) {
		first := same[0]
		p := &pair{a: first.a, b: first.b, bundles: same, count: first.count}
		f.pairs[first.role] = append(f.pairs[first.role], p)
		if len(same) > 1 {
			var counts []mip.Var
			for _, b := range same {
				counts = append(counts, b.count)
			}
			p.count = f.total(name("pair", first.role, p.a, p.b), counts, pairPriority)
		}
		f.Priority[p.count] = pairPriority
		if q := f.Limits.LightpathsPerPair; q > 0 && f.Upper[p.count] > float64(q) {
			f.Add(mip.Of(p.count).Plus(-1, f.excuse(&f.blame.pairs, p.a, len(f.Demands))...).AtMost(float64(q)))
		}
	}
	for r, pairs := range f.pairs {
		if !f.groom[r] || len(pairs) == 0 {
			continue
		}
		var all []mip.Var
		degrees := make([][]mip.Var, f.Nodes())
		for _, p := range pairs {
			all, degrees[p.a], degrees[p.b] = append(all, p.count), append(degrees[p.a], p.count), append(degrees[p.b], p.count)
		}
		f.total(name("all", role(r)), all, totalPriority)
		for v, counts := range degrees {
			f.total(name("degree", role(r), v), counts, pairPriority)
		}
	}
}

// addRouterLimits adds T (Eqs. 7 and 8), with protection lightpaths counted.
func (f *formulation) addRouterLimits() {
	if f.Limits.InterfacesPerRouter == 0 {
		return
	}
	ends := make([]mip.Sum, f.Nodes())
	for r, pairs := range f.pairs {
		for _, p := range pairs {
			copies := float64(f.Copies(role(r)))
			ends[p.a], ends[p.b] = ends[p.a].Plus(copies, p.count), ends[p.b].Plus(copies, p.count)
		}
	}
	for v, sum := range ends {
		limit := f.Limits.InterfacesPerRouter
		if f.lessons != nil && f.groom[working] {
			limit -= f.lessons.interfaces[v]
		}
		f.Add(sum.Plus(-1, f.excuse(&f.blame.routers, v, 4*len(f.Demands))...).AtMost(float64(limit)))
	}
}

// linkUse holds the variables of the paths over one link.
type linkUse struct {
	routes  [2][]mip.Var
	backups []mip.Var
	// claims holds, per node, what its failure asks of the pool.
	claims map[int][]mip.Var
}

// addWavelengths adds the pool under BRS, and W (Eqs. 17 and 20).
func (f *formulation) addWavelengths() {
	if !f.lay || (!f.pooled() && f.limitW() == 0) {
		return
	}
	for e, use := range f.linkUses() {
		if f.abandoned() {
			return
		}
		count := mip.Of(use.routes[working]...)
		if f.pooled() {
			pool := f.NewVar(name("pool", spare, e), f.Unit.Wavelength, f.poolLimit(), ridePriority)
			f.Add(mip.Of(use.routes[spare]...).Plus(-1, pool).AtMost(0))
			f.Add(mip.Of(use.backups...).Plus(-1, pool).AtMost(0))
			for _, n := range slices.Sorted(maps.Keys(use.claims)) {
				f.AddLazy(mip.Of(use.claims[n]...).Plus(-1, pool).AtMost(0))
			}
			count = count.Plus(1, pool)
		} else {
			count = count.Plus(1, use.routes[spare]...).Plus(1, use.backups...)
		}
		if limit := f.limitW(); limit > 0 {
			if f.lessons != nil && f.firstToLay() {
				limit -= f.lessons.wavelengths[e]
			}
			f.Add(count.Plus(-1, f.excuse(&f.blame.links, e, f.poolLimit())...).AtMost(float64(limit)))
		}
	}
}

// firstToLay reports whether this stage routes the working lightpaths.
func (f *formulation) firstToLay() bool { return f.lay && !f.protect && !f.groom[spare] }

// poolLimit is more wavelengths than any link needs: no plan of interest has more lightpaths.
func (f *formulation) poolLimit() int { return 2 * len(f.Demands) * f.Nodes() }

func (f *formulation) linkUses() []linkUse {
	uses := make([]linkUse, f.Links())
	for e := range uses {
		uses[e].claims = map[int][]mip.Var{}
	}
	for _, b := range f.bundles {
		for _, l := range b.layouts {
			for _, e := range l.route.Edges {
				uses[e].routes[b.role] = append(uses[e].routes[b.role], l.count)
			}
			for _, e := range l.backup.Edges {
				uses[e].backups = append(uses[e].backups, l.count)
				for _, n := range l.route.Nodes[1:len(l.route.Edges)] {
					uses[e].claims[n] = append(uses[e].claims[n], l.count)
				}
			}
		}
	}
	if f.pooled() {
		f.addCalls(uses)
	}
	return uses
}

// addCalls adds, per spare lightpath and node, a variable that is 1 if the
// lightpath carries an LSP whose working route transits that node's router.
func (f *formulation) addCalls(uses []linkUse) {
	called := map[[2]int]mip.Var{}
	for i, d := range f.Demands {
		if f.abandoned() {
			return
		}
		onSpares := group.By(f.rides[i][spare], func(x *ride) int { return x.bundle.id })
		for _, transit := range group.By(f.rides[i][working], func(x *ride) int { return x.to }) {
			n := transit[0].to
			for _, rides := range onSpares {
				b := rides[0].bundle
				if n == d.B || slices.Contains(b.touch, n) {
					continue
				}
				key := [2]int{b.id, n}
				if _, ok := called[key]; !ok {
					called[key] = f.NewVar(name("called", spare, b.id, n), 0, 1, patternPriority)
					for _, e := range b.layouts[0].route.Edges {
						uses[e].claims[n] = append(uses[e].claims[n], called[key])
					}
				}
				f.AddLazy(mip.Of(varsOf(rides)...).Plus(1, varsOf(transit)...).Plus(1, f.direct(i)...).Plus(-1, called[key]).AtMost(1))
			}
		}
	}
}
