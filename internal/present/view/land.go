package view

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/otnplan/otnplan/internal/present/assets"
)

// liesOnEarth reports whether the coordinates are degrees, by all that can be told. Many files have those of a drawing.
func (n *Network) liesOnEarth() bool {
	const kmPerDegree, leastDegrees, leastDetour, mostDetour = 111.2, 1, 0.6, 4
	if n.Frame == nil || !n.Frame.geographic || n.Frame.Height < leastDegrees {
		return false
	}
	measured, fitting := 0, 0
	for _, link := range n.Links {
		a, b := n.Nodes[link.A].At, n.Nodes[link.B].At
		detour := link.Km / (kmPerDegree * n.Frame.Height * math.Hypot(a[0]-b[0], a[1]-b[1]))
		if link.Km > 0 {
			measured++
		}
		if detour >= leastDetour && detour <= mostDetour {
			fitting++
		}
	}
	if measured == 0 {
		return n.Frame.Height != math.Trunc(n.Frame.Height) && n.Frame.North != math.Trunc(n.Frame.North)
	}
	return 2*fitting > measured
}

// land draws the countries that come near a frame. Their detail fades with the distance from it.
func land(frame Frame) string {
	const near, finest = 2, 0.0015 // in units of the frame
	distance := func(p Point) float64 { return max(0, -p[0], p[0]-1, -p[1], p[1]-1) }
	var path strings.Builder
	for _, ring := range countries() {
		for _, turn := range []float64{-360, 0, 360} {
			var kept []Point
			for _, degrees := range ring {
				p := Point{(degrees[0] + turn - frame.West) / frame.Width, (frame.North - degrees[1]) / frame.Height}
				step := finest * math.Pow(1+3*distance(p), 2)
				if len(kept) == 0 || math.Hypot(p[0]-kept[len(kept)-1][0], p[1]-kept[len(kept)-1][1]) > step {
					kept = append(kept, p)
				}
			}
			if len(kept) > 3 && slices.ContainsFunc(kept, func(p Point) bool { return distance(p) < near }) {
				drawRing(&path, kept)
			}
		}
	}
	return path.String()
}

// drawRing writes all points but the first as steps, which is shorter.
func drawRing(path *strings.Builder, ring []Point) {
	var lastX, lastY int
	for i, p := range ring {
		x, y := int(math.Round(1e3*p[0])), int(math.Round(1e3*p[1]))
		if i == 0 {
			fmt.Fprintf(path, "M%d %dl", x, y)
		} else {
			fmt.Fprintf(path, "%d %d ", x-lastX, y-lastY)
		}
		lastX, lastY = x, y
	}
	path.WriteByte('z')
}

// topology is the part of TopoJSON that holds outlines. An arc is a list of steps, which neighbours share.
type topology struct {
	Transform struct{ Scale, Translate Point }
	Arcs      [][]Point
	Objects   struct {
		Countries struct {
			Geometries []struct {
				Type string
				Arcs json.RawMessage
			}
		}
	}
}

// countries returns their outlines, in longitudes and latitudes.
var countries = sync.OnceValue(func() (rings [][]Point) {
	var t topology
	decode(assets.Countries, &t)
	for _, country := range t.Objects.Countries.Geometries {
		polygons := make([][][]int, 1)
		if country.Type == "Polygon" {
			decode(country.Arcs, &polygons[0])
		} else {
			decode(country.Arcs, &polygons)
		}
		for _, polygon := range polygons {
			ring := t.ring(polygon[0]) // its holes are other countries
			aroundThePole := math.Abs(ring[0][0]-ring[len(ring)-1][0]) > 180
			if !aroundThePole {
				rings = append(rings, ring)
			}
		}
	}
	return rings
})

func decode[T any](embedded []byte, to *T) {
	err := json.Unmarshal(embedded, to)
	if err != nil {
		panic(err)
	}
}

// ring joins some arcs, of which a negative one runs backwards. Its longitudes go on beyond the date line.
func (t *topology) ring(arcs []int) (ring []Point) {
	for _, number := range arcs {
		var at Point
		var arc []Point
		for _, step := range t.Arcs[max(number, ^number)] {
			at = Point{at[0] + step[0], at[1] + step[1]}
			arc = append(arc, Point{at[0]*t.Transform.Scale[0] + t.Transform.Translate[0], at[1]*t.Transform.Scale[1] + t.Transform.Translate[1]})
		}
		if number < 0 {
			slices.Reverse(arc)
		}
		ring = append(ring, arc...)
	}
	for i := 1; i < len(ring); i++ {
		ring[i][0] -= 360 * math.Round((ring[i][0]-ring[i-1][0])/360)
	}
	return ring
}
