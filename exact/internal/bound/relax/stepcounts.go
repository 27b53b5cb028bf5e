package relax

func (s *Solver) stepCapacities(load []float32) {
	clear(s.counted[:len(s.pairs)])
	clear(s.loaded)
	ofModules := s.counted[len(s.pairs):]
	for c := range s.classes {
		class, capacity := &s.classes[c], float32(0)
		for m := class.modules.first; m < class.modules.end; m++ {
			ofModules[m] = s.supplies[m].ahead
			capacity += float32(s.modules[m].capacity) * ofModules[m]
		}
		least := float32(s.lengthCredit(s.pairs[class.pair].classes.first)) // so that no ride costs less than 0
		s.capacityPrices[c] = least + positive(s.capacityPrices[c]-least+s.priceStep[c]*(load[c]-capacity))
		s.counted[class.pair] += s.ahead[c]
		s.loaded[class.pair] += load[c]
	}
}

func (s *Solver) stepRows(activity []float32) {
	for i := range s.rows {
		r := &s.rows[i]
		violation := activity[i] - float32(r.limit)
		for _, t := range r.counts {
			violation += t.coefficient * s.counted[t.tally]
		}
		for _, pair := range r.loads {
			violation += s.loaded[pair]
		}
		r.violation, r.price = violation, positive(r.price+r.step*violation)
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
			s.countPrice[t.tally] += t.coefficient * r.price
		}
		for _, pair := range r.loads {
			s.loadPrice[pair] += r.price
		}
	}
}

// stepCounts moves the lightpaths. paid is what the rides of each class pay for being at most its count.
func (s *Solver) stepCounts(paid []float32) {
	const never = -1e9 // a target that no shift makes positive
	ofModules := s.countPrice[len(s.pairs):]
	for e := range s.pairs {
		pair, limits, total := &s.pairs[e], s.counts[e], float32(0)
		s.targets = s.targets[:0]
		for c := pair.classes.first; c < pair.classes.end; c++ {
			for m := s.classes[c].modules.first; m < s.classes[c].modules.end; m++ {
				module, x := &s.modules[m], &s.supplies[m]
				earned := float32(module.capacity)*s.capacityPrices[c] + paid[c]
				target := x.lightpaths - s.countStep[e]*(float32(module.price)+s.countPrice[e]+ofModules[m]-earned)
				if module.fixed || x.closed {
					target, limits = never, count{limits.lower - x.lightpaths, limits.upper - x.lightpaths}
				}
				s.targets = append(s.targets, target)
				total += positive(target)
			}
		}
		shift := float32(0)
		if total < limits.lower || total > limits.upper {
			shift = project(s.targets, min(max(total, limits.lower), limits.upper), 0)
		}
		for i, target := range s.targets {
			if target != never {
				x, lightpaths := &s.supplies[int(pair.modules.first)+i], positive(target+shift)
				x.ahead, x.lightpaths = 2*lightpaths-x.lightpaths, lightpaths
			}
		}
	}
	s.publish()
}

// publish gives the commodities what they need to know of the classes.
func (s *Solver) publish() {
	for c := range s.classes {
		class, ahead := &s.classes[c], float32(0)
		for _, x := range s.supplies[class.modules.first:class.modules.end] {
			ahead += x.ahead
		}
		s.ahead[c], s.unitCost[c] = ahead, float32(s.transit)+s.capacityPrices[c]+s.loadPrice[class.pair]
	}
}
