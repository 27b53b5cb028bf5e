package evolve

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
)

// member is a plan with the sorted list of its lightpaths' bundles.
type member struct {
	*plan.Snapshot
	bundles []bundle
}

func newMember(x *plan.Snapshot) member {
	m := member{Snapshot: x}
	for _, b := range x.Lightpaths {
		m.bundles = append(m.bundles, bundleOfBlueprint(b))
	}
	slices.SortFunc(m.bundles, bundle.compare)
	return m
}

// distance is the share of lightpaths, by role and ends, that two plans do not have in common.
func (m member) distance(other member) float64 {
	x, y, common := m.bundles, other.bundles, 0
	for len(x) > 0 && len(y) > 0 {
		order := x[0].compare(y[0])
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

// insert adds a plan and, if there are then more than size, drops the
// worse of the two closest members if they are within radius, else the worst.
// So the best always stays, and no one plan's kin can crowd out the rest.
func (p population) insert(x *plan.Snapshot, size int, radius float64) population {
	at := slices.IndexFunc(p, func(m member) bool { return !m.Beats(x) })
	if at < 0 {
		at = len(p)
	}
	p = slices.Insert(p, at, newMember(x))
	if len(p) <= size {
		return p
	}
	loser, closest := len(p)-1, math.Nextafter(radius, 1)
	for i := range p {
		for j := range i {
			d := p[i].distance(p[j])
			if d < closest {
				loser, closest = i, d
			}
		}
	}
	return slices.Delete(p, loser, loser+1)
}

// parents holds two binary tournaments and returns two different members, if there are two.
func (p population) parents(rng *rand.Rand) (first, second *plan.Snapshot) {
	i := min(rng.IntN(len(p)), rng.IntN(len(p)))
	if len(p) == 1 {
		return p[0].Snapshot, p[0].Snapshot
	}
	j := min(rng.IntN(len(p)-1), rng.IntN(len(p)-1))
	if j >= i {
		j++
	}
	return p[i].Snapshot, p[j].Snapshot
}
