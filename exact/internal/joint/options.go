package joint

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/price"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// option says which lightpaths may join two routers.
type option struct {
	// most is the limit on their number or, in a confinement, their number.
	most int
	// mostLinks, if set, limits the length of each with its backup.
	mostLinks int
	// mostPrice does the same for its price, with optics.
	mostPrice float64
	clients   []int
}

// optionSet holds the options of all routers.
type optionSet interface {
	between(role problem.Role, a, b int) option
	// open reports whether every pair has the same options.
	open() bool
}

// anyLightpath allows all that the instance does.
type anyLightpath struct {
	*problem.Problem
	demands [2][]int // per role
}

func (anyLightpath) open() bool { return true }

func (p anyLightpath) between(role problem.Role, _, _ int) option {
	return option{most: cmp.Or(p.Limits.LightpathsPerPair, math.MaxInt), mostPrice: math.Inf(1), clients: p.demands[role]}
}

// confinement allows the lightpaths of one logical topology, and no detour that a known plan makes too dear.
type confinement struct {
	*problem.Problem
	topology problem.LogicalTopology
	// hops holds, per role, the lightpaths in a shortest route between two routers, or -1.
	hops [2][][]int
	// slack is what the known plan costs above these lightpaths on their shortest paths, with every LSP on its shortest routes.
	slack float64
	// least holds the least price of a lightpath of each pair.
	least map[problem.RouterPair]float64
}

func newConfinement(p *problem.Problem, topology problem.LogicalTopology, known float64) *confinement {
	c := &confinement{Problem: p, topology: topology, slack: known*(1+1e-9) - price.Rent(p), least: map[problem.RouterPair]float64{}}
	tariff := price.NewTariff(p.Greenfield())
	for pair, count := range topology {
		c.least[pair] = slices.Min(tariff.Between(pair.Role, pair.A, pair.B, price.Extent{}, price.Extent{}))
		c.slack -= float64(count) * c.least[pair]
	}
	for role := range c.hops {
		var edges [][2]int
		for pair := range topology {
			if pair.Role == p.Layer(problem.Role(role)) {
				edges = append(edges, [2]int{pair.A, pair.B})
			}
		}
		logical := graphs.New(p.Nodes(), edges)
		for v := range p.Nodes() {
			c.hops[role] = append(c.hops[role], logical.Hops(v))
		}
	}
	for _, d := range p.Demands {
		c.slack -= p.Unit.Total(d.Gbps, 0, 0) * float64(c.leastTransit(problem.Working, d)+c.leastTransit(problem.Spare, d))
	}
	return c
}

func (*confinement) open() bool { return false }

// leastTransit returns the fewest routers that a demand transits in a layer.
func (c *confinement) leastTransit(role problem.Role, d problem.Demand) int {
	if role == problem.Spare && (d.Unprotected || !c.Rules.ProtectsLSP(c.hops[problem.Working][d.A][d.B])) {
		return 0
	}
	return max(0, c.hops[role][d.A][d.B]-1)
}

func (c *confinement) between(role problem.Role, a, b int) option {
	pair, least := problem.RouterPair{Role: role, A: a, B: b}, price.Of(c.Problem, role)
	o := option{most: c.topology[pair], mostPrice: c.least[pair] + c.slack}
	if o.most == 0 || c.slack < 0 {
		return option{}
	}
	if least.PerHop > 0 {
		o.mostLinks = int(min(2*float64(c.Nodes()), (least.Wavelengths(a, b)+c.slack)/least.PerHop+1e-9))
	}
	for i, d := range c.Demands {
		fromA, toB := c.hops[role][d.A], c.hops[role][d.B]
		detour := min(fromA[a]+toB[b], fromA[b]+toB[a]) - c.leastTransit(role, d)
		if (role == problem.Working || !d.Unprotected) && min(fromA[a], toB[a]) >= 0 && c.Unit.Total(d.Gbps, 0, 0)*float64(detour) <= c.slack {
			o.clients = append(o.clients, i)
		}
	}
	return o
}
