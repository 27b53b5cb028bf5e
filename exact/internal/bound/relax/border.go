package relax

// border tracks a sum over the node pairs with one end in a growing set.
type border struct {
	between []float64 // per pair of nodes
	at      []float64 // per node, in all
	inward  []float64 // per node, to the set
	total   float64
}

func newBorder(n int) *border {
	return &border{between: make([]float64, n*n), at: make([]float64, n), inward: make([]float64, n)}
}

func (b *border) add(u, v int, amount float64) {
	n := len(b.at)
	b.between[u*n+v] += amount
	b.between[v*n+u] += amount
	b.at[u] += amount
	b.at[v] += amount
}

func (b *border) restart() {
	clear(b.inward)
	b.total = 0
}

// with returns the sum if v joined the set.
func (b *border) with(v int) float64 { return b.total + b.at[v] - 2*b.inward[v] }

func (b *border) join(v int) {
	b.total = b.with(v)
	for u, amount := range b.between[v*len(b.at):][:len(b.at)] {
		b.inward[u] += amount
	}
}

// endingAt returns the part of the sum that has an end at u, if v joined the set. inside tells whether u would then be in it.
func (b *border) endingAt(u, v int, inside bool) float64 {
	inward := b.inward[u] + b.between[u*len(b.at)+v]
	if inside {
		return b.at[u] - inward
	}
	return inward
}
