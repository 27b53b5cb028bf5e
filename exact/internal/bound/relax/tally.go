package relax

import (
	"math"
	"slices"
)

// Tally is a number of lightpaths that rows can count: those of a pair, whose number it then is, or those of a module.
type Tally int32

// Pairs lists the pairs. The caller must not change them.
func (w *network) Pairs() []Pair { return w.pairs }

func (w *network) tallies() int { return len(w.pairs) + len(w.modules) }

func (w *network) tallyOf(module int32) Tally { return Tally(int32(len(w.pairs)) + module) }

func (w *network) talliesOf(modules []int32) (tallies []Tally) {
	for _, m := range modules {
		tallies = append(tallies, w.tallyOf(m))
	}
	return tallies
}

// moduleIn returns a negative number for the tally of a pair.
func (w *network) moduleIn(t Tally) int32 { return int32(t) - int32(len(w.pairs)) }

// pairIn returns the pair whose lightpaths, or some of them, a tally counts.
func (w *network) pairIn(t Tally) int32 {
	if w.moduleIn(t) < 0 {
		return int32(t)
	}
	return w.modules[w.moduleIn(t)].pair
}

// Sizes returns the number of capacities that lightpaths can have.
func (w *network) Sizes() int { return len(w.sizes) }

// AtLeast returns the tallies of a pair's lightpaths that have a size, counted from 0, or a larger one.
func (w *network) AtLeast(size int, pair Tally) (tallies []Tally) {
	for m := range w.pairs[pair].modules.all {
		if w.modules[m].size >= size {
			tallies = append(tallies, w.tallyOf(m))
		}
	}
	return tallies
}

// Lightpaths returns the present value of a tally.
func (r *Relaxation) Lightpaths(t Tally) float64 {
	if r.moduleIn(t) >= 0 {
		return float64(r.supplies[r.moduleIn(t)].lightpaths)
	}
	total := float32(0)
	for m := range r.pairs[t].modules.all {
		total += r.supplies[m].lightpaths
	}
	return float64(total)
}

// setRanges allows each pair so many lightpaths. A new one without a client is of no use, and each LSP rides a pair once in each of its routes.
func (r *Relaxation) setRanges(most int) {
	if r.Rules.Mixed {
		most *= 2
	}
	if r.Limits.LightpathsPerPair > 0 {
		most = min(most, r.Limits.LightpathsPerPair)
	}
	r.counts = slices.Repeat([]count{{upper: float32(most)}}, len(r.pairs))
	for e, pair := range r.pairs {
		if pair.modules.first == pair.modules.end {
			r.counts[e].upper = 0
		}
	}
	for m, module := range r.modules {
		if module.fixed {
			r.supplies[m] = supply{lightpaths: module.installed, ahead: module.installed}
			r.counts[module.pair].lower += module.installed
		}
	}
}

// Range returns limits on a tally.
func (r *Relaxation) Range(t Tally) (lower, upper int) {
	limits, m := r.counts[r.pairIn(t)], r.moduleIn(t)
	switch {
	case m < 0:
		return int(limits.lower), int(limits.upper)
	case r.modules[m].fixed:
		return int(r.modules[m].installed), int(r.modules[m].installed)
	case r.supplies[m].closed:
		return 0, 0
	}
	return 0, int(limits.upper)
}

// Unlimited is an upper limit that is none.
const Unlimited = math.MaxInt32

// Restrict keeps the sum of some tallies within limits. The bound then holds only for plans that do so.
func (r *Relaxation) Restrict(tallies []Tally, lower, upper int) {
	if len(tallies) == 1 && r.moduleIn(tallies[0]) < 0 {
		c := &r.counts[tallies[0]]
		c.lower, c.upper = max(c.lower, float32(lower)), min(c.upper, float32(upper))
		if c.lower > c.upper {
			r.bound = math.Inf(1)
		}
		return
	}
	if lower > 0 {
		r.rows = append(r.rows, row{cut: countCut(tallies, -1, float64(-lower)), lasting: true})
	}
	if upper < Unlimited {
		r.rows = append(r.rows, row{cut: countCut(tallies, 1, float64(upper)), lasting: true})
	}
	for _, t := range tallies {
		m := r.moduleIn(t)
		if upper == 0 && m >= 0 && !r.modules[m].fixed {
			r.supplies[m] = supply{closed: true}
		}
	}
	r.priced = false
}
