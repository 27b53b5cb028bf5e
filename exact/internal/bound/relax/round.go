package relax

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/problem"
)

// Round returns a partial design for a search to complete: the working layer's counts rounded,
// and each LSP on the route with the largest share that still has room, the shortest routes first.
// It returns nil where the flows are so small that the relaxation spreads them over all pairs, and where it
// knows too little: of rates, rent, installed lightpaths, and which lightpaths protect what.
func (r *Relaxation) Round() *problem.Design {
	if !r.packs() || !r.started || !r.uniform() || r.Rules.Mixed || r.Unprotects || r.Rents || r.owns {
		return nil
	}
	x := rounding{Relaxation: r, design: &problem.Design{Routes: make([][2][]int, len(r.Demands))}, opened: make([][]int, len(r.pairs))}
	x.openLightpaths()
	var choices []choice
	for k := range r.routings {
		choices = r.appendChoices(choices, k)
	}
	slices.SortStableFunc(choices, func(a, b choice) int {
		return cmp.Or(cmp.Compare(len(a.pairs), len(b.pairs)), cmp.Compare(b.share, a.share))
	})
	for _, c := range choices {
		for _, i := range r.commodities[c.commodity].demands {
			x.place(i, c.pairs)
		}
	}
	if r.Rules.ProtectsLSP(1) {
		x.mirrorDirectRoutes()
	}
	return x.design
}

// choice is a working route, from the commodity's higher node to its lower one.
type choice struct {
	commodity int
	pairs     []int32
	share     float32
}

func (r *Relaxation) appendChoices(choices []choice, k int) []choice {
	const leastShare = 0.05
	x := &r.routings[k]
	hops := x.hops
	for _, l := range x.routes[problem.Working] {
		if l.share > leastShare {
			c := choice{commodity: k, share: l.share}
			for _, i := range hops[:l.hops] {
				c.pairs = append(c.pairs, r.classes[x.rides[i].class].pair)
			}
			choices = append(choices, c)
		}
		hops = hops[l.hops:]
	}
	return choices
}

type rounding struct {
	*Relaxation
	design *problem.Design
	opened [][]int      // per pair, its lightpaths
	loads  []load.Units // per lightpath
}

func (x *rounding) openLightpaths() {
	const roundUpFrom = 0.45
	for e, pair := range x.pairs {
		count := int(x.Lightpaths(Tally(e)) + 1 - roundUpFrom)
		if pair.Role != problem.Working || count == 0 {
			continue
		}
		l, ok := x.shortestLightpath(pair.A, pair.B)
		for ; ok && count > 0; count-- {
			x.opened[e] = append(x.opened[e], len(x.loads))
			x.design.Lightpaths, x.loads = append(x.design.Lightpaths, l), append(x.loads, 0)
		}
	}
}

// shortestLightpath takes one of a disjoint pair under protection, since a shortest path may leave no partner.
func (w *network) shortestLightpath(a, b int) (l problem.Lightpath, ok bool) {
	if !w.Rules.Survivable() {
		l.Route, ok = w.Graph.ShortestPath(a, b, nil)
		return l, ok
	}
	pair := w.Pair(a, b)
	l.Route = pair.Paths[0]
	if w.Protected(problem.Working) {
		l.Backup = pair.Paths[1]
	}
	return l, pair.Found
}

// mirrorDirectRoutes protects the LSPs of one hop by a spare lightpath beside their working one.
func (x *rounding) mirrorDirectRoutes() {
	mirror := map[int]int{}
	for i, routes := range x.design.Routes {
		if len(routes[problem.Working]) != 1 {
			continue
		}
		k := routes[problem.Working][0]
		if mirror[k] == 0 {
			mirror[k] = len(x.design.Lightpaths)
			path := x.Pair(x.design.Lightpaths[k].Ends()).Paths[1]
			x.design.Lightpaths = append(x.design.Lightpaths, problem.Lightpath{Role: problem.Spare, Route: path})
		}
		x.design.Routes[i][problem.Spare] = []int{mirror[k]}
	}
}

// place gives a demand without a working route one over the pairs, if they have room.
func (x *rounding) place(demand int, pairs []int32) {
	if x.design.Routes[demand][problem.Working] != nil {
		return
	}
	d := &x.Demands[demand]
	var route []int
	for _, pair := range pairs {
		at := slices.IndexFunc(x.opened[pair], func(k int) bool { return x.loads[k]+d.Bandwidth <= x.Capacity })
		if at < 0 {
			return
		}
		route = append(route, x.opened[pair][at])
	}
	for _, k := range route {
		x.loads[k] += d.Bandwidth
	}
	if d.A < d.B {
		slices.Reverse(route)
	}
	x.design.Routes[demand][problem.Working] = route
}
