// Package heap is the priority queue of the route searches.
package heap

// Min is a binary heap of search states, lowest key first. Cutting it to length 0 empties it.
type Min []entry

type entry struct {
	key   float64
	state int
}

// Push adds a state.
func (q *Min) Push(key float64, state int) {
	h := append(*q, entry{})
	i := len(h) - 1
	for ; i > 0 && h[(i-1)/2].key > key; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = entry{key, state}
	*q = h
}

// Pop removes the state with the lowest key.
func (q *Min) Pop() (key float64, state int) {
	h := *q
	top, last := h[0], h[len(h)-1]
	h = h[:len(h)-1]
	*q = h
	if len(h) == 0 {
		return top.key, top.state
	}
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].key < h[child].key {
			child++
		}
		if h[child].key >= last.key {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = last
	return top.key, top.state
}
