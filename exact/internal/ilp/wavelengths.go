package ilp

import (
	"maps"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/problem"
)

// linkUse holds the variables of the paths over one link.
type linkUse struct {
	routes  [2][]mip.Var
	backups []mip.Var
	// claims holds, per element, what its failure asks of the pool.
	claims map[int][]mip.Var
}

// AddWavelengths adds the pool of BRS or of shared protection lightpaths, and W (Eqs. 17 and 20) less what is reserved on each link.
func (m *Model) AddWavelengths(reserved []int, slack Slack) {
	if !m.Lay || (!m.pooled() && !m.sharesBackups() && m.W == 0) {
		return
	}
	for e, use := range m.linkUses() {
		if m.Abandoned() {
			return
		}
		count := mip.Of(use.routes[working]...)
		if !m.pooled() {
			count = count.Plus(1, use.routes[spare]...)
		}
		if m.pooled() || m.sharesBackups() {
			count = count.Plus(1, m.addPool(e, use))
		} else {
			count = count.Plus(1, use.backups...)
		}
		if m.W > 0 {
			m.Add(count.Plus(-1, slack(e, m.poolLimit())...).AtMost(float64(m.W - reserved[e])))
		}
	}
}

// addPool returns the wavelengths on a link that failures share.
func (m *Model) addPool(e int, use linkUse) mip.Var {
	pool := m.NewVar(Name("pool", spare, e), m.Unit.Wavelength, m.poolLimit(), ridePriority)
	if m.pooled() {
		m.Add(mip.Of(use.routes[spare]...).Plus(-1, pool).AtMost(0))
	}
	if !m.Shared {
		m.Add(mip.Of(use.backups...).Plus(-1, pool).AtMost(0))
	}
	for _, x := range slices.Sorted(maps.Keys(use.claims)) {
		m.AddLazy(mip.Of(use.claims[x]...).Plus(-1, pool).AtMost(0))
	}
	return pool
}

// switching returns the failures that switch a layout's lightpath, and can ask more of a pool than its dedicated protection lightpaths do.
func (m *Model) switching(l Layout) []int {
	if m.Shared {
		return m.Switching(&problem.Lightpath{Route: l.Route})
	}
	return l.Route.Nodes[1:len(l.Route.Edges)]
}

// poolLimit is more wavelengths than any link needs: no plan of interest has more lightpaths.
func (m *Model) poolLimit() int { return 2*len(m.Demands)*m.Nodes() + 2*len(m.Installed) }

func (m *Model) linkUses() []linkUse {
	uses := make([]linkUse, m.Links())
	for e := range uses {
		uses[e].claims = map[int][]mip.Var{}
	}
	for _, b := range m.Bundles {
		for _, l := range b.Layouts {
			for _, e := range l.Route.Edges {
				uses[e].routes[b.Role] = append(uses[e].routes[b.Role], l.count)
			}
			for _, e := range l.Backup.Edges {
				uses[e].backups = append(uses[e].backups, l.count)
				for _, n := range m.switching(l) {
					uses[e].claims[n] = append(uses[e].claims[n], l.count)
				}
			}
		}
	}
	if m.pooled() {
		m.addCalls(uses)
	}
	return uses
}

// addCalls adds, per spare lightpath and node, a variable that is 1 if the
// lightpath carries an LSP whose working route transits that node's router.
func (m *Model) addCalls(uses []linkUse) {
	called := map[[2]int]mip.Var{}
	for i, d := range m.Demands {
		if m.Abandoned() {
			return
		}
		onSpares := group.By(m.Rides[i][spare], func(x *Ride) int { return x.Bundle.id })
		for _, transit := range group.By(m.Rides[i][working], func(x *Ride) int { return x.To }) {
			n := transit[0].To
			for _, rides := range onSpares {
				b := rides[0].Bundle
				if n == d.B || slices.Contains(b.Touches, n) {
					continue
				}
				key := [2]int{b.id, n}
				if _, ok := called[key]; !ok {
					called[key] = m.NewVar(Name("called", spare, b.id, n), 0, 1, LastPriority)
					for _, e := range b.Layouts[0].Route.Edges {
						uses[e].claims[n] = append(uses[e].claims[n], called[key])
					}
				}
				m.AddLazy(mip.Of(varsOf(rides)...).Plus(1, varsOf(transit)...).Plus(1, m.direct(i)...).Plus(-1, called[key]).AtMost(1))
			}
		}
	}
}
