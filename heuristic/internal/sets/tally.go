package sets

// Tally maps small integers to sums. It is an open-addressed table hashed by
// the key's low bits, so its size follows its content, not the network's.
type Tally struct {
	cells []cell
	used  int
	// peak is at least the largest sum, and equals that of the key peakAt unless that has fallen.
	peak   int64
	peakAt int
}

type cell struct {
	key int // the key plus one; 0 marks a free cell
	sum int64
}

func (t *Tally) find(key int) *cell {
	mask := len(t.cells) - 1
	for i := key & mask; ; i = (i + 1) & mask {
		c := &t.cells[i]
		if c.key == key+1 || c.key == 0 {
			return c
		}
	}
}

// Get returns a key's sum.
func (t *Tally) Get(key int) int64 {
	if t.used == 0 {
		return 0
	}
	return t.find(key).sum
}

// Most returns the largest sum of some keys, or 0.
func (t *Tally) Most(keys []int) (most int64) {
	for _, key := range keys {
		most = max(most, t.Get(key))
	}
	return most
}

// Add adds to a key's sum, and returns the new one.
func (t *Tally) Add(key int, delta int64) int64 {
	if 2*t.used >= len(t.cells) {
		t.grow()
	}
	c := t.find(key)
	if c.key == 0 {
		c.key = key + 1
		t.used++
	}
	c.sum += delta
	if c.sum > t.peak {
		t.peak, t.peakAt = c.sum, key
	}
	return c.sum
}

func (t *Tally) grow() {
	old := t.cells
	t.cells = make([]cell, max(16, 2*len(old)))
	for _, c := range old {
		if c.key != 0 {
			*t.find(c.key - 1) = c
		}
	}
}

// Peak returns the largest sum, or 0.
func (t *Tally) Peak() int64 {
	if t.Get(t.peakAt) != t.peak {
		t.peak = 0
		for _, c := range t.cells {
			if c.sum > t.peak {
				t.peak, t.peakAt = c.sum, c.key-1
			}
		}
	}
	return t.peak
}

// All yields the keys whose sums are not 0.
func (t *Tally) All(yield func(key int, sum int64) bool) {
	for _, c := range t.cells {
		if c.sum != 0 && !yield(c.key-1, c.sum) {
			return
		}
	}
}

// Reset sets every sum to 0.
func (t *Tally) Reset() {
	if t.used > 0 {
		clear(t.cells)
		t.used, t.peak = 0, 0
	}
}

// Counts is a tally of counts that knows its largest.
type Counts struct {
	tally Tally
	above []int32 // above[n] is the number of keys with a count above n
	peak  int
}

// Get returns a key's count.
func (c *Counts) Get(key int) int { return int(c.tally.Get(key)) }

// Peak returns the largest count.
func (c *Counts) Peak() int { return c.peak }

// Step adds 1 or -1 to a key's count.
func (c *Counts) Step(key, delta int) {
	count := int(c.tally.Add(key, int64(delta)))
	if delta > 0 {
		if count > len(c.above) {
			c.above = append(c.above, 0)
		}
		c.above[count-1]++
		c.peak = max(c.peak, count)
		return
	}
	c.above[count]--
	if c.above[count] == 0 {
		c.peak = count
	}
}
