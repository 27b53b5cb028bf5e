package relax

import (
	"slices"

	"github.com/otnplan/otnplan/internal/problem"
)

// addSpanningRow is for light traffic between most routers, where direct LSPs need no protection route. The relaxation
// would make a little of each LSP direct, and save as much of a spare tree. A plan saves a spare lightpath only if that splits the layer.
//
// Take n routers, each with more than n/2 partners among them. All LSPs between two parts of the spare layer are direct. So in every part but the
// largest, the sum over its routers of (working lightpaths - 1) / (partners - 1) is at least 1. The spare lightpaths are at least n less the parts.
func (r *Relaxation) addSpanningRow() {
	if !r.exempts || r.volume > float64(r.Nodes())*r.sizes[0] {
		return
	}
	partners := r.core()
	need := -1.0
	weights := make([]float64, r.Nodes())
	for v, count := range partners {
		if count > 0 {
			weights[v] = 1 / float64(count-1)
			need += 1 + weights[v]
		}
	}
	if need < 0 {
		return
	}
	c := &cut{limit: 1e-9 - need}
	for e, pair := range r.pairs {
		weight := 1.0
		if pair.Role == problem.Working {
			weight = (weights[pair.A] + weights[pair.B]) * (1 + 1e-6) // rounded up, which is the weaker side
		}
		c.counts = append(c.counts, countTerm{Tally(e), float32(-weight)})
	}
	r.rows = append(r.rows, row{cut: c, lasting: true})
}

// core drops the routers with the fewest partners, until each has protected LSPs to more than half of them. It returns their numbers of partners.
func (w *network) core() (partners []int) {
	neighbours := make([][]int, w.Nodes())
	for _, c := range w.commodities {
		if c.protected && !slices.Contains(neighbours[c.a], c.b) {
			neighbours[c.a], neighbours[c.b] = append(neighbours[c.a], c.b), append(neighbours[c.b], c.a)
		}
	}
	partners = make([]int, w.Nodes())
	for {
		loneliest, routers := -1, 0
		for v, list := range neighbours {
			partners[v] = len(list)
			if len(list) > 0 && (loneliest < 0 || len(list) < len(neighbours[loneliest])) {
				loneliest = v
			}
			routers += min(1, len(list))
		}
		if routers == 0 || 2*partners[loneliest] > routers {
			return partners
		}
		for _, v := range neighbours[loneliest] {
			neighbours[v] = slices.DeleteFunc(neighbours[v], func(u int) bool { return u == loneliest })
		}
		neighbours[loneliest] = nil
	}
}
