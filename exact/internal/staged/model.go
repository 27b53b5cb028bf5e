package staged

import (
	"context"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

const (
	working = problem.Working
	spare   = problem.Spare
)

// stagePaths is the most candidate paths for one lightpath.
const stagePaths = 40

// task is what one stage has to do.
type task struct {
	ilp.Decisions
	// base is what is already decided.
	base       *ilp.Partial
	exclusions *exclusions
	// hint, if set, confines each groomed route to its hops in that partial design.
	hint *ilp.Partial
}

// stageModel is the integer program of a task. It may break a rule at a steep price, which shows what is at fault.
type stageModel struct {
	*ilp.Model
	base       *ilp.Partial
	exclusions *exclusions
	hint       *ilp.Partial
	slacks     slacks
	// stranded lists the demands whose missing route has no way through.
	stranded []int
}

func build(ctx context.Context, p *problem.Problem, t task) (*stageModel, error) {
	const maxColumns = 600_000
	scope := ilp.Scope{Decisions: t.Decisions, W: p.Limits.WavelengthsPerLink, Paths: stagePaths, MaxColumns: maxColumns}
	m := &stageModel{Model: ilp.New(ctx, p, scope), base: t.base, exclusions: t.exclusions, hint: t.hint}
	return m, m.Build(
		m.addBase,
		func() { m.groom(working) },
		func() { m.groom(spare) },
		func() { m.AddPairs(m.slack(&m.slacks.pairs)) },
		m.addFlows,
		m.AddPacking,
		func() { m.AddDisjointness(m.slack(&m.slacks.demands)) },
		m.addLimits,
		m.addExclusions,
		m.addCuts,
	)
}

// wanted reports whether the model may have to choose a route.
func (m *stageModel) wanted(i int, r problem.Role) bool {
	routes := m.base.Routes[i]
	return m.Groom[r] && len(routes[r]) == 0 &&
		(r == working || m.Rules.ProtectsLSP(len(routes[working])) || (m.Rules.Survivable() && len(routes[working]) == 0))
}

// choices leaves out a lightpath for which a later stage would find no protection.
func (m *stageModel) choices(r problem.Role, a, b int, avoid ilp.ElementSet, free bool) [][]ilp.Layout {
	if m.Protected(r) && (m.PairHops(a)[b] < 0 || !m.Pair(a, b).Found) {
		return nil
	}
	return m.Choices(r, a, b, ilp.Wish{Avoid: avoid}, free)
}

// addBase gives each lightpath of the base a bundle for each way to complete it, of which one is taken.
func (m *stageModel) addBase() {
	for k, clients := range m.base.Clients() {
		if len(clients) == 0 || m.Abandoned() {
			continue
		}
		l := &m.base.Lightpaths[k]
		var one mip.Sum
		for _, layouts := range m.baseChoices(l, clients) {
			b := m.Template(l.Role, l.A, l.B, layouts)
			b.Existing = k
			m.AddBundle(&b, len(l.Route.Edges) > 0)
			one = one.Plus(1, b.Count)
			for _, i := range clients {
				route := m.base.Routes[i][l.Role]
				routers, hop := m.base.Routers(m.Demands[i].A, route), slices.Index(route, k)
				ride := &ilp.Ride{Demand: i, From: routers[hop], To: routers[hop+1], Bundle: &b, X: b.Count, Fixed: true}
				m.Rides[i][l.Role] = append(m.Rides[i][l.Role], ride)
				b.Booked += m.Demands[i].Bandwidth
			}
		}
		m.Add(one.Equals(1))
	}
}

func (m *stageModel) baseChoices(l *ilp.Lightpath, clients []int) [][]ilp.Layout {
	if len(l.Route.Edges) > 0 {
		return [][]ilp.Layout{m.LayoutsOf(l.Role, l.Route, ilp.Wish{})}
	}
	if !m.RoutesMatter() {
		return m.choices(l.Role, l.A, l.B, nil, true)
	}
	avoid, free := m.NewSet(), true // avoid is the paper's N_ex
	for _, i := range clients {
		free = free && len(m.base.Routes[i][l.Role.Other()]) == 0
		for x, blocked := range m.base.Footprint(m.PathFinder, i, l.Role.Other()) {
			avoid[x] = avoid[x] || blocked
		}
	}
	choices := m.choices(l.Role, l.A, l.B, avoid, free)
	if len(choices) > 0 {
		return choices
	}
	return m.choices(l.Role, l.A, l.B, nil, free) // some client's routes will overlap
}

func (m *stageModel) addFlows() {
	for i, d := range m.Demands {
		for _, r := range []problem.Role{working, spare} {
			if !m.wanted(i, r) || m.Abandoned() {
				continue
			}
			m.AddFlow(i, r)
			if ilp.Trace(m.Rides[i][r], d.A, d.B) == nil {
				m.stranded = append(m.stranded, i)
			}
		}
	}
}

// addLimits adds W and T. The stage that first takes wavelengths or interfaces leaves some for the later ones.
func (m *stageModel) addLimits() {
	wavelengths, interfaces := make([]int, m.Links()), make([]int, m.Nodes())
	if m.Lay && !m.Protect && !m.Groom[spare] {
		wavelengths = m.exclusions.wavelengths
	}
	if m.Groom[working] {
		interfaces = m.exclusions.interfaces
	}
	m.AddWavelengths(wavelengths, m.slack(&m.slacks.links))
	m.AddRouterLimits(interfaces, m.slack(&m.slacks.routers))
}

func (m *stageModel) addCuts() {
	var demands [2][]int
	for _, r := range []problem.Role{working, spare} {
		for i := range m.Demands {
			if m.wanted(i, r) || (m.Groom[r] && len(m.base.Routes[i][r]) > 0) {
				demands[r] = append(demands[r], i)
			}
		}
	}
	m.AddCuts(demands)
}
