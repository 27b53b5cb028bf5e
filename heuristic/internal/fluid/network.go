package fluid

import (
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/problem"
)

// network is a draft plan with its objective kept up to date. The only change is setLeg:
// a lightpath is paid for while a leg rides it. So undoing a move is setting its legs back.
type network struct {
	p      *problem.Problem
	tuning tuning
	flows  []*flow
	ends   [2][][]arc // per role and router
	links  []linkUse
	charge

	objective float64
	journal   []change
	oldLegs   []*lightpath // what the journal refers to
	dark      []*lightpath // those that may have no rider, to be swept
}

// flow is an LSP.
type flow struct {
	a, b int
	// size is its true share of a lightpath, and share what it weighs in the sample.
	size, share float64
	priority    float64
	sampled     bool
	transit     float64 // its cost per transit router
	growth      float64 // see charge.growthOf
	legs        [2][]*lightpath
}

// lightpath begins with what the route search reads, to keep that in one cache line.
type lightpath struct {
	fill          float64
	marginal      float64    // the congestion charge per capacity at this fill
	footprint     elementSet // what a rider's other leg must avoid; nil if that is only the routers
	offer         offer
	riders        []*flow
	price         float64 // nominal: the true price depends on the pool
	a, b          int
	role          role
	route, backup graphs.Path
}

// arc is a lightpath as seen from one end.
type arc struct {
	to int
	*lightpath
}

// offer is a move's say on whether a lightpath may be used.
type offer int8

const (
	usual   offer = iota
	banned        // not to be used
	prepaid       // without riders, but to be treated as paid for
	pattern       // no part of the network: a route that takes it gets a copy
	swept
)

func (l *lightpath) other(end int) int { return l.a + l.b - end }

// change is a journal entry: a leg as it was.
type change struct {
	flow     *flow
	role     role
	from, to int // in network.oldLegs
}

func newNetwork(p *problem.Problem) *network {
	n := &network{p: p, tuning: defaultTuning(), links: make([]linkUse, p.Links())}
	for r := range n.ends {
		n.ends[r] = make([][]arc, p.Nodes())
	}
	for _, d := range p.Demands {
		n.flows = append(n.flows, &flow{a: d.A, b: d.B, size: float64(d.Bandwidth) / float64(p.Capacity)})
	}
	return n
}

// describe returns a lightpath that is not yet in the network.
func (n *network) describe(r role, route, backup graphs.Path) *lightpath {
	l := &lightpath{
		a: route.Nodes[0], b: route.Nodes[len(route.Edges)], role: r, route: route, backup: backup,
		price: n.nominalPrice(r, len(route.Edges), len(backup.Edges)), offer: pattern,
	}
	if n.p.Rules.DisjointFootprints {
		l.footprint = newElementSet(n.p.Elements())
		l.footprint.add(n.p.Touches(nil, route))
	}
	return l
}

// add puts a copy of a described lightpath into the network. It is swept at commit unless a leg rides it.
func (n *network) add(described *lightpath) *lightpath {
	l := *described
	l.offer, l.marginal = prepaid, n.marginalAt(&l, 0)
	for _, v := range [2]int{l.a, l.b} {
		n.ends[l.role][v] = append(n.ends[l.role][v], arc{l.other(v), &l})
	}
	n.dark = append(n.dark, &l)
	return &l
}

func (n *network) ban(l *lightpath) {
	l.offer = banned
	n.dark = append(n.dark, l)
}

// setLeg replaces a leg, and notes the old one in the journal.
func (n *network) setLeg(f *flow, r role, chain []*lightpath) {
	if len(chain)+len(f.legs[r]) == 0 {
		return
	}
	from := len(n.oldLegs)
	n.oldLegs = append(n.oldLegs, f.legs[r]...)
	n.journal = append(n.journal, change{f, r, from, len(n.oldLegs)})
	n.replaceLeg(f, r, chain)
}

func (n *network) replaceLeg(f *flow, r role, chain []*lightpath) {
	old := f.legs[r]
	for _, l := range old {
		if slices.Contains(chain, l) {
			continue
		}
		last := len(l.riders) - 1
		l.riders[slices.Index(l.riders, f)] = l.riders[last]
		l.riders = l.riders[:last]
		n.load(l, -f.share)
		if last == 0 {
			n.light(l, -1)
			n.dark = append(n.dark, l)
		}
	}
	for _, l := range chain {
		if slices.Contains(old, l) {
			continue
		}
		l.riders = append(l.riders, f)
		n.load(l, f.share)
		if len(l.riders) == 1 {
			n.light(l, +1)
		}
	}
	n.objective += f.transit * float64(max(len(chain), 1)-max(len(old), 1))
	f.legs[r] = append(old[:0], chain...)
}

// undo takes the journal back to the given length.
func (n *network) undo(mark int) {
	for _, c := range slices.Backward(n.journal[mark:]) {
		n.replaceLeg(c.flow, c.role, n.oldLegs[c.from:c.to])
	}
	n.journal = n.journal[:mark]
}

// commit ends a move: it forgets the journal and sweeps the lightpaths without riders.
func (n *network) commit() {
	n.journal, n.oldLegs = n.journal[:0], n.oldLegs[:0]
	for _, l := range n.dark {
		switch {
		case len(l.riders) > 0:
			l.offer = usual
		case l.offer != swept:
			l.offer = swept
			for _, v := range [2]int{l.a, l.b} {
				n.ends[l.role][v] = slices.DeleteFunc(n.ends[l.role][v], func(x arc) bool { return x.lightpath == l })
			}
		}
	}
	n.dark = n.dark[:0]
}

// lightpaths yields each lightpath of the network once.
func (n *network) lightpaths(yield func(*lightpath) bool) {
	for _, layer := range n.ends {
		for v, list := range layer {
			for _, x := range list {
				if x.a == v && !yield(x.lightpath) {
					return
				}
			}
		}
	}
}

func (n *network) design() *problem.Design {
	d := &problem.Design{Routes: make([][2][]int, len(n.flows))}
	index := map[*lightpath]int{}
	for l := range n.lightpaths {
		index[l] = len(d.Lightpaths)
		d.Lightpaths = append(d.Lightpaths, problem.Lightpath{Role: l.role, Route: l.route, Backup: l.backup})
	}
	for i, f := range n.flows {
		for r, leg := range f.legs {
			for _, l := range leg {
				d.Routes[i][r] = append(d.Routes[i][r], index[l])
			}
		}
	}
	return d
}
