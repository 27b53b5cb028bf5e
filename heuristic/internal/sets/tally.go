package sets

// Tally maps small integers to sums. It begins as an open-addressed table, so that its size follows
// its content and not the network's. Once that would save nothing, each key gets a place of its own.
type Tally struct {
	sums []int64
	// keys holds, beside each sum, its key plus one, or 0 if it is free. It is nil once keys are places.
	keys []int32
	used int
	// size is above every key.
	size int
	// peak is the largest sum, unless it is stale.
	peak  int64
	stale bool
}

// NewTally returns one for the keys below a number.
func NewTally(keys int) Tally {
	return Tally{size: keys, keys: make([]int32, 1), sums: make([]int64, 1)}
}

func (t *Tally) direct() bool { return t.keys == nil }

// place returns where a key's sum is, or would be.
func (t *Tally) place(key int) int {
	if t.direct() {
		return key
	}
	mask := len(t.keys) - 1
	i := key & mask
	for t.keys[i] != 0 && int(t.keys[i]) != key+1 {
		i = (i + 1) & mask
	}
	return i
}

// Get returns a key's sum.
func (t *Tally) Get(key int) int64 { return t.sums[t.place(key)] }

// Most returns the largest sum of some keys, or 0.
func (t *Tally) Most(keys []int) (most int64) {
	if t.direct() {
		sums := t.sums
		for _, key := range keys {
			most = max(most, sums[key])
		}
		return most
	}
	for _, key := range keys {
		most = max(most, t.Get(key))
	}
	return most
}

// Add adds to a key's sum, and returns the new one.
func (t *Tally) Add(key int, delta int64) int64 {
	if !t.direct() && 4*(t.used+1) > 3*len(t.keys) {
		t.grow()
	}
	i := t.place(key)
	if !t.direct() && t.keys[i] == 0 {
		t.keys[i] = int32(key + 1)
		t.used++
	}
	t.note(t.sums[i], delta)
	t.sums[i] += delta
	return t.sums[i]
}

// AddAll adds to the sums of some keys.
func (t *Tally) AddAll(keys []int, delta int64) {
	if !t.direct() {
		for _, key := range keys {
			t.Add(key, delta)
		}
		return
	}
	sums, most := t.sums, int64(0)
	for _, key := range keys {
		most = max(most, sums[key])
		sums[key] += delta
	}
	if len(keys) > 0 {
		t.note(most, delta)
	}
}

// note keeps the peak as a sum changes. A stale peak is still above every sum.
func (t *Tally) note(before, delta int64) {
	switch {
	case before+delta >= t.peak:
		t.peak, t.stale = before+delta, false
	case before == t.peak:
		t.stale = true
	}
}

func (t *Tally) grow() {
	const least, alwaysDirect = 64, 512
	keys, sums, places := t.keys, t.sums, max(least, 4*len(t.keys))
	if t.size <= max(alwaysDirect, 2*places) {
		t.keys, t.sums = nil, make([]int64, t.size)
	} else {
		t.keys, t.sums = make([]int32, places), make([]int64, places)
	}
	for i, key := range keys {
		if key == 0 {
			continue
		}
		place := t.place(int(key) - 1)
		t.sums[place] = sums[i]
		if !t.direct() {
			t.keys[place] = key
		}
	}
}

// Peak returns the largest sum, or 0.
func (t *Tally) Peak() int64 {
	if t.stale {
		t.peak, t.stale = largest(t.sums), false
	}
	return t.peak
}

// largest keeps four maxima, which a processor works out side by side.
func largest(sums []int64) int64 {
	var a, b, c, d int64
	for ; len(sums) >= 4; sums = sums[4:] {
		a, b, c, d = max(a, sums[0]), max(b, sums[1]), max(c, sums[2]), max(d, sums[3])
	}
	for _, sum := range sums {
		a = max(a, sum)
	}
	return max(a, b, c, d)
}

// All yields the keys whose sums are not 0.
func (t *Tally) All(yield func(key int, sum int64) bool) {
	for i, sum := range t.sums {
		key := i
		if !t.direct() {
			key = int(t.keys[i]) - 1
		}
		if sum != 0 && !yield(key, sum) {
			return
		}
	}
}

// Forget frees the places of a tally whose sums are all 0.
func (t *Tally) Forget() {
	clear(t.keys)
	t.used = 0
}
