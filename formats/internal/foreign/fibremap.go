package foreign

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/geo"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// fibreMap is what a map shows, in any format.
type fibreMap struct {
	*graphReader
	sites []site
	lines []line
	// others counts the features that are neither points nor lines.
	others int
}

// feature is a thing on the map, with the value that holds its attributes.
type feature struct{ value, properties *tree.Value }

// site is a point.
type site struct {
	geo.Point
	feature
	// names are all that it goes by.
	names []string
}

// line is a fibre, whose ends may be named.
type line struct {
	feature
	course []geo.Point
	km     float64
	names  [2]string
}

func (l *line) end(side int) geo.Point { return l.course[side*(len(l.course)-1)] }

const exportDegrees = "export the map with longitude and latitude in degrees (WGS 84, EPSG:4326)"

func position(at input.Place, longitude, latitude string) (geo.Point, error) {
	lon, lonErr := input.ParseNumber(at, "longitude", longitude)
	lat, latErr := input.ParseNumber(at, "latitude", latitude)
	p := geo.Point{Lon: lon, Lat: lat}
	if lonErr == nil && latErr == nil && !p.Valid() {
		return p, at.FieldErrorf("coordinates", "[%v, %v] is no place on the Earth; %s", lon, lat, exportDegrees)
	}
	return p, cmp.Or(lonErr, latErr)
}

func (m *fibreMap) addSite(f feature, p geo.Point) {
	s := site{feature: f, Point: p}
	for _, key := range []string{"name", "label", "site", "city", "node", "title", "id", "code", "node_id", "site_id"} {
		s.names = append(s.names, f.properties.Get(key).String())
	}
	s.names = slices.DeleteFunc(append(s.names, f.value.Get("id").String()), func(name string) bool { return name == "" })
	m.sites = append(m.sites, s)
}

// addLines joins the parts of a feature if its ends are named, and otherwise where one goes on from the last.
func (m *fibreMap) addLines(f feature, courses [][]geo.Point) error {
	names, first := endNames(f.properties), len(m.lines)
	for _, course := range courses {
		if len(course) < 2 {
			return m.doc.At(f.value).FieldErrorf("coordinates", "a line needs two positions or more")
		}
		next := line{feature: f, names: names, course: course}
		for i, p := range course[1:] {
			next.km += course[i].Km(p)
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
	stated, err := m.doc.Number(f.properties, "km", "length_km", "distance_km", "lengthInKm")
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
