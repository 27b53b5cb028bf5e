package bench

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/otnplan/otnplan/model"
)

// flow is an LSP between numbered sites.
type flow struct {
	ends [2]int
	gbps float64
}

func drawSizes(rng *rand.Rand, pairs [][2]int, sizes []float64) (flows []flow) {
	for _, ends := range pairs {
		flows = append(flows, flow{ends, sizes[int(rng.Float64()*float64(len(sizes)))]})
	}
	return flows
}

// gravityFlows gives each pair its part of the traffic, in equal LSPs that fit a lightpath.
func gravityFlows(pairs [][2]int, sites []site, shape Shape) (flows []flow) {
	const steps = 1e6 // per capacity, so that rates are short decimals
	weight := func(ends [2]int) float64 { return sites[ends[0]].population * sites[ends[1]].population }
	total := 0.0
	for _, ends := range pairs {
		total += weight(ends)
	}
	capacity := cmp.Or(shape.CapacityGbps, model.DefaultCapacityGbps)
	for _, ends := range pairs {
		lightpaths := shape.MeanGbps / capacity * float64(len(pairs)) * weight(ends) / total
		pieces := math.Ceil(lightpaths)
		gbps := max(1, math.Round(lightpaths/pieces*steps)) * capacity / steps
		for range int(pieces) {
			flows = append(flows, flow{ends, min(gbps, capacity)})
		}
	}
	return flows
}

// drawPairs returns the ends of each LSP. A pair's chance follows the product of its populations.
func drawPairs(rng *rand.Rand, sites []site, shape Shape) [][2]int {
	var lsps [][2]int
	if shape.Pairs == 0 {
		draw := newLottery(len(sites), func(v int) float64 { return sites[v].population })
		for len(lsps) < shape.LSPs {
			if a, b := draw.pick(rng), draw.pick(rng); a != b {
				lsps = append(lsps, [2]int{min(a, b), max(a, b)})
			}
		}
	} else {
		weight := func(pair [2]int) float64 { return sites[pair[0]].population * sites[pair[1]].population }
		lsps = bestPairs(len(sites), shape.Pairs, func(a, b int) float64 { return rng.ExpFloat64() / weight([2]int{a, b}) })
		draw := newLottery(len(lsps), func(i int) float64 { return weight(lsps[i]) })
		for len(lsps) < shape.LSPs {
			lsps = append(lsps, lsps[draw.pick(rng)])
		}
	}
	slices.SortFunc(lsps, func(x, y [2]int) int { return slices.Compare(x[:], y[:]) })
	return lsps
}

// bestPairs returns the count pairs of nodes with the lowest scores.
func bestPairs(nodes, count int, score func(a, b int) float64) [][2]int {
	type scored struct {
		ends  [2]int
		score float64
	}
	var best []scored
	worst := math.Inf(1)
	trim := func() {
		slices.SortStableFunc(best, func(x, y scored) int { return cmp.Compare(x.score, y.score) })
		best = best[:min(len(best), count)]
	}
	for b := range nodes {
		for a := range b {
			if s := score(a, b); s < worst {
				best = append(best, scored{[2]int{a, b}, s})
			}
		}
		if len(best) > 2*count && count > 0 {
			trim()
			worst = best[count-1].score
		}
	}
	trim()
	pairs := make([][2]int, len(best))
	for i, s := range best {
		pairs[i] = s.ends
	}
	return pairs
}

// lottery holds running sums of weights.
type lottery []float64

func newLottery(n int, weight func(int) float64) lottery {
	sums, total := make(lottery, n), 0.0
	for i := range sums {
		total += weight(i)
		sums[i] = total
	}
	return sums
}

func (l lottery) pick(rng *rand.Rand) int { return sort.SearchFloat64s(l, rng.Float64()*l[len(l)-1]) }
