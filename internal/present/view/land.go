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

// liesOnEarth reports whether the nodes are real places, by all that can be told. Many files have the coordinates of a drawing.
func (n *Network) liesOnEarth() bool {
	const leastDegrees = 1 // below which the outlines are too coarse
	return n.Frame != nil && n.Frame.geographic && n.Frame.Height >= leastDegrees && n.lengthsFit() && n.mostlyAshore()
}

// lengthsFit reports whether most lengths that are known agree with the coordinates.
func (n *Network) lengthsFit() bool {
	const kmPerDegree, leastDetour, mostDetour = 111.2, 0.6, 4
	measured, fitting := 0, 0
	for _, link := range n.Links {
		detour := link.Km / (kmPerDegree * n.Frame.Height * n.Nodes[link.A].At.distance(n.Nodes[link.B].At))
		if link.Km > 0 {
			measured++
		}
		if detour >= leastDetour && detour <= mostDetour {
			fitting++
		}
	}
	return 2*fitting >= measured
}

// mostlyAshore reports whether nine in ten of a sample of the nodes lie on land, or close to it.
func (n *Network) mostlyAshore() bool {
	const sample = 200
	tried, ashore := 0, 0
	for v := 0; v < len(n.Nodes); v += 1 + len(n.Nodes)/sample {
		at := n.Nodes[v].At
		place := Point{n.Frame.West + at[0]*n.Frame.Width, n.Frame.North - at[1]*n.Frame.Height}
		tried++
		if slices.ContainsFunc(countries(), func(ring []Point) bool { return reaches(ring, place) }) {
			ashore++
		}
	}
	return 10*ashore >= 9*tried
}

// reaches reports whether a place lies within an outline, or just off it.
func reaches(ring []Point, place Point) (inside bool) {
	const offshore = 0.2 // degrees
	place[0] -= 360 * math.Round((place[0]-ring[0][0])/360)
	for i := 1; i < len(ring); i++ {
		p, q := ring[i-1], ring[i]
		if math.Abs(p[1]-place[1]) < offshore && math.Abs(p[0]-place[0]) < offshore {
			return true
		}
		if (p[1] > place[1]) != (q[1] > place[1]) && place[0] < p[0]+(place[1]-p[1])*(q[0]-p[0])/(q[1]-p[1]) {
			inside = !inside
		}
	}
	return inside
}

// land draws the countries that come near a frame. Their detail fades with the distance from it.
func land(frame Frame) string {
	const near, finest = 2, 0.0015 // in units of the frame
	outside := func(p Point) float64 { return max(0, -p[0], p[0]-1, -p[1], p[1]-1) }
	var path strings.Builder
	for _, ring := range countries() {
		for _, turn := range []float64{-360, 0, 360} {
			var kept []Point
			for _, degrees := range ring {
				p := Point{(degrees[0] + turn - frame.West) / frame.Width, (frame.North - degrees[1]) / frame.Height}
				step := finest * math.Pow(1+3*outside(p), 2)
				if len(kept) == 0 || p.distance(kept[len(kept)-1]) > step {
					kept = append(kept, p)
				}
			}
			if len(kept) > 3 && slices.ContainsFunc(kept, func(p Point) bool { return outside(p) < near }) {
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
