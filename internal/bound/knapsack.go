package bound

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// offer is what a commodity's LSPs would each pay to ride between two routers.
type offer struct {
	commodity    int
	gain         float64
	size         load.Units
	count, taken float64
}

// knapsack bounds from above what parallel lightpaths can earn.
type knapsack struct {
	capacity, grain load.Units
	most            int // lightpaths; 0 is no limit
	offers          []offer
	value           []float64
	chosen          []uint64
	items           []int
}

// solve returns the most that the offers pay above the price of the lightpaths
// that they fill, and sets what is taken of each. With elastic, one holds all.
func (s *knapsack) solve(price float64, elastic bool) float64 {
	if elastic {
		return s.fill(1e18, true) - price
	}
	slices.SortFunc(s.offers, func(x, y offer) int { return cmp.Compare(y.gain*float64(x.size), x.gain*float64(y.size)) })
	// With LSPs split at will, each further lightpath earns less than the last.
	best, lightpaths := 0.0, 0
	for n, last := 1, 0.0; s.most == 0 || n <= s.most; n++ {
		profit := s.fill(float64(n), false) - float64(n)*price
		if n > 1 && profit > best {
			best, lightpaths = profit, n
		}
		if profit <= last {
			if n == 1 {
				return 0
			}
			break
		}
		last = profit
	}
	// One lightpath is the usual case, and is packed exactly where that is cheap.
	exactly := s.capacity/s.grain < 64
	var single float64
	if exactly {
		single = s.pack() - price
	} else {
		single = s.fill(1, false) - price
	}
	switch {
	case single <= best:
		s.fill(float64(lightpaths), true)
		return best
	case exactly:
		s.unpack()
	default:
		s.fill(1, true)
	}
	return single
}

// fill takes offers in their order, the last one in part, and returns what they pay.
func (s *knapsack) fill(lightpaths float64, record bool) float64 {
	room, total := lightpaths*float64(s.capacity), 0.0
	for i := 0; i < len(s.offers) && room > 0; i++ {
		o := &s.offers[i]
		taken := min(o.count, room/float64(o.size))
		if room, total = room-taken*float64(o.size), total+taken*o.gain; record {
			o.taken = taken
		}
	}
	return total
}

// pack fills one lightpath by dynamic programming over its grains.
func (s *knapsack) pack() float64 {
	room := int(s.capacity / s.grain)
	s.value, s.chosen, s.items = append(s.value[:0], make([]float64, room+1)...), s.chosen[:0], s.items[:0]
	var seen [64]int // of one size, only the best few can be in it
	for i, o := range s.offers {
		size := int(o.size / s.grain)
		for n := 0.0; n < o.count && seen[size] < room/size; n++ {
			seen[size]++
			var chosen uint64
			for used := room; used >= size; used-- {
				if with := s.value[used-size] + o.gain; with > s.value[used] {
					s.value[used], chosen = with, chosen|1<<used
				}
			}
			s.chosen, s.items = append(s.chosen, chosen), append(s.items, i)
		}
	}
	return s.value[room]
}

func (s *knapsack) unpack() {
	room := s.capacity / s.grain
	for n, i := range slices.Backward(s.items) {
		if s.chosen[n]>>room&1 == 1 {
			s.offers[i].taken++
			room -= s.offers[i].size / s.grain
		}
	}
}
