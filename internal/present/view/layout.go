package view

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
)

// Point is a place on a map.
type Point [2]float64

func (p Point) distance(q Point) float64 { return math.Hypot(p[0]-q[0], p[1]-q[1]) }

// Frame gives the coordinates of the unit square: a Point lies at West + x Width and North - y Height.
type Frame struct {
	West   float64 `json:"west"`
	North  float64 `json:"north"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	// geographic is set if they could be degrees.
	geographic bool
}

// layout places the nodes in the unit square, north up: by their coordinates
// where most have some, and otherwise so that distances follow hop counts.
func layout(in *model.Instance, g *graphs.Graph) (points []Point, frame *Frame) {
	points, known, narrowing := project(in.Nodes)
	count := 0
	for _, k := range known {
		if k {
			count++
		}
	}
	if 2*count > len(points) {
		settleUnknown(points, known, g)
		corner, size := normalize(points)
		across := cmp.Or(narrowing, 1)
		frame = &Frame{West: corner[0] / across, North: -corner[1], Width: size / across, Height: size, geographic: narrowing > 0}
	} else {
		points = stressLayout(g)
		normalize(points)
	}
	separate(points)
	return points, frame
}

// project returns the narrowing of a degree of longitude too, which is 0 if the coordinates are no degrees.
func project(nodes []model.Node) (points []Point, known []bool, narrowing float64) {
	points, known = make([]Point, len(nodes)), make([]bool, len(nodes))
	geographic, latitude, distinct := true, 0.0, map[Point]bool{}
	for v, n := range nodes {
		known[v] = n.Lon != nil && n.Lat != nil && math.Abs(*n.Lon) < 1e100 && math.Abs(*n.Lat) < 1e100
		if known[v] {
			points[v] = Point{*n.Lon, -*n.Lat}
			geographic = geographic && math.Abs(*n.Lon) <= 360 && math.Abs(*n.Lat) <= 90
			latitude, distinct[points[v]] = latitude+*n.Lat/float64(len(nodes)), true
		}
	}
	if geographic {
		narrowing = math.Cos(latitude * math.Pi / 180)
	}
	for v := range points {
		points[v][0] *= cmp.Or(narrowing, 1)
		known[v] = known[v] && len(distinct) > 1
	}
	return points, known, narrowing
}

// settleUnknown puts each node without coordinates amid its neighbours.
func settleUnknown(points []Point, known []bool, g *graphs.Graph) {
	for v := range points {
		if !known[v] {
			points[v] = points[slices.Index(known, true)]
		}
	}
	for range 100 {
		for v := range points {
			if arcs := g.Arcs(v); !known[v] && len(arcs) > 0 {
				var mean Point
				for _, arc := range arcs {
					mean[0] += points[arc.To][0] / float64(len(arcs))
					mean[1] += points[arc.To][1] / float64(len(arcs))
				}
				points[v] = mean
			}
		}
	}
}

// stressLayout is stochastic gradient descent on stress (Zheng, Pawar and
// Goodman, 2019). On a large graph it takes far distances from some nodes only.
func stressLayout(g *graphs.Graph) []Point {
	const rounds, pivots = 30, 150
	type spring struct {
		a, b   int
		length float64
	}
	rng, n := rand.New(rand.NewPCG(1, 1)), g.Nodes()
	var springs []spring
	longest := 1.0
	for _, a := range rng.Perm(n)[:min(n, pivots)] {
		for b, hops := range g.Hops(a) {
			length := float64(hops)
			if hops < 0 {
				length = math.Sqrt(float64(n))
			}
			springs, longest = append(springs, spring{a, b, length}), max(longest, length)
		}
	}
	for e := range g.Edges() {
		a, b := g.Ends(e)
		springs = append(springs, spring{a, b, 1})
	}
	points := make([]Point, n)
	for v := range points {
		points[v] = Point{rng.Float64(), rng.Float64()}
	}
	for round := range rounds {
		rate := longest * longest * math.Pow(0.05/(longest*longest), float64(round)/(rounds-1))
		rng.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		for _, s := range springs {
			a, b := &points[s.a], &points[s.b]
			dx, dy := a[0]-b[0], a[1]-b[1]
			if distance := math.Hypot(dx, dy); distance > 0 {
				pull := min(1, rate/(s.length*s.length)) * (distance - s.length) / distance / 2
				a[0], a[1], b[0], b[1] = a[0]-pull*dx, a[1]-pull*dy, b[0]+pull*dx, b[1]+pull*dy
			}
		}
	}
	return points
}

// normalize returns the square that has become the unit square.
func normalize(points []Point) (corner Point, size float64) {
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = Point{min(low[0], p[0]), min(low[1], p[1])}, Point{max(high[0], p[0]), max(high[1], p[1])}
	}
	size = max(high[0]-low[0], high[1]-low[1], 1e-300)
	for v, p := range points {
		points[v] = Point{math.Round((p[0]-low[0])/size*1e4) / 1e4, math.Round((p[1]-low[1])/size*1e4) / 1e4}
	}
	return low, size
}

// separate spreads nodes at one spot along a spiral, so that each can be clicked.
func separate(points []Point) {
	seen := map[Point]float64{}
	for v, p := range points {
		if before := seen[p]; before > 0 {
			radius, angle := 0.018*math.Sqrt(before), 2.4*before
			points[v] = Point{p[0] + radius*math.Cos(angle), p[1] + radius*math.Sin(angle)}
		}
		seen[p]++
	}
}
