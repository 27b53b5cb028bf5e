package evolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/MaxHalford/eaopt"
)

// distance is the share of lightpaths, by role and ends, that two plans do not have in common.
func distance(a, b eaopt.Individual) float64 {
	x, y := genomeOf(a).bundles, genomeOf(b).bundles
	all, common := len(x)+len(y), 0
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
	return 1 - 2*float64(common)/float64(max(1, all))
}

// spread returns the mean distance between members.
func spread(members eaopt.Individuals) float64 {
	sum, pairs := 0.0, 0
	for i := range members {
		for j := range i {
			sum += distance(members[i], members[j])
			pairs++
		}
	}
	return sum / float64(max(1, pairs))
}

// survivors drops a member if there are more than size: the worse of the two closest if they are
// within radius, else the worst. So the best always stays, and no one plan's kin can crowd out the rest.
func survivors(members eaopt.Individuals, size int, radius float64) eaopt.Individuals {
	if len(members) <= size {
		return members
	}
	slices.Reverse(members) // of equals, the newest stays
	slices.SortStableFunc(members, func(a, b eaopt.Individual) int { return cmp.Compare(a.Fitness, b.Fitness) })
	loser, closest := len(members)-1, math.Nextafter(radius, 1)
	for i := range members {
		for j := range i {
			d := distance(members[i], members[j])
			if d < closest {
				loser, closest = i, d
			}
		}
	}
	return slices.Delete(members, loser, loser+1)
}
