package bench

import (
	"math"
	"math/rand/v2"
	"slices"
)

// sideKm is the side of the square country in which sites lie.
const sideKm = 900

// site is a place in the unit square.
type site struct{ x, y, population float64 }

func (s site) distance(t site) float64 { return math.Sqrt((s.x-t.x)*(s.x-t.x) + (s.y-t.y)*(s.y-t.y)) }
func (s site) lon() float64            { return math.Round((-3+11.8*s.x)*1000) / 1000 }
func (s site) lat() float64            { return math.Round((43+8.1*s.y)*1000) / 1000 }

// placeSites spreads sites by taking, of a few random spots, the one farthest
// from the others. Populations are log-normal.
func placeSites(rng *rand.Rand, n int) []site {
	var sites []site
	for range n {
		best, room := site{}, -1.0
		for range 4 {
			spot, nearest := site{x: rng.Float64(), y: rng.Float64()}, math.Inf(1)
			for _, s := range sites {
				nearest = min(nearest, spot.distance(s))
			}
			if nearest > room {
				best, room = spot, nearest
			}
		}
		best.population = math.Exp(0.7 * rng.NormFloat64())
		sites = append(sites, best)
	}
	return sites
}

// connect returns a short ring through all sites, which makes the network
// 2-connected, and then the shortest other links.
func connect(sites []site, count int) [][2]int {
	order, n := tour(sites), len(sites)
	position := make([]int, n)
	var links [][2]int
	for i, v := range order {
		position[v] = i
		w := order[(i+1)%n]
		links = append(links, [2]int{min(v, w), max(v, w)})
	}
	return append(links, bestPairs(n, count-n, func(a, b int) float64 {
		switch apart := (position[a] - position[b] + n) % n; min(apart, n-apart) {
		case 1:
			return math.Inf(1)
		case 2: // such a chord only makes a triangle
			return 1.5 * sites[a].distance(sites[b])
		}
		return sites[a].distance(sites[b])
	})...)
}

// tour orders the sites by nearest neighbour, then uncrosses the ring by 2-opt.
func tour(sites []site) []int {
	n := len(sites)
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	between := func(i, j int) float64 { return sites[order[i%n]].distance(sites[order[j%n]]) }
	for i := 1; i < n; i++ {
		for j := i + 1; j < n; j++ {
			if between(i-1, j) < between(i-1, i) {
				order[i], order[j] = order[j], order[i]
			}
		}
	}
	for improved := true; improved; {
		improved = false
		for i := range n - 2 {
			for j := i + 2; j < n; j++ {
				if between(i, j)+between(i+1, j+1) < between(i, i+1)+between(j, j+1)-1e-12 {
					slices.Reverse(order[i+1 : j+1])
					improved = true
				}
			}
		}
	}
	return order
}
