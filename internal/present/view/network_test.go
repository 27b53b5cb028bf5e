package view

import (
	"math"
	"testing"

	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// placed returns a triangle with its nodes at some coordinates, and with links of one length.
func placed(km float64, places ...Point) *model.Instance {
	in := testnet.Parse("A-B B-C C-A", "")
	for v, at := range places {
		in.Nodes[v].Lon, in.Nodes[v].Lat, in.Links[v].Km = &at[0], &at[1], km
	}
	return in
}

var cities = []Point{{13.4, 52.52}, {9.99, 53.55}, {11.58, 48.14}}

func TestTheFrameLeadsBackToTheCoordinates(t *testing.T) {
	for _, places := range [][]Point{cities, {{100, 700}, {400, 20}, {900, 300}}} {
		n := NewNetwork(placed(0, places...))
		for v, node := range n.Nodes {
			lon, lat := n.Frame.West+node.At[0]*n.Frame.Width, n.Frame.North-node.At[1]*n.Frame.Height
			if math.Hypot(lon-places[v][0], lat-places[v][1]) > n.Frame.Height/1000 {
				t.Errorf("%v comes back as %v, %v", places[v], lon, lat)
			}
		}
	}
	if NewNetwork(placed(0)).Frame != nil {
		t.Error("a computed layout has a frame")
	}
}

func TestCountriesAreDrawnOnlyUnderRealCoordinates(t *testing.T) {
	for name, c := range map[string]struct {
		in   *model.Instance
		land bool
	}{
		"cities":              {placed(500, cities...), true},
		"without lengths":     {placed(0, cities...), true},
		"over the date line":  {placed(3000, Point{174.8, -36.8}, Point{184.8, -21.1}, Point{151.2, -33.9}), true},
		"lengths that differ": {placed(5, cities...), false},
		"a drawing":           {placed(0, Point{0, 0}, Point{20, 30}, Point{30, 10}), false},
		"one town":            {placed(2, Point{13.4, 52.51}, Point{13.42, 52.52}, Point{13.41, 52.53}), false},
		"no coordinates":      {placed(0), false},
	} {
		const mostBytes = 100_000
		land := NewNetwork(c.in).Land
		if (land != "") != c.land || len(land) > mostBytes {
			t.Errorf("%s: %d bytes of land", name, len(land))
		}
	}
}
