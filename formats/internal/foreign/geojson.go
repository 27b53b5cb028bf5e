package foreign

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/geo"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// IsGeoJSON reports whether JSON is a collection of features, or a single one.
func IsGeoJSON(root *tree.Value) bool {
	return root.Has("features", "geometry", "geometries", "coordinates") && !root.Has("nodes")
}

// ReadGeoJSON makes a node of each point and a link of each line.
func ReadGeoJSON(doc *tree.Document, notes *input.Notes) (*raw.Network, error) {
	m := &fibreMap{graphReader: newGraphReader(doc, notes)}
	m.Name = doc.Root.Get("name").String()
	system := doc.Root.Get("crs").Get("properties").Get("name")
	if system != nil && !slices.ContainsFunc([]string{"CRS84", "4326", "4258", "4269"}, func(code string) bool { return strings.HasSuffix(system.String(), code) }) {
		return nil, doc.At(system).FieldErrorf("crs", "is %s; %s", input.Quote(system.String()), exportDegrees)
	}
	doc.Root.Dismiss("type", "crs", "bbox")
	features := doc.Root.Get("features").List()
	if !doc.Root.Has("features") {
		features = []*tree.Value{doc.Root}
	}
	for _, v := range features {
		v.Dismiss("type", "bbox")
		err := m.addGeoJSON(feature{v, v.Get("properties")}, cmp.Or(v.Get("geometry"), v))
		if err != nil {
			return nil, err
		}
	}
	return m.Network, m.connect()
}

func (m *fibreMap) addGeoJSON(f feature, geometry *tree.Value) error {
	coordinates := geometry.Get("coordinates")
	switch geometry.Get("type").String() {
	case "Point":
		return m.addGeoJSONPoint(f, cmp.Or(coordinates, geometry))
	case "MultiPoint":
		if len(coordinates.List()) == 1 {
			return m.addGeoJSONPoint(f, coordinates.List()[0])
		}
	case "LineString":
		return m.addGeoJSONLines(f, []*tree.Value{cmp.Or(coordinates, geometry)})
	case "MultiLineString":
		return m.addGeoJSONLines(f, coordinates.List())
	case "GeometryCollection":
		for _, part := range geometry.Get("geometries").List() {
			err := m.addGeoJSON(f, part)
			if err != nil {
				return err
			}
		}
		return nil
	}
	geometry.Dismiss("coordinates")
	m.others++
	return nil
}

func (m *fibreMap) geoJSONPosition(v *tree.Value) (geo.Point, error) {
	numbers := v.List()
	if v.Kind != tree.Array || len(numbers) < 2 {
		return geo.Point{}, m.doc.At(v).FieldErrorf("coordinates", "a position must read [longitude, latitude]")
	}
	return position(m.doc.At(v), numbers[0].String(), numbers[1].String())
}

func (m *fibreMap) addGeoJSONPoint(f feature, coordinates *tree.Value) error {
	p, err := m.geoJSONPosition(coordinates)
	m.addSite(f, p)
	return err
}

func (m *fibreMap) addGeoJSONLines(f feature, parts []*tree.Value) error {
	courses := make([][]geo.Point, len(parts))
	for i, part := range parts {
		for _, v := range part.List() {
			p, err := m.geoJSONPosition(v)
			if err != nil {
				return err
			}
			courses[i] = append(courses[i], p)
		}
	}
	return m.addLines(f, courses)
}
