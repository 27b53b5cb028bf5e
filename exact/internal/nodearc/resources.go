package nodearc

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

// addCapacities adds Eqs. 12 and 13. A slot's row at a router also keeps its clients to its own ends.
func (b *builder) addCapacities(role problem.Role) {
	const tiny = 1e-4 // of a lightpath; a solver's tolerance would let a smaller LSP ride for nothing
	for _, s := range b.slots[role] {
		for v, load := range s.loads {
			for _, t := range load {
				if t.Coef < tiny {
					b.Add(mip.Of(t.Var).Plus(-1, s.first[v], s.last[v]).AtMost(0))
				}
			}
			b.Add(load.Plus(-1, s.first[v], s.last[v]).AtMost(0))
		}
		s.loads = nil
	}
	for u, v := range b.eachPair(role) {
		load := mip.Sum{{Var: b.counts[role][[2]int{u, v}], Coef: -1}}
		for i, routes := range b.routes {
			load = load.Plus(b.share(i), routes[role].hops[[2]int{u, v}]...)
		}
		b.Add(load.AtMost(0))
	}
}

// addWavelengths adds the pool under BRS, and W (Eqs. 17 and 20).
func (b *builder) addWavelengths() {
	for e := range b.Links() {
		var routes [2]mip.Sum
		var backups mip.Sum
		for _, s := range slices.Concat(b.slots[:]...) {
			routes[s.role] = routes[s.role].Plus(1, s.route.onLink[e][:]...)
			if b.Protected(s.role) {
				backups = backups.Plus(1, s.backup.onLink[e][:]...)
			}
		}
		others := slices.Concat(routes[spare], backups)
		if b.Rules.Pool {
			pool := b.NewVar(ilp.Name("pool", spare, e), b.Unit.Wavelength, len(b.slots[working])+len(b.slots[spare]), 0)
			b.Add(routes[spare].Plus(-1, pool).AtMost(0))
			b.Add(backups.Plus(-1, pool).AtMost(0))
			b.addClashes(e, pool)
			others = mip.Of(pool)
		}
		if b.Limits.WavelengthsPerLink > 0 {
			b.Add(slices.Concat(routes[working], others).AtMost(float64(b.Limits.WavelengthsPerLink)))
		}
	}
}

// addClashes makes a link's pool hold what the failure of each node calls on.
func (b *builder) addClashes(e int, pool mip.Var) {
	for v := range b.Nodes() {
		claims := mip.Sum{{Var: pool, Coef: -1}}
		for _, s := range slices.Concat(b.slots[:]...) {
			claim := b.binary("claim", s.role, 0, s.number, v, e)
			claims = claims.Plus(1, claim)
			if s.role == working {
				b.Add(mip.Of(s.backup.onLink[e][:]...).Plus(1, s.route.touches[v]).Plus(-1, s.first[v], s.last[v], claim).AtMost(1))
			} else {
				b.Add(mip.Of(s.route.onLink[e][:]...).Plus(1, s.called[v]).Plus(-1, claim).AtMost(1))
			}
		}
		b.Add(claims.AtMost(0))
	}
}

// addRouterLimits adds T (Eqs. 7 and 8), with protection lightpaths counted.
func (b *builder) addRouterLimits() {
	for v := 0; v < b.Nodes() && b.Limits.InterfacesPerRouter > 0; v++ {
		var ends mip.Sum
		for _, s := range slices.Concat(b.slots[:]...) {
			ends = ends.Plus(float64(b.Copies(s.role)), s.first[v], s.last[v])
		}
		b.Add(ends.AtMost(float64(b.Limits.InterfacesPerRouter)))
	}
}
