// Package rota gives each kind of move its share of the work.
//
// Kinds differ a hundredfold in what one try takes, and by how much depends on the network. Shares of the tries would suit only one.
package rota

// Work measures effort without a clock, so that a run can be repeated. Its unit is one arc that a route search looks at.
type Work int

// PerMove is about what a move of branch exchange takes on a small network. Budgets count such moves.
const PerMove Work = 256

// Rota holds how far each kind has got. The one that is furthest behind is next.
type Rota []turn

type turn struct{ done, perWork float64 }

// New returns one for kinds with some weights. A kind without weight gets no turn, and some kind must have weight.
func New(weights ...float64) Rota {
	r := make(Rota, len(weights))
	for k, weight := range weights {
		r[k] = turn{done: 1 / weight, perWork: 1 / weight}
	}
	return r
}

// Next returns the kind whose turn it is.
func (r Rota) Next() (next int) {
	for k := range r {
		if r[k].done < r[next].done {
			next = k
		}
	}
	return next
}

// Book enters the work of one try.
func (r Rota) Book(kind int, work Work) { r[kind].done += r[kind].perWork * float64(max(1, work)) }
