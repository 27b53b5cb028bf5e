package ecmp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomNetwork(rng *rand.Rand, nodes, count int) (links []Link, demands []Demand) {
	for range count {
		ends := rng.Perm(nodes)
		links = append(links, Link{ends[0], ends[1], float64(1 + rng.IntN(3))})
	}
	for a := range nodes {
		for b := range a {
			demands = append(demands, Demand{a, b, float64(rng.IntN(4))})
		}
	}
	return links, demands
}

func TestReroutingEqualsRoutingAfresh(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		nodes := 3 + rng.IntN(10)
		links, demands := randomNetwork(rng, nodes, 1+rng.IntN(3*nodes))
		whole, _ := New(t.Context(), nodes, links, demands)
		var outages []*Outage
		var afresh []*Network
		for failed := -2; failed < nodes; failed++ {
			var down []int
			var up []Link
			for k, l := range links {
				if l.A == failed || l.B == failed || rng.IntN(8) == 0 {
					down = append(down, k)
				} else {
					up = append(up, l)
				}
			}
			left := slices.DeleteFunc(slices.Clone(demands), func(d Demand) bool { return d.A == failed || d.B == failed })
			want, _ := New(t.Context(), nodes, up, left)
			for _, k := range down {
				want.Loads = slices.Insert(want.Loads, 2*k, 0, 0)
			}
			outages, afresh = append(outages, &Outage{Down: down, Router: max(failed, -1)}), append(afresh, want)
		}
		whole.Fail(outages...)
		near := func(x, y float64) bool { return math.Abs(x-y) < 1e-9 }
		for i, want := range afresh {
			got := outages[i]
			if !slices.EqualFunc(got.Loads, want.Loads, near) || !near(got.LostGbps, want.LostGbps) {
				t.Fatalf("among %v: got %+v, want %v and lost %v", links, got, want.Loads, want.LostGbps)
			}
		}
	}
}
