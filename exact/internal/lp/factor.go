package lp

import (
	"math"
	"slices"
)

type entry struct {
	index int32
	value float64
}

// lists is a sequence of sparse vectors in one slice.
type lists struct {
	start   []int32
	entries []entry
}

func (l *lists) reset()           { l.start, l.entries = append(l.start[:0], 0), l.entries[:0] }
func (l *lists) close()           { l.start = append(l.start, int32(len(l.entries))) }
func (l *lists) at(i int) []entry { return l.entries[l.start[i]:l.start[i+1]] }

// pivot is one step of the elimination.
type pivot struct {
	row, position int32
	value         float64
}

// factor is a sparse LU factorisation of a basis, with product-form updates.
// A basis column is known by its position.
type factor struct {
	pivots    []pivot
	lowerRow  []int32 // the pivot row of each column of L
	lower     lists   // by rows
	upper     lists   // per pivot, its row of U, by positions
	upperCols lists   // per position, its column of U, by rows
	etaPivots []entry
	etas      lists

	// The active submatrix during elimination.
	rows               [][]entry
	columns            [][]int32
	rowSizes, colSizes buckets
	work               []float64
	mark               []int32
}

// buckets keeps items in doubly linked lists by their size.
type buckets struct{ head, next, previous, size []int32 }

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (b *buckets) reset(n int) {
	b.head, b.next, b.previous, b.size = resize(b.head, n+1), resize(b.next, n), resize(b.previous, n), resize(b.size, n)
	for i := range b.head {
		b.head[i] = -1
	}
	for i := range b.size {
		b.size[i] = -1
	}
}

// file moves an item to the list of that size, or with -1 out of all lists.
func (b *buckets) file(item int32, size int) {
	if old := b.size[item]; old >= 0 {
		if p := b.previous[item]; p >= 0 {
			b.next[p] = b.next[item]
		} else {
			b.head[old] = b.next[item]
		}
		if n := b.next[item]; n >= 0 {
			b.previous[n] = b.previous[item]
		}
	}
	b.size[item] = int32(size)
	if size >= 0 {
		b.previous[item], b.next[item] = -1, b.head[size]
		if b.head[size] >= 0 {
			b.previous[b.head[size]] = item
		}
		b.head[size] = item
	}
}

// compute factorises the m columns by Markowitz's rule with threshold pivoting.
// If they are singular it returns positions and as many rows that found no pivot.
func (f *factor) compute(m int, column func(position int) []entry) (positions, rows []int32) {
	f.load(m, column)
	for len(f.pivots) < m {
		p, ok := f.choosePivot(m)
		if !ok {
			for i := range int32(m) {
				if f.colSizes.size[i] >= 0 {
					positions = append(positions, i)
				}
				if f.rowSizes.size[i] >= 0 {
					rows = append(rows, i)
				}
			}
			return positions, rows
		}
		f.eliminate(p)
	}
	f.transposeUpper(m)
	return nil, nil
}

func (f *factor) load(m int, column func(position int) []entry) {
	f.pivots, f.lowerRow, f.etaPivots = f.pivots[:0], f.lowerRow[:0], f.etaPivots[:0]
	f.lower.reset()
	f.upper.reset()
	f.etas.reset()
	for len(f.rows) < m {
		f.rows, f.columns = append(f.rows, nil), append(f.columns, nil)
	}
	f.work, f.mark = resize(f.work, m), resize(f.mark, m)
	clear(f.mark)
	f.rowSizes.reset(m)
	f.colSizes.reset(m)
	for i := range m {
		f.rows[i], f.columns[i] = f.rows[i][:0], f.columns[i][:0]
	}
	for p := range m {
		for _, e := range column(p) {
			f.rows[e.index] = append(f.rows[e.index], entry{int32(p), e.value})
			f.columns[p] = append(f.columns[p], e.index)
		}
	}
	for i := range int32(m) {
		f.rowSizes.file(i, len(f.rows[i]))
		f.colSizes.file(i, len(f.columns[i]))
	}
}

func (f *factor) choosePivot(m int) (best pivot, found bool) {
	const threshold, tiny, candidates = 0.1, 1e-9, 4
	merit, seen := math.MaxInt, 0
	// consider weighs the entries of a row: one of them, or with -1 all.
	consider := func(row, only int32) {
		largest, entries := 0.0, f.rows[row]
		for _, e := range entries {
			largest = max(largest, math.Abs(e.value))
		}
		for _, e := range entries {
			if only >= 0 && e.index != only {
				continue
			}
			fill, size := (len(entries)-1)*(len(f.columns[e.index])-1), math.Abs(e.value)
			if fill < merit && size > tiny && (fill == 0 || size >= threshold*largest) {
				best, merit, found = pivot{row, e.index, e.value}, fill, true
			}
		}
	}
	for size := 1; size <= m; size++ {
		for p := f.colSizes.head[size]; p >= 0; p = f.colSizes.next[p] {
			for _, row := range f.columns[p] {
				consider(row, p)
			}
			seen++
			if found && (seen >= candidates || merit <= (size-1)*(size-1)) {
				return best, true
			}
		}
		for row := f.rowSizes.head[size]; row >= 0; row = f.rowSizes.next[row] {
			consider(row, -1)
			seen++
			if found && (seen >= candidates || merit <= size*(size-1)) {
				return best, true
			}
		}
	}
	return best, found
}

func (f *factor) eliminate(p pivot) {
	f.pivots = append(f.pivots, p)
	stamp := int32(len(f.pivots))
	for _, e := range f.rows[p.row] {
		rows := f.columns[e.index]
		rows[slices.Index(rows, p.row)] = rows[len(rows)-1]
		f.columns[e.index] = rows[:len(rows)-1]
		if e.index != p.position {
			f.upper.entries = append(f.upper.entries, e)
			f.work[e.index], f.mark[e.index] = e.value, stamp
		}
	}
	f.upper.close()
	pivotRow := f.upper.at(len(f.pivots) - 1)
	for _, i := range f.columns[p.position] {
		row := f.rows[i]
		k := slices.IndexFunc(row, func(e entry) bool { return e.index == p.position })
		multiplier := row[k].value / p.value
		row[k], row = row[len(row)-1], row[:len(row)-1]
		f.lower.entries = append(f.lower.entries, entry{i, multiplier})
		for k := 0; k < len(row) && len(pivotRow) > 0; k++ {
			if e := &row[k]; f.mark[e.index] == stamp {
				e.value -= multiplier * f.work[e.index]
				f.mark[e.index] = -stamp
			}
		}
		for _, e := range pivotRow {
			if f.mark[e.index] == stamp {
				row = append(row, entry{e.index, -multiplier * e.value})
				f.columns[e.index] = append(f.columns[e.index], i)
			}
			f.mark[e.index] = stamp
		}
		f.rows[i] = row
		f.rowSizes.file(i, len(row))
	}
	if len(f.columns[p.position]) > 0 {
		f.lowerRow = append(f.lowerRow, p.row)
		f.lower.close()
	}
	for _, e := range pivotRow {
		f.colSizes.file(e.index, len(f.columns[e.index]))
	}
	f.rowSizes.file(p.row, -1)
	f.colSizes.file(p.position, -1)
}

func (f *factor) transposeUpper(m int) {
	t := &f.upperCols
	t.start, t.entries = resize(t.start, m+2), resize(t.entries, len(f.upper.entries))
	clear(t.start)
	for _, e := range f.upper.entries {
		t.start[e.index+2]++
	}
	for i := 2; i < len(t.start); i++ {
		t.start[i] += t.start[i-1]
	}
	for k, p := range f.pivots {
		for _, e := range f.upper.at(k) {
			t.entries[t.start[e.index+1]] = entry{p.row, e.value}
			t.start[e.index+1]++
		}
	}
}

// negligible is the size below which an intermediate value counts as zero.
const negligible = 1e-13

func subtract(x []float64, factor float64, list []entry) {
	for _, e := range list {
		x[e.index] -= factor * e.value
	}
}

func inner(x []float64, list []entry) float64 {
	sum := 0.0
	for _, e := range list {
		sum += x[e.index] * e.value
	}
	return sum
}

// solve sets x, by positions, so that B x = b. It leaves b, by rows, all zero.
func (f *factor) solve(x, b []float64) {
	for k, row := range f.lowerRow {
		if v := b[row]; v != 0 {
			subtract(b, v, f.lower.at(k))
		}
	}
	clear(x)
	for k := len(f.pivots) - 1; k >= 0; k-- {
		p := &f.pivots[k]
		if v := b[p.row]; v != 0 {
			b[p.row] = 0
			if math.Abs(v) > negligible {
				x[p.position] = v / p.value
				subtract(b, x[p.position], f.upperCols.at(int(p.position)))
			}
		}
	}
	for k, p := range f.etaPivots {
		if v := x[p.index]; math.Abs(v) > negligible {
			x[p.index] = v / p.value
			subtract(x, v/p.value, f.etas.at(k))
		}
	}
}

// solveTransposed sets y, by rows, so that y B = c. It leaves c, by positions, all zero.
func (f *factor) solveTransposed(y, c []float64) {
	for k, p := range slices.Backward(f.etaPivots) {
		c[p.index] = (c[p.index] - inner(c, f.etas.at(k))) / p.value
	}
	clear(y)
	for k := range f.pivots {
		p := &f.pivots[k]
		if v := c[p.position]; v != 0 {
			c[p.position] = 0
			if math.Abs(v) > negligible {
				y[p.row] = v / p.value
				subtract(c, y[p.row], f.upper.at(k))
			}
		}
	}
	for k, row := range slices.Backward(f.lowerRow) {
		y[row] -= inner(y, f.lower.at(k))
	}
}

// update replaces the column at a position by one whose solution is x.
func (f *factor) update(position int, x []float64) {
	for i, v := range x {
		if math.Abs(v) > negligible && i != position {
			f.etas.entries = append(f.etas.entries, entry{int32(i), v})
		}
	}
	f.etas.close()
	f.etaPivots = append(f.etaPivots, entry{int32(position), x[position]})
}

// rewind takes back all updates but the first count.
func (f *factor) rewind(count int) {
	f.etaPivots, f.etas.start = f.etaPivots[:count], f.etas.start[:count+1]
	f.etas.entries = f.etas.entries[:f.etas.start[count]]
}

// worn reports whether factorising afresh would pay.
func (f *factor) worn() bool {
	return len(f.etaPivots) >= 100 || len(f.etas.entries) > 4*(len(f.lower.entries)+len(f.upper.entries)+len(f.pivots))
}
