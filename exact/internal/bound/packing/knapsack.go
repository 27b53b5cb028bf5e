package packing

import "slices"

// MaxCapacity is the finest grid that Weights takes.
const MaxCapacity = 63

// knapsack fills one lightpath by dynamic programming.
type knapsack struct {
	// heaviest holds, for each residual capacity, the most weight that fits.
	heaviest []float64
	offers   []offer
}

// offer is one LSP that the knapsack has been offered, with the residual capacities at which it was taken.
type offer struct {
	item      int
	residuals uint64
}

func newKnapsack(capacity int) *knapsack { return &knapsack{heaviest: make([]float64, capacity+1)} }

func (s *knapsack) capacity() int { return len(s.heaviest) - 1 }

// copies returns how many LSPs of an item one lightpath can hold.
func (s *knapsack) copies(item Item) int { return min(item.Count, s.capacity()/item.Size) }

// fill starts afresh, and returns the most weight that fits.
func (s *knapsack) fill(items []Item, weights []float64) float64 {
	clear(s.heaviest)
	s.offers = s.offers[:0]
	for i, item := range items {
		s.add(i, item, weights[i])
	}
	return s.heaviest[s.capacity()]
}

func (s *knapsack) add(number int, item Item, weight float64) {
	if weight <= 0 {
		return
	}
	for range s.copies(item) {
		o := offer{item: number}
		for residual := s.capacity(); residual >= item.Size; residual-- {
			with := s.heaviest[residual-item.Size] + weight
			if with > s.heaviest[residual] {
				s.heaviest[residual] = with
				o.residuals |= 1 << residual
			}
		}
		s.offers = append(s.offers, o)
	}
}

// read sets how many LSPs of each item the heaviest filling takes.
func (s *knapsack) read(items []Item, taken []float64) {
	clear(taken)
	residual := s.capacity()
	for _, o := range slices.Backward(s.offers) {
		if o.residuals>>residual&1 == 1 {
			taken[o.item]++
			residual -= items[o.item].Size
		}
	}
}

// lift returns the most that a further item may weigh while no filling weighs more than 1.
func (s *knapsack) lift(item Item) float64 {
	weight := 1.0
	for n := 1; n <= s.copies(item); n++ {
		weight = min(weight, (1-s.heaviest[s.capacity()-n*item.Size])/float64(n))
	}
	return max(0, weight)
}
