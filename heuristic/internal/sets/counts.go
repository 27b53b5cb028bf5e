package sets

// Counts is a tally of counts that knows its largest.
type Counts struct {
	tally Tally
	above []int32 // above[n] is the number of keys with a count above n
	peak  int
}

// NewCounts returns one for the keys below a number.
func NewCounts(keys int) Counts { return Counts{tally: NewTally(keys)} }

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
