package relax

func (s *Solver) stepCapacities(load []float32) {
	for e, pair := range s.pairs {
		counted, loaded := float32(0), float32(0)
		least := float32(s.lengthCredit(pair.first)) // so that no ride costs less than 0
		for c := pair.first; c < pair.end; c++ {
			x := &s.supplies[c]
			x.price = least + positive(x.price-least+s.priceStep[c]*(load[c]-x.ahead))
			counted += x.ahead
			loaded += load[c]
		}
		s.counted[e], s.loaded[e] = counted, loaded
	}
}

func (s *Solver) stepRows(activity []float32) {
	for i := range s.rows {
		r := &s.rows[i]
		r.violation = activity[i] - float32(r.limit)
		for _, t := range r.counts {
			r.violation += t.coefficient * s.counted[t.pair]
		}
		for _, pair := range r.loads {
			r.violation += s.loaded[pair]
		}
		r.price = positive(r.price + r.step*r.violation)
	}
	s.spreadRowPrices()
}

func (s *Solver) spreadRowPrices() {
	clear(s.countPrice)
	clear(s.loadPrice)
	s.rowPrice = resize(s.rowPrice, len(s.rows))
	for i := range s.rows {
		r := &s.rows[i]
		s.rowPrice[i] = r.price
		if r.price == 0 {
			continue
		}
		for _, t := range r.counts {
			s.countPrice[t.pair] += t.coefficient * r.price
		}
		for _, pair := range r.loads {
			s.loadPrice[pair] += r.price
		}
	}
}

// stepCounts moves the lightpaths. paid is what the rides of each class pay for being at most its count.
func (s *Solver) stepCounts(paid []float32) {
	for e, pair := range s.pairs {
		supplies, limits := s.supplies[pair.first:pair.end], s.counts[e]
		s.targets = resize(s.targets, len(supplies))
		total := float32(0)
		for i, x := range supplies {
			c := int(pair.first) + i
			reduced := float32(s.classes[c].price) + s.countPrice[e] - x.price - paid[c]
			s.targets[i] = x.lightpaths - s.countStep[e]*reduced
			total += positive(s.targets[i])
		}
		shift := float32(0)
		if total < limits.lower || total > limits.upper {
			shift = project(s.targets, min(max(total, limits.lower), limits.upper), 0)
		}
		for i := range supplies {
			x := &supplies[i]
			lightpaths := positive(s.targets[i] + shift)
			x.ahead, x.lightpaths = 2*lightpaths-x.lightpaths, lightpaths
		}
		s.publish(e)
	}
}

// publish gives the commodities what they need to know of a pair's classes.
func (s *Solver) publish(pair int) {
	for c := s.pairs[pair].first; c < s.pairs[pair].end; c++ {
		s.ahead[c] = s.supplies[c].ahead
		s.unitCost[c] = float32(s.transit+s.classes[c].perLoad) + s.supplies[c].price + s.loadPrice[pair]
	}
}
