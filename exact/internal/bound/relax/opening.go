package relax

import (
	"context"
	"math"

	"github.com/otnplan/otnplan/internal/problem"
)

// opening is a dual solution in which only direct rides have a price. It needs no routes, so it serves networks that are too large for a round.
type opening struct {
	*Relaxation
	dual dualSolution
}

// Open proves a bound from the prices of lightpaths alone. The traffic between a lightpath's own ends
// pays for it what that saves on a second hop, up to a share of its price. Its capacity is charged with the rest.
// It comes before any Solver, and its work grows with the cube of the nodes.
func (r *Relaxation) Open(ctx context.Context) {
	o := opening{Relaxation: r.Clone(), dual: newDualSolution(r.network)}
	if !o.dual.derive(ctx, o.Relaxation) {
		return
	}
	for _, share := range []float64{0.1, 0.2, 0.35, 0.55} {
		o.priceRides(share)
		if !o.dual.derive(ctx, o.Relaxation) {
			return
		}
		total := 0.0
		for k := range o.commodities {
			total += o.cheapest(k)
		}
		proved := r.prove(&o.dual, total)
		if proved <= r.bound*(1+1e-3) {
			r.bound = max(r.bound, proved)
			return
		}
		r.bound = proved
	}
}

// direct returns a commodity's own classes.
func (o *opening) direct(c *commodity, role problem.Role) span {
	return o.pairs[o.pairOf(role, c.a, c.b)].classes
}

// unitCost leaves out the wavelengths where the tables of distances do.
func (o *opening) unitCost(role problem.Role, class int32) float64 {
	if o.lengths {
		return o.dual.unitCost[role][class] - o.perHop*float64(o.classes[class].hops)
	}
	return o.dual.unitCost[role][class]
}

func (o *opening) indirect(c *commodity, role problem.Role) float64 {
	return o.dual.indirect[role][c.a*o.Nodes()+c.b]
}

// priceRides sets each direct ride's price to what it saves at the present distances.
func (o *opening) priceRides(share float64) {
	asked := make([]float64, len(o.classes))
	for k := range o.commodities {
		c, x := &o.commodities[k], &o.routings[k]
		x.rides = x.rides[:0]
		for role := range problem.Role(min(c.routes, len(o.layers))) {
			escape := o.indirect(c, role)
			if c.exempts && role == problem.Working {
				escape += o.indirect(c, problem.Spare) - o.transit
			}
			for class := range o.direct(c, role).all {
				saving := c.volume * min(escape-o.unitCost(role, class), math.MaxInt32)
				if saving > 0 {
					x.rides = append(x.rides, ride{class: class, price: float32(saving / c.weight)})
					asked[class] += saving * c.perLightpath
				}
			}
		}
	}
	for k := range o.routings {
		for i, x := range o.routings[k].rides {
			most := share * o.modules[o.classes[x.class].modules.end-1].price
			o.routings[k].rides[i].price *= float32(min(1, most/asked[x.class]))
		}
	}
}

// cheapest returns what a commodity adds to the bound.
func (o *opening) cheapest(k int) float64 {
	c, total, exempt := &o.commodities[k], 0.0, math.Inf(1)
	for role := range problem.Role(c.routes) {
		direct := math.Inf(1)
		for class := range o.direct(c, role).all {
			cost := c.volume * o.unitCost(role, class)
			for _, x := range o.routings[k].rides {
				if x.class == class {
					cost += c.weight * float64(x.price) * o.dual.rideScale[class]
				}
			}
			direct = min(direct, cost)
		}
		if c.exempts && role == problem.Working {
			exempt, direct = direct-c.volume*o.transit, math.Inf(1)
		}
		total += min(direct, c.volume*o.indirect(c, role)) - c.volume*o.transit
	}
	if o.lengths {
		total += c.volume * o.perHop * max(c.length, float64(o.Hops(c.a)[c.b]))
	}
	return min(total, exempt)
}
