package lp

import (
	"math"
	"math/rand/v2"
	"slices"
)

// sparse is a bounded-variable dual simplex. Variable j < n is a column;
// variable n+i is the slack of row i, with row + slack = 0.
//
// Every variable is given finite bounds: a slack those that its row implies, an
// unbounded column artificial ones. Any basis is then dual feasible once each
// nonbasic variable sits at the right bound, so there is no phase one, and any
// basis is a warm start.
type sparse struct {
	problem      *Problem
	n, permanent int       // columns, and rows that are never dropped
	scale        float64   // of the costs
	lower, upper []float64 // the columns' true bounds
	boxed        [2][]float64
	perturbed    []float64 // the scaled costs, each a little off, against cycling

	rows    []*Row
	idle    []int     // per row: the solves since it was last tight
	byRow   [][]entry // without the columns that the problem fixes at zero
	columns [][]entry // per variable
	low     []float64 // per variable
	high    []float64
	cost    []float64

	simplexState
	saved    simplexState
	factor   factor
	factored bool
	priced   bool // d agrees with the basis and the costs

	rho, alpha, tau, rhs []float64 // by rows or positions
	pivotRow             []float64 // per variable
	touched              []int32
	candidates           []candidate
	flips                []int32
	reduced, scratch     []float64
	solution             []float64
}

// simplexState is what an iteration changes, apart from the factorisation.
type simplexState struct {
	basic  []int32   // per position
	side   []int8    // per variable
	x, d   []float64 // per variable: value and reduced cost
	weight []float64 // per position: the dual steepest-edge weight
}

// The sides of a variable.
const (
	inBasis int8 = 0
	atLower int8 = 1
	atUpper int8 = -1
)

func (s *simplexState) copyFrom(from *simplexState) {
	s.basic, s.side = append(s.basic[:0], from.basic...), append(s.side[:0], from.side...)
	s.x, s.d, s.weight = append(s.x[:0], from.x...), append(s.d[:0], from.d...), append(s.weight[:0], from.weight...)
}

// artificial stands in for an infinite bound.
const artificial = 1e6

func box(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Copysign(artificial, x)
	}
	return x
}

// NewSparse returns the dual simplex engine.
func NewSparse(p *Problem) Engine {
	n := len(p.Cost)
	s := &sparse{
		problem: p, n: n, permanent: len(p.Rows), lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper),
		columns: make([][]entry, n), reduced: make([]float64, n), scratch: make([]float64, n), solution: make([]float64, n),
	}
	s.side, s.x, s.d = slices.Repeat([]int8{atLower}, n), make([]float64, n), make([]float64, n)
	priced := 0.0
	for _, c := range p.Cost {
		s.scale += math.Abs(c)
		if c != 0 {
			priced++
		}
	}
	s.scale /= max(priced, 1)
	if s.scale == 0 {
		s.scale = 1
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for j, c := range p.Cost {
		s.low, s.high = append(s.low, box(p.Lower[j])), append(s.high, box(p.Upper[j]))
		s.perturbed = append(s.perturbed, c/s.scale+5e-7*(1+rng.Float64())*(1+math.Abs(c/s.scale))/max(1, (s.high[j]-s.low[j])/10))
	}
	s.boxed, s.cost = [2][]float64{slices.Clone(s.low), slices.Clone(s.high)}, slices.Clone(s.perturbed)
	s.AddRows(p.Rows)
	return s
}

func (s *sparse) SetBounds(column int, lower, upper float64) {
	s.lower[column], s.upper[column], s.low[column], s.high[column] = lower, upper, box(lower), box(upper)
}

func (s *sparse) AddRows(rows []*Row) {
	for _, row := range rows {
		entries := make([]entry, 0, len(row.Index))
		for k, j := range row.Index {
			if s.problem.Lower[j] != 0 || s.problem.Upper[j] != 0 {
				entries = append(entries, entry{j, row.Value[k]})
			}
		}
		i := len(s.rows)
		for _, e := range entries {
			s.columns[e.index] = append(s.columns[e.index], entry{int32(i), e.value})
		}
		least, most := row.Range(s.boxed[0], s.boxed[1])
		s.rows, s.byRow, s.idle = append(s.rows, row), append(s.byRow, entries), append(s.idle, 0)
		s.low = append(s.low, -min(row.Upper, max(most, row.Lower)+1))
		s.high = append(s.high, -max(row.Lower, min(least, row.Upper)-1))
		s.columns, s.cost = append(s.columns, []entry{{int32(i), 1}}), append(s.cost, 0)
		s.side, s.x, s.d = append(s.side, inBasis), append(s.x, 0), append(s.d, 0)
		s.basic, s.weight = append(s.basic, int32(s.n+i)), append(s.weight, 1)
		s.factored = false
	}
}

func (s *sparse) Tidy() {
	const patience = 12
	stale := func(i int) bool { return i >= s.permanent && s.idle[i] > patience && s.side[s.n+i] == inBasis }
	count := 0
	for i := range s.rows {
		if stale(i) {
			count++
		}
	}
	if count > 10+len(s.rows)/10 {
		s.dropRows(stale)
	}
}

// dropRows removes rows whose slacks are basic.
func (s *sparse) dropRows(drop func(i int) bool) {
	moved, m := make([]int32, len(s.rows)), 0
	for i := range s.rows {
		moved[i] = -1
		if drop(i) {
			continue
		}
		from, to := s.n+i, s.n+m
		s.rows[m], s.byRow[m], s.idle[m], moved[i] = s.rows[i], s.byRow[i], s.idle[i], int32(m)
		s.low[to], s.high[to], s.side[to], s.x[to], s.d[to] = s.low[from], s.high[from], s.side[from], s.x[from], s.d[from]
		s.cost[to] = s.cost[from]
		m++
	}
	size := s.n + m
	s.rows, s.byRow, s.idle = s.rows[:m], s.byRow[:m], s.idle[:m]
	s.low, s.high, s.cost, s.side, s.x, s.d, s.columns = s.low[:size], s.high[:size], s.cost[:size], s.side[:size], s.x[:size], s.d[:size], s.columns[:size]
	for j, column := range s.columns[:s.n] {
		kept := column[:0]
		for _, e := range column {
			if moved[e.index] >= 0 {
				kept = append(kept, entry{moved[e.index], e.value})
			}
		}
		s.columns[j] = kept
	}
	count := 0
	for p, j := range s.basic {
		if int(j) >= s.n {
			if moved[int(j)-s.n] < 0 {
				continue
			}
			j = int32(s.n) + moved[int(j)-s.n]
		}
		s.basic[count], s.weight[count] = j, s.weight[p]
		count++
	}
	s.basic, s.weight, s.factored = s.basic[:count], s.weight[:count], false
}

func (s *sparse) Basis() *Basis {
	b := &Basis{}
	for j, side := range s.side {
		switch {
		case j >= s.n && side != inBasis:
			b.tight = append(b.tight, s.rows[j-s.n])
		case j < s.n && side == inBasis:
			b.basic = append(b.basic, int32(j))
		case j < s.n && side == atUpper:
			b.atUpper = append(b.atUpper, int32(j))
		}
	}
	return b
}

func (s *sparse) Restore(b *Basis) {
	position := make(map[*Row]int, len(s.rows))
	for i, row := range s.rows {
		position[row] = i
	}
	weights := make([]float64, len(s.side)+len(b.tight))
	for p, j := range s.basic {
		weights[j] = s.weight[p]
	}
	for j := range s.side {
		s.side[j] = inBasis
		if j < s.n {
			s.side[j] = atLower
		}
	}
	for _, row := range b.tight {
		i, present := position[row]
		if !present || s.side[s.n+i] != inBasis {
			i = len(s.rows)
			s.AddRows([]*Row{row})
		}
		s.side[s.n+i], s.idle[i] = atLower, 0
		if math.IsInf(row.Upper, 1) {
			s.side[s.n+i] = atUpper
		}
	}
	for _, j := range b.atUpper {
		s.side[j] = atUpper
	}
	for _, j := range b.basic {
		s.side[j] = inBasis
	}
	s.basic, s.weight = s.basic[:0], s.weight[:0]
	for j, side := range s.side {
		if side == inBasis {
			s.basic, s.weight = append(s.basic, int32(j)), append(s.weight, max(1, weights[j]))
		}
	}
	s.factored, s.priced = false, false
}
