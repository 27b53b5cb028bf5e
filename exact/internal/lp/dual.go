package lp

import (
	"context"
	"math"
)

const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9 // on scaled costs
	pivotTolerance  = 1e-7
)

func (s *sparse) Solve(ctx context.Context, cutoff float64) Result {
	limit := 1000 + 50*(s.n+len(s.rows))
	result := s.conclude(s.iterate(ctx, cutoff, limit, true), cutoff)
	// The perturbation costs the bound a little. Where that matters, finish without it.
	if result.Status == Optimal && (result.Objective >= cutoff || math.IsInf(result.Bound, -1)) {
		s.setCosts(func(j int) float64 { return s.problem.Cost[j] / s.scale })
		status := s.iterate(ctx, cutoff, 200+len(s.rows), true)
		if status != Unknown {
			result = s.conclude(status, cutoff)
		}
		s.setCosts(func(j int) float64 { return s.perturbed[j] })
	}
	if result.Status == Optimal && math.IsInf(result.Bound, -1) {
		result.Status = Unbounded // an artificial bound is in the way
	}
	for i := range s.idle {
		s.idle[i]++
		if s.side[s.n+i] != inBasis {
			s.idle[i] = 0
		}
	}
	return result
}

func (s *sparse) setCosts(cost func(j int) float64) {
	for j := range s.n {
		s.cost[j] = cost(j)
	}
	s.priced = false
}

func (s *sparse) conclude(status Status, cutoff float64) Result {
	if status == Infeasible {
		return Result{Status: Infeasible, Bound: math.Inf(1)}
	}
	copy(s.solution, s.x)
	result := Result{Status: status, X: s.solution, Objective: dot(s.problem.Cost, s.x), Bound: s.bound(s.reduced), Reduced: s.reduced}
	if result.Bound >= cutoff {
		result.Status = CutOff
	}
	return result
}

// bound proves a bound from the current duals.
func (s *sparse) bound(reduced []float64) float64 {
	for i := range s.tau {
		s.tau[i] = -s.d[s.n+i] * s.scale
	}
	return dualBound(s.rows, s.tau, s.problem.Cost, s.lower, s.upper, reduced)
}

func (s *sparse) Probe(ctx context.Context, column int, lower, upper, cutoff float64) float64 {
	const iterations = 40
	if !s.factored || !s.priced || len(s.factor.etaPivots) > 20 {
		s.refresh(true)
	}
	s.saved.copyFrom(&s.simplexState)
	updates, oldLower, oldUpper := len(s.factor.etaPivots), s.lower[column], s.upper[column]
	s.SetBounds(column, lower, upper)
	bound := math.Inf(1)
	if s.iterate(ctx, cutoff, iterations, false) != Infeasible {
		bound = s.bound(s.scratch)
	}
	s.SetBounds(column, oldLower, oldUpper)
	s.copyFrom(&s.saved)
	s.factor.rewind(updates)
	return bound
}

// refresh recomputes what is out of date or, if thorough, everything.
func (s *sparse) refresh(thorough bool) {
	m := len(s.rows)
	if thorough || !s.factored {
		s.rho, s.alpha, s.tau, s.rhs = resize(s.rho, m), resize(s.alpha, m), resize(s.tau, m), resize(s.rhs, m)
		s.pivotRow = resize(s.pivotRow, s.n+m)
		clear(s.rhs)
		clear(s.pivotRow)
		s.factorize()
	}
	if thorough || !s.priced {
		s.price()
	}
	for j, side := range s.side {
		if side == inBasis {
			continue
		}
		if float64(side)*s.d[j] < -10*dualTolerance {
			side = -side
		}
		s.side[j], s.x[j] = side, s.low[j]
		if side == atUpper {
			s.x[j] = s.high[j]
		}
		if s.x[j] != 0 {
			subtract(s.rhs, s.x[j], s.columns[j])
		}
	}
	s.factor.solve(s.alpha, s.rhs)
	for p, j := range s.basic {
		s.x[j] = s.alpha[p]
	}
}

// factorize mends a singular basis with slacks.
func (s *sparse) factorize() {
	for s.factored = false; !s.factored; {
		positions, rows := s.factor.compute(len(s.rows), func(p int) []entry { return s.columns[s.basic[p]] })
		for _, p := range positions {
			s.side[s.basic[p]] = atLower
		}
		for k, p := range positions {
			s.basic[p], s.weight[p], s.priced = int32(s.n)+rows[k], 1, false
			s.side[s.basic[p]] = inBasis
		}
		s.factored = len(positions) == 0
	}
}

func (s *sparse) price() {
	for p, j := range s.basic {
		s.rhs[p] = s.cost[j]
	}
	s.factor.solveTransposed(s.rho, s.rhs)
	copy(s.d, s.cost)
	for i, y := range s.rho {
		if y != 0 {
			subtract(s.d, y, s.byRow[i])
			s.d[s.n+i] -= y
		}
	}
	for _, j := range s.basic {
		s.d[j] = 0
	}
	s.priced = true
}

// iterate runs the dual simplex. Without mayRefactor it only adds updates to the factorisation.
func (s *sparse) iterate(ctx context.Context, cutoff float64, limit int, mayRefactor bool) Status {
	s.refresh(false)
	troubles := 0
	for count := 0; count < limit && troubles < 5; count++ {
		if count%4 == 3 {
			if ctx.Err() != nil {
				return Unknown
			}
			if dot(s.cost[:s.n], s.x)*s.scale >= cutoff && s.bound(s.scratch) >= cutoff {
				return CutOff
			}
		}
		if mayRefactor && s.factor.worn() {
			s.refresh(true)
		}
		p, excess := s.chooseLeaving()
		if p < 0 {
			return Optimal
		}
		s.computePivotRow(p)
		q := s.chooseEntering(excess)
		ok := q >= 0 && s.pivot(p, q, excess)
		for _, j := range s.touched {
			s.pivotRow[j] = 0
		}
		switch {
		case ok:
		case q < 0 && s.provesInfeasible(excess):
			return Infeasible
		case !mayRefactor:
			return Unknown
		default:
			troubles++
			s.refresh(true)
			s.weight[p] *= 1e3 // try another row first
		}
	}
	return Unknown
}

// chooseLeaving is dual steepest-edge pricing. excess is positive above the upper bound.
func (s *sparse) chooseLeaving() (position int, excess float64) {
	position = -1
	best := 0.0
	for p, j := range s.basic {
		over := s.x[j] - s.high[j]
		if over <= primalTolerance {
			over = s.x[j] - s.low[j]
			if over >= -primalTolerance {
				continue
			}
		}
		if position < 0 || over*over > best*s.weight[p] {
			position, excess, best = p, over, over*over/s.weight[p]
		}
	}
	return position, excess
}

func (s *sparse) computePivotRow(p int) {
	s.rhs[p] = 1
	s.factor.solveTransposed(s.rho, s.rhs)
	touched, row := s.touched[:0], s.pivotRow
	for i, y := range s.rho {
		if math.Abs(y) <= negligible {
			s.rho[i] = 0
			continue
		}
		row[s.n+i], touched = y, append(touched, int32(s.n+i))
		for _, e := range s.byRow[i] {
			if row[e.index] == 0 {
				touched = append(touched, e.index)
			}
			// The tiny term keeps a sum that cancels from looking untouched.
			row[e.index] = row[e.index] + y*e.value + 1e-100
		}
	}
	s.touched = touched
}

func (s *sparse) provesInfeasible(excess float64) bool {
	for i, y := range s.rho {
		s.tau[i] = y * math.Copysign(1, excess)
	}
	return dualBound(s.rows, s.tau, nil, s.lower, s.upper, s.scratch) > 1e-9
}

// candidate is a nonbasic variable whose reduced cost falls towards zero as the dual step grows.
type candidate struct {
	variable    int32
	slack, rate float64
}

// chooseEntering is the bound-flipping ratio test, in groups by Harris's
// tolerance. It leaves in s.flips the variables that the step passes.
func (s *sparse) chooseEntering(excess float64) int {
	list, sign := s.candidates[:0], math.Copysign(1, excess)
	for _, j := range s.touched {
		side := float64(s.side[j])
		if rate := sign * side * s.pivotRow[j]; rate > pivotTolerance && s.low[j] < s.high[j] {
			list = append(list, candidate{j, max(0, side*s.d[j]), rate})
		}
	}
	s.candidates, s.flips = list, s.flips[:0]
	fallback, fallbackFlips := -1, 0
	for slope := math.Abs(excess); len(list) > 0; {
		step := math.Inf(1)
		for _, c := range list {
			if c.slack+dualTolerance < step*c.rate {
				step = (c.slack + dualTolerance) / c.rate
			}
		}
		before, rest, best := len(s.flips), list[:0], candidate{}
		for _, c := range list {
			if c.slack > step*c.rate {
				rest = append(rest, c)
				continue
			}
			slope -= c.rate * (s.high[c.variable] - s.low[c.variable])
			s.flips = append(s.flips, c.variable)
			if c.rate > best.rate {
				best = c
			}
		}
		// A shorter step is better than a pivot that would ruin the factorisation.
		if best.rate > 1e-4 || fallback < 0 {
			fallback, fallbackFlips = int(best.variable), before
		}
		if slope <= primalTolerance {
			s.flips = s.flips[:fallbackFlips]
			return fallback
		}
		list = rest
	}
	return -1
}

// pivot brings q into the basis at position p. It reports false, and changes
// nothing, if the row and the column disagree on the pivot.
func (s *sparse) pivot(p, q int, excess float64) bool {
	subtract(s.rhs, -1, s.columns[q])
	s.factor.solve(s.alpha, s.rhs)
	pivot := s.alpha[p]
	if !(math.Abs(pivot-s.pivotRow[q]) <= 1e-6*math.Abs(pivot)) {
		return false
	}
	leaving := s.basic[p]
	s.flip()
	if float64(s.side[q])*s.d[q] > 0 {
		step := s.d[q] / pivot
		for _, j := range s.touched {
			if s.side[j] != inBasis {
				s.d[j] -= step * s.pivotRow[j]
			}
		}
		s.d[leaving] = -step
	}
	target, side := s.low[leaving], atLower
	if excess > 0 {
		target, side = s.high[leaving], atUpper
	}
	move, norm := (s.x[leaving]-target)/pivot, dot(s.rho, s.rho)
	s.factor.solve(s.tau, s.rho)
	for i, a := range s.alpha {
		if a != 0 {
			s.x[s.basic[i]] -= move * a
			ratio := a / pivot
			s.weight[i] = max(1e-4, s.weight[i]+ratio*(ratio*norm-2*s.tau[i]))
		}
	}
	s.x[leaving], s.side[leaving] = target, side
	s.x[q], s.d[q], s.side[q] = s.x[q]+move, 0, inBasis
	s.basic[p], s.weight[p] = int32(q), max(1e-4, norm/(pivot*pivot))
	s.factor.update(p, s.alpha)
	return true
}

// flip moves the variables of s.flips to their other bounds.
func (s *sparse) flip() {
	if len(s.flips) == 0 {
		return
	}
	for _, j := range s.flips {
		change := float64(s.side[j]) * (s.high[j] - s.low[j])
		s.x[j], s.side[j] = s.x[j]+change, -s.side[j]
		subtract(s.rhs, change, s.columns[j])
	}
	s.factor.solve(s.tau, s.rhs)
	for p, change := range s.tau {
		s.x[s.basic[p]] += change
	}
}
