package sets

import "math/bits"

// Bits is a set with one bit for each number that it could hold.
type Bits []uint64

// NewBits returns an empty set for the numbers below size.
func NewBits(size int) Bits { return make(Bits, max(len(Head{}), (size+63)/64)) }

// Has reports whether i is in the set.
func (s Bits) Has(i int) bool { return s[i>>6]>>(i&63)&1 == 1 }

// Add puts i in.
func (s Bits) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out.
func (s Bits) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Set puts i in, or takes it out.
func (s Bits) Set(i int, in bool) {
	var bit uint64
	if in {
		bit = 1
	}
	s[i>>6] = s[i>>6]&^(1<<(i&63)) | bit<<(i&63)
}

// Holding returns the set with room for i, as append would.
func (s Bits) Holding(i int) Bits {
	for len(s) <= i>>6 {
		s = append(s, 0)
	}
	return s
}

// All yields the numbers in the set, from the lowest.
func (s Bits) All(yield func(int) bool) {
	for index, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(index<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Join puts in all of another set.
func (s Bits) Join(other Sparse) {
	for _, w := range other {
		s[w.index] |= w.bits
	}
}

// Meets reports whether the sets have a number in common.
func (s Bits) Meets(other Sparse) bool {
	for _, w := range other {
		if s[w.index]&w.bits != 0 {
			return true
		}
	}
	return false
}

// Sparse is a Bits without its empty words. Cutting it to length 0 empties it.
type Sparse []word

type word struct {
	index int
	bits  uint64
}

// With returns the set with some numbers put in, as append would.
func (s Sparse) With(numbers []int) Sparse {
	for _, i := range numbers {
		at := len(s) - 1
		for at >= 0 && s[at].index != i>>6 {
			at--
		}
		if at < 0 {
			at = len(s)
			s = append(s, word{index: i >> 6})
		}
		s[at].bits |= 1 << (i & 63)
	}
	return s
}

// Head is the part of a set below HeadSize. It needs no pointer to be followed, and no loop.
type Head [HeadSize / 64]uint64

// HeadSize makes an arc fill one line of the cache.
const HeadSize = 256

// Head returns that of the set.
func (s Sparse) Head() (h Head) {
	for _, w := range s {
		if w.index < len(h) {
			h[w.index] = w.bits
		}
	}
	return h
}

// Head returns that of the set, which must have room for it. It follows the set as that changes.
func (s Bits) Head() *Head { return (*Head)(s) }

// Meets reports whether two heads have a number in common.
func (h *Head) Meets(other *Head) bool {
	return h[0]&other[0]|h[1]&other[1]|h[2]&other[2]|h[3]&other[3] != 0
}
