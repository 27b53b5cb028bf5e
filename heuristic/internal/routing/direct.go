package routing

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// Direct is the cheapest route of one hop.
type Direct struct {
	// Lightpath is nil if a new one is the cheapest.
	Lightpath *plan.Lightpath
	// Price is infinite if there is no such route.
	Price float64
	// Saving estimates the price of the spare route that more hops would need.
	Saving float64
}

// Direct prices the routes of one hop. It ignores the request's limit.
func (f *Finder) Direct(r *Request) Direct {
	q := newQuery(f.plan, r)
	d, pl := r.LSP, f.plan
	best := Direct{Price: math.Inf(1)}
	if r.MayOpen {
		meanNoise := 1 + r.Style.Noise.Size/2
		best.Price = q.opening*(q.nominal.Fixed+q.span(d.A))*meanNoise +
			pl.StartPenalty(r.Role, d.A) + pl.EndPenalty(r.Role, d.A, d.B) + pl.ExitPenalty(d.A) + pl.ExitPenalty(d.B)
	}
	from, to := d.A, d.B
	if len(pl.Arcs(r.Role, to)) < len(pl.Arcs(r.Role, from)) {
		from, to = to, from
	}
	arcs, usable := q.arcs(from)
	for i := range usable.All {
		l := arcs[i].Lightpath
		if int(arcs[i].To) != to || !r.Obstacle.Allows(l, to) || (d.Timed && !d.Allowance(r.Role).Allows(l.Km, l.Detour)) {
			continue
		}
		arcCost := q.arcCost(&arcs[i])
		if arcCost < best.Price {
			best.Lightpath, best.Price = l, arcCost
		}
	}
	best.Price += q.transit
	q.nominal = pl.Nominal(plan.Spare)
	best.Saving = 2*q.transit + q.usage*(2*q.nominal.Fixed+q.span(d.A))
	return best
}
