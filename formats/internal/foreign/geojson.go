package foreign

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/geo"
	"github.com/otnplan/otnplan/internal/text"
)

// IsGeoJSON reports whether JSON is a collection of features, or a single one.
func IsGeoJSON(root *tree.Value) bool {
	return root.Has("features", "geometry", "geometries", "coordinates") && !root.Has("nodes")
}

// fibreMap is what a GeoJSON file shows.
type fibreMap struct {
	*graphReader
	sites []site
	lines []line
	// others counts the features that are neither points nor lines.
	others int
}

// site is a Point.
type site struct {
	geo.Point
	feature *tree.Value
	// names are all that it goes by.
	names []string
}

// line is a fibre, whose ends may be named.
type line struct {
	feature *tree.Value
	course  []geo.Point
	km      float64
	names   [2]string
}

func (l *line) end(side int) geo.Point { return l.course[side*(len(l.course)-1)] }

// ReadGeoJSON makes a node of each point and a link of each line.
func ReadGeoJSON(doc *tree.Document, notes *input.Notes) (*draft.Draft, error) {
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
	for _, feature := range features {
		feature.Dismiss("type", "bbox")
		if err := m.addGeometry(feature, cmp.Or(feature.Get("geometry"), feature)); err != nil {
			return nil, err
		}
	}
	if m.others > 0 {
		notes.Addf("passed over %s without a point or a line", text.Count(m.others, "feature"))
	}
	return m.Draft, m.connect()
}

const exportDegrees = "export the map with longitude and latitude in degrees (WGS 84, EPSG:4326)"

func (m *fibreMap) addGeometry(feature, geometry *tree.Value) error {
	coordinates := geometry.Get("coordinates")
	switch geometry.Get("type").String() {
	case "Point":
		return m.addSite(feature, cmp.Or(coordinates, geometry))
	case "MultiPoint":
		if len(coordinates.List()) == 1 {
			return m.addSite(feature, coordinates.List()[0])
		}
	case "LineString":
		return m.addLines(feature, []*tree.Value{cmp.Or(coordinates, geometry)})
	case "MultiLineString":
		return m.addLines(feature, coordinates.List())
	case "GeometryCollection":
		for _, part := range geometry.Get("geometries").List() {
			if err := m.addGeometry(feature, part); err != nil {
				return err
			}
		}
		return nil
	}
	geometry.Dismiss("coordinates")
	m.others++
	return nil
}

func (m *fibreMap) position(v *tree.Value) (geo.Point, error) {
	at, numbers := m.doc.At(v), v.List()
	if v.Kind != tree.Array || len(numbers) < 2 {
		return geo.Point{}, at.FieldErrorf("coordinates", "a position must read [longitude, latitude]")
	}
	lon, lonErr := input.ParseNumber(at, "longitude", numbers[0].String())
	lat, latErr := input.ParseNumber(at, "latitude", numbers[1].String())
	p := geo.Point{Lon: lon, Lat: lat}
	if lonErr == nil && latErr == nil && !p.Valid() {
		return p, at.FieldErrorf("coordinates", "[%v, %v] is no place on the Earth; %s", lon, lat, exportDegrees)
	}
	return p, cmp.Or(lonErr, latErr)
}

func (m *fibreMap) addSite(feature, coordinates *tree.Value) (err error) {
	s := site{feature: feature}
	s.Point, err = m.position(coordinates)
	properties := feature.Get("properties")
	for _, key := range []string{"name", "label", "site", "city", "node", "title", "id", "code", "node_id", "site_id"} {
		s.names = append(s.names, properties.Get(key).String())
	}
	s.names = slices.DeleteFunc(append(s.names, feature.Get("id").String()), func(name string) bool { return name == "" })
	m.sites = append(m.sites, s)
	return err
}

// addLines joins the parts of a feature if its ends are named, and otherwise where one goes on from the last.
func (m *fibreMap) addLines(feature *tree.Value, parts []*tree.Value) error {
	names, first := endNames(feature.Get("properties")), len(m.lines)
	for _, part := range parts {
		next := line{feature: feature, names: names}
		for i, v := range part.List() {
			p, err := m.position(v)
			if err != nil {
				return err
			}
			if i > 0 {
				next.km += next.course[i-1].Km(p)
			}
			next.course = append(next.course, p)
		}
		if len(next.course) < 2 {
			return m.doc.At(part).FieldErrorf("coordinates", "a line needs two positions or more")
		}
		if len(m.lines) == first || (slices.Contains(names[:], "") && m.lines[len(m.lines)-1].end(1).Km(next.end(0)) > meetingKm) {
			m.lines = append(m.lines, next)
			continue
		}
		last := &m.lines[len(m.lines)-1]
		last.course, last.km = append(last.course, next.course...), last.km+next.km
	}
	if len(m.lines) != first+1 {
		return nil
	}
	// Only a length that says km counts: a GIS writes "length" in metres or degrees.
	stated, err := m.doc.Number(feature.Get("properties"), "km", "length_km", "distance_km", "lengthInKm")
	m.lines[first].km = cmp.Or(stated, m.lines[first].km)
	return err
}

func endNames(properties *tree.Value) [2]string {
	keys := properties.Keys()
	titles := make([]input.Title, len(keys))
	for i, key := range keys {
		titles[i] = input.NewTitle(key)
	}
	ends, ok := input.FindEnds(titles)
	if !ok {
		return [2]string{}
	}
	return [2]string{properties.Get(keys[ends[0]]).String(), properties.Get(keys[ends[1]]).String()}
}
