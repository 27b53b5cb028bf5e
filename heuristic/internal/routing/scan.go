package routing

import "github.com/otnplan/otnplan/heuristic/internal/plan"

// lead is a lightpath that a search has seen from a router, but not yet looked into.
type lead struct {
	arc  *plan.Arc
	from int
	cost float64 // of the way to it
}

// scan goes through the lightpaths at u. Where it takes long to tell whether one may be used, that
// is left until the search would go on from its end. Most leads never come up.
func (f *Finder) scan(q *query, u int, cost float64) {
	arcs, usable := q.arcs(u)
	q.seen += len(arcs)
	f.arcsSeen += len(arcs) / 2
	anyResidual, barred := q.MayEject || q.shared, q.Obstacle.Head()
	lazy := q.shared || !q.Obstacle.ByHead()
	for i := range usable.All {
		a := &arcs[i]
		if (a.Residual < q.LSP.Bandwidth && !anyResidual) || barred.Meets(&a.Footprint) {
			continue
		}
		v, least := int(a.To), cost+q.usage*float64(a.Price)
		if least >= q.Limit || f.betters(v, least) {
			continue
		}
		rest := q.remaining(v)
		switch {
		case least+rest >= q.Limit:
		case lazy && v != q.LSP.B:
			f.queue.Push(least+rest, len(f.labels)+len(f.leads))
			f.leads = append(f.leads, lead{a, u, cost})
		default:
			f.follow(q, lead{a, u, cost})
		}
	}
}

// betters reports whether a router has been left, or has a way of at most some cost.
func (f *Finder) betters(v int, cost float64) bool {
	l := &f.labels[v]
	return l.round == f.round && (l.closed || l.cost <= cost)
}

// follow takes a lightpath, if that is allowed and leads somewhere cheaply.
func (f *Finder) follow(q *query, x lead) {
	v := int(x.arc.To)
	if f.betters(v, x.cost+q.usage*float64(x.arc.Price)) || !q.Obstacle.AllowsArc(x.arc) {
		return
	}
	cost, rest := x.cost+q.arcCost(x.arc), q.remaining(v)
	if cost+rest < q.Limit && !f.betters(v, cost) {
		f.arrive(q, v, label{cost: cost, from: int32(x.from), lightpath: x.arc.Lightpath}, rest)
	}
}
