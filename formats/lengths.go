package formats

import (
	"cmp"
	"errors"
	"math"

	"github.com/otnplan/otnplan/formats/internal/geo"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// MeasureLinks gives each link without a length that of the great circle between its ends, and returns
// a note if there was any. If one has no longitudes and latitudes to go by, the error names it.
func MeasureLinks(in *model.Instance) (notes []string, err error) {
	defer publish(&err)
	if in == nil {
		return nil, errors.New("the instance is nil")
	}
	var found input.Notes
	err = measureLinks(in, input.Place{File: cmp.Or(in.Name, "the network")}, &found)
	return found, err
}

// measureLinks gives each link without a length that of the great circle between its ends.
func measureLinks(in *model.Instance, at input.Place, notes *input.Notes) error {
	const shortest = 0.001 // km, between two nodes in one place
	points, geographic := map[string]geo.Point{}, true
	for _, node := range in.Nodes {
		if node.Lon != nil && node.Lat != nil {
			points[node.ID] = geo.Point{Lon: *node.Lon, Lat: *node.Lat}
			geographic = geographic && points[node.ID].Valid()
		}
	}
	var measured []string
	for e, link := range in.Links {
		a, hasA := points[link.A]
		b, hasB := points[link.B]
		switch {
		case link.Km != 0:
			continue
		case !hasA || !hasB:
			return at.Errorf("link %s needs a length, but has none, and its ends have no coordinates to take one from; give its km", link.Name())
		case !geographic:
			return at.Errorf("link %s needs a length, but has none, and the coordinates are not longitudes and latitudes; give its km", link.Name())
		}
		in.Links[e].Km = max(shortest, math.Round(a.Km(b)*1e3)/1e3)
		measured = append(measured, link.Name())
	}
	if len(measured) > 0 {
		notes.Addf("took the length of %s from the coordinates, read as degrees; real fibre is longer than a great circle: %s",
			text.Count(len(measured), "link"), text.List(measured, 3))
	}
	return nil
}
