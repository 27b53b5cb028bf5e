package heuristic

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// member is an individual with the sorted list of its lightpaths' bundles.
type member struct {
	*individual
	bundles []uint64
}

func newMember(x *individual) member {
	m := member{individual: x}
	for k := range x.Lightpaths {
		if x.tags[k] != 0 {
			b := bundleOfDesign(&x.Lightpaths[k])
			m.bundles = append(m.bundles, uint64(b.role)<<40|uint64(b.low)<<20|uint64(b.high))
		}
	}
	slices.Sort(m.bundles)
	return m
}

// distance is the share of lightpaths, by role and ends, that two plans do not have in common.
func (m member) distance(other member) float64 {
	x, y, common := m.bundles, other.bundles, 0
	for len(x) > 0 && len(y) > 0 {
		order := cmp.Compare(x[0], y[0])
		if order <= 0 {
			x = x[1:]
		}
		if order >= 0 {
			y = y[1:]
		}
		if order == 0 {
			common++
		}
	}
	return 1 - 2*float64(common)/float64(max(1, len(m.bundles)+len(other.bundles)))
}

// population is an island's members, best first.
type population []member

// spread returns the mean distance between members.
func (p population) spread() float64 {
	sum, pairs := 0.0, 0
	for i := range p {
		for j := range i {
			sum, pairs = sum+p[i].distance(p[j]), pairs+1
		}
	}
	return sum / float64(max(1, pairs))
}

// insert adds an individual and, if there are then more than size, drops the
// worse of the two closest members if they are within radius, else the worst.
// So the best always stays, and no one plan's kin can crowd out the rest.
func (p population) insert(x *individual, size int, radius float64) population {
	at := slices.IndexFunc(p, func(m member) bool { return !m.better(x) })
	if at < 0 {
		at = len(p)
	}
	if p = slices.Insert(p, at, newMember(x)); len(p) <= size {
		return p
	}
	loser, closest := len(p)-1, math.Nextafter(radius, 1)
	for i := range p {
		for j := range i {
			if d := p[i].distance(p[j]); d < closest {
				loser, closest = i, d
			}
		}
	}
	return slices.Delete(p, loser, loser+1)
}

// parents holds two binary tournaments and returns two different members, if there are two.
func (p population) parents(rng *rand.Rand) (first, second *individual) {
	i := min(rng.IntN(len(p)), rng.IntN(len(p)))
	if len(p) == 1 {
		return p[0].individual, p[0].individual
	}
	j := min(rng.IntN(len(p)-1), rng.IntN(len(p)-1))
	if j >= i {
		j++
	}
	return p[i].individual, p[j].individual
}
