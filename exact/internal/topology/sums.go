package topology

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/exact/internal/bound/relax"
	"github.com/otnplan/otnplan/internal/problem"
)

// sum is a set of pairs on whose lightpaths the search may branch.
type sum struct {
	tallies []relax.Tally
	kind    kind
	role    problem.Role
	// size is the least that it counts. At 0 its tallies are whole pairs.
	size int
}

// kind orders the sums from the widest to the narrowest.
type kind int

const (
	wholeLayer kind = iota
	atRouter
	onePair
	kinds
)

// span is the range of a sum.
type span struct{ lower, upper int32 }

// branch restricts a sum.
type branch struct {
	sum int
	span
}

// listSums returns, for one layer after the other, its total, its lightpaths at each router, and each of its pairs.
// Where lightpaths differ in size, each of those follows again for the larger ones alone.
func listSums(r *relax.Relaxation, nodes int) (sums []sum) {
	for _, role := range []problem.Role{problem.Working, problem.Spare} {
		for size := range r.Sizes() {
			layer := slices.Repeat([]sum{{role: role, kind: atRouter, size: size}}, 1+nodes)
			layer[0].kind = wholeLayer
			for e, pair := range r.Pairs() {
				if pair.Role != role {
					continue
				}
				tallies := []relax.Tally{relax.Tally(e)}
				if size > 0 {
					tallies = r.AtLeast(size, relax.Tally(e))
				}
				for _, i := range []int{0, 1 + pair.A, 1 + pair.B} {
					layer[i].tallies = append(layer[i].tallies, tallies...)
				}
				layer = append(layer, sum{tallies: tallies, role: role, kind: onePair, size: size})
			}
			sums = append(sums, slices.DeleteFunc(layer, func(s sum) bool { return len(s.tallies) == 0 })...)
		}
	}
	return sums
}

func (s *sum) value(r *relax.Relaxation) (total float64) {
	for _, t := range s.tallies {
		total += r.Lightpaths(t)
	}
	return total
}

// implied returns the range that its tallies allow.
func (s *sum) implied(r *relax.Relaxation) span {
	var lower, upper int
	for _, t := range s.tallies {
		least, most := r.Range(t)
		lower += least
		upper += most
	}
	return span{int32(lower), int32(min(upper, math.MaxInt32))}
}

// restrict applies branches to a relaxation that already has the first few, and narrows the
// pairs to what all of them allow. It reports false if they contradict each other.
func restrict(r *relax.Relaxation, sums []sum, branches []branch, applied int) bool {
	for _, b := range branches[applied:] {
		r.Restrict(sums[b.sum].tallies, int(b.lower), int(b.upper))
	}
	for changed := true; changed; {
		changed = false
		for _, b := range branches {
			implied := sums[b.sum].implied(r)
			above, below := int(b.upper-implied.lower), int(implied.upper-b.lower)
			if above < 0 || below < 0 || math.IsInf(r.Bound(), 1) {
				return false
			}
			for i, pair := range sums[b.sum].tallies {
				lower, upper := r.Range(pair)
				if sums[b.sum].size == 0 && upper-lower > min(above, below) {
					r.Restrict(sums[b.sum].tallies[i:i+1], max(0, upper-below), lower+min(above, upper))
					changed = true
				}
			}
		}
	}
	return true
}
