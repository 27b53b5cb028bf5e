package heuristic

// marks is a set of small integers that is emptied in constant time.
type marks struct {
	stamp []uint32
	now   uint32
}

func newMarks(size int) marks { return marks{stamp: make([]uint32, size), now: 1} }

func (m *marks) clear() {
	if m.now++; m.now == 0 {
		clear(m.stamp)
		m.now = 1
	}
}

func (m *marks) add(i int)      { m.stamp[i] = m.now }
func (m *marks) remove(i int)   { m.stamp[i] = 0 }
func (m *marks) has(i int) bool { return m.stamp[i] == m.now }

func (m *marks) hasAny(list []int) bool {
	for _, i := range list {
		if m.stamp[i] == m.now {
			return true
		}
	}
	return false
}

// tally maps small integers to sums. It is an open-addressed table hashed by
// the key's low bits, so its size follows its content, not the network's.
type tally struct {
	cells []tallyCell
	used  int
}

type tallyCell struct {
	key int // the key plus one; 0 marks a free cell
	sum int64
}

func (t *tally) find(key int) *tallyCell {
	mask := len(t.cells) - 1
	for i := key & mask; ; i = (i + 1) & mask {
		if c := &t.cells[i]; c.key == key+1 || c.key == 0 {
			return c
		}
	}
}

func (t *tally) get(key int) int64 {
	if t.used == 0 {
		return 0
	}
	return t.find(key).sum
}

// add returns the new sum.
func (t *tally) add(key int, delta int64) int64 {
	if 2*t.used >= len(t.cells) {
		t.grow()
	}
	c := t.find(key)
	if c.key == 0 {
		c.key = key + 1
		t.used++
	}
	c.sum += delta
	return c.sum
}

func (t *tally) grow() {
	old := t.cells
	t.cells = make([]tallyCell, max(16, 2*len(old)))
	for _, c := range old {
		if c.key != 0 {
			*t.find(c.key - 1) = c
		}
	}
}

func (t *tally) reset() {
	if t.used > 0 {
		clear(t.cells)
		t.used = 0
	}
}

// peakTally is a tally of counts that knows its largest.
type peakTally struct {
	tally
	atLeast []int32 // atLeast[n] is the number of keys with a count above n
	peak    int
}

// step adds 1 or -1.
func (t *peakTally) step(key, delta int) {
	count := int(t.add(key, int64(delta)))
	if delta > 0 {
		if count > len(t.atLeast) {
			t.atLeast = append(t.atLeast, 0)
		}
		t.atLeast[count-1]++
		t.peak = max(t.peak, count)
		return
	}
	if t.atLeast[count]--; t.atLeast[count] == 0 {
		t.peak = count
	}
}
