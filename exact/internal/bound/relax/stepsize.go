package relax

import (
	"math"
	"math/bits"
)

// setSteps gives each count and each multiplier a step that is inverse to the
// sum of its coefficients: the diagonal preconditioning of Pock and Chambolle (2011).
// The stride lengthens the primal steps and shortens the dual ones.
func (s *Solver) setSteps() {
	s.each((*worker).setRideSteps)
	sum := s.sumClasses()
	for e, pair := range s.pairs {
		weight := float32(1)
		for c := range pair.classes.all {
			capacities := float32(0)
			for m := range s.classes[c].modules.all {
				capacities += float32(s.modules[m].capacity)
				weight = max(weight, float32(s.modules[m].capacity)+sum.paid[c])
			}
			s.priceStep[c] = capacityStep / (s.stride * (max(capacities, 0.01) + sum.load[c]))
		}
		s.countStep[e] = s.damping * s.stride / weight
	}
	s.setRowSteps()
	s.spreadRowPrices()
	s.publish()
}

// setRideSteps also sums, per class, the coefficients of its capacity row in load, and those of its count in paid.
func (w *worker) setRideSteps() {
	clear(w.load)
	clear(w.paid)
	for k := w.from; k < w.to; k++ {
		c, x := &w.commodities[k], &w.routings[k]
		w.flow = resize(w.flow, len(x.rides))
		routesOn := w.flow
		clear(routesOn)
		var routesThrough [64]float32
		hops := x.hops
		for _, routes := range x.routes {
			for _, l := range routes {
				part := float32(idleRoute)
				if l.share > 0 {
					part = 1
				}
				for _, i := range hops[:l.hops] {
					routesOn[i] += part * max(1, float32(l.hops)/2)
				}
				hops = hops[l.hops:]
				for pays := l.pays; pays != 0; pays &= pays - 1 {
					routesThrough[bits.TrailingZeros64(pays)] += part * float32(bits.OnesCount64(l.pays))
				}
			}
		}
		for i := range x.rides {
			r := &x.rides[i]
			r.step = 1 / (w.stride * (1 + routesOn[i]))
			w.load[r.class] += float32(c.volume) * routesOn[i]
			w.paid[r.class] += float32(c.weight*c.perLightpath) * min(1, routesOn[i]+idleRoute)
		}
		for i := range x.nodePrices {
			x.nodePrices[i].step = nodePriceStep / (w.stride * (1 + routesThrough[i]))
		}
	}
}

// setRowSteps shortens each row's step by how much it overlaps with the others.
func (s *Solver) setRowSteps() {
	// crowd sums, per column, the entries of the rows when each is scaled to length 1.
	s.crowd = resize(s.crowd, 2*len(s.pairs))
	clear(s.crowd)
	s.setMobilities()
	for i := range s.rows {
		r := &s.rows[i]
		r.step = s.stride / 64
		s.entries(r, func(_ int, size float32) { r.step += size * size })
		r.step = 1 / sqrt(r.step)
		part := r.step
		if r.idle > 0 {
			part *= idleRow
		}
		s.entries(r, func(column int, size float32) { s.crowd[column] += part * size })
	}
	for i := range s.rows {
		r := &s.rows[i]
		overlap := float32(0)
		s.entries(r, func(column int, size float32) { overlap += size * s.crowd[column] })
		overlap = max(1, overlap*r.step)
		r.step *= rowStep * r.step / overlap
	}
}

func (s *Solver) setMobilities() {
	clear(s.mobility)
	for e, pair := range s.pairs {
		moving := float32(0)
		for m := range pair.modules.all {
			switch x := s.supplies[m]; {
			case x.closed || s.modules[m].fixed:
			case x.lightpaths > 0:
				moving++
				s.mobility[s.tallyOf(m)] = sqrt(s.countStep[e])
			default: // a count that is 0 is likely to stay so
				s.mobility[s.tallyOf(m)] = sqrt(s.countStep[e] * idleCount / float32(pair.modules.end-pair.modules.first))
			}
		}
		if s.counts[e].lower < s.counts[e].upper {
			s.mobility[e] = sqrt(s.countStep[e] * max(moving, idleCount))
		}
	}
}

// entries yields the sizes of a row's entries, scaled by the steps of their columns.
// The lightpaths of one pair count as one column. So do its flows, which are numbered after those.
func (s *Solver) entries(r *row, yield func(column int, size float32)) {
	ofPair := float32(0)
	for i, t := range r.counts {
		size, pair := t.coefficient*s.mobility[t.tally], s.pairIn(t.tally)
		ofPair += size * size
		if i+1 == len(r.counts) || s.pairIn(r.counts[i+1].tally) != pair {
			yield(int(pair), sqrt(ofPair))
			ofPair = 0
		}
	}
	for _, pair := range r.loads {
		yield(len(s.pairs)+int(pair), sqrt(s.stride*routeStep))
	}
	squares := 0.0
	for i, t := range r.flows {
		squares += t.coefficient * t.coefficient / s.commodities[t.commodity].weight
		if i+1 == len(r.flows) || r.flows[i+1].pair != t.pair {
			yield(len(s.pairs)+int(t.pair), sqrt(float32(squares*routeStep)*s.stride))
			squares = 0
		}
	}
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
