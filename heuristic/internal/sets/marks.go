// Package sets holds the sets and counters of small integers that the search's inner loops use.
package sets

// Marks is a set that is emptied in constant time.
type Marks struct {
	stamp []uint32
	now   uint32
}

// NewMarks returns an empty set for the numbers below size.
func NewMarks(size int) Marks { return Marks{stamp: make([]uint32, size), now: 1} }

// Clear empties the set.
func (m *Marks) Clear() {
	m.now++
	if m.now == 0 {
		clear(m.stamp)
		m.now = 1
	}
}

// Add puts i in, and reports whether it is new.
func (m *Marks) Add(i int) bool {
	added := m.stamp[i] != m.now
	m.stamp[i] = m.now
	return added
}

// Has reports whether i is in the set.
func (m *Marks) Has(i int) bool { return m.stamp[i] == m.now }
