package foreign

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/geo"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// IsKML reports whether XML is a map in KML. Some programs leave out its root.
func IsKML(root *tree.Value) bool {
	return strings.EqualFold(root.Key, "kml") || ((root.Key == "Document" || root.Key == "Folder") && root.Has("Placemark", "Folder"))
}

// kmlMap is a fibre map with the count of its positions.
type kmlMap struct {
	fibreMap
	positions int
}

// ReadKML makes a node of each point and a link of each line, in all folders. Links to other files are not followed.
func ReadKML(doc *tree.Document, notes *input.Notes) (*raw.Network, error) {
	m := &kmlMap{fibreMap: fibreMap{graphReader: newGraphReader(doc, notes)}}
	err := m.addFolder(doc.Root)
	if err != nil {
		return nil, err
	}
	if len(m.lines) == 0 && m.linksOut(doc.Root) {
		return nil, doc.At(doc.Root).Errorf("the map only links to other files, which are not opened; save their contents as one KML file")
	}
	return m.Network, m.connect()
}

func (m *kmlMap) linksOut(root *tree.Value) bool {
	return root.Has("NetworkLink") || root.Get("Document", "Folder").Has("NetworkLink")
}

// kmlLooks are the elements that only say how a map is shown.
var kmlLooks = []string{"Style", "StyleMap", "CascadingStyle", "styleUrl", "Schema", "open", "visibility", "LookAt", "Camera", "Snippet", "Region", "id"}

func (m *kmlMap) addFolder(folder *tree.Value) error {
	folder.Dismiss(append(kmlLooks, "name")...)
	for v := range folder.Matching(func(key string) bool { return key == "Document" || key == "Folder" || key == "Placemark" }) {
		add := m.addFolder
		if v.Key == "Placemark" {
			add = m.addPlacemark
		}
		err := add(v)
		if err != nil {
			return err
		}
	}
	return nil
}

// addPlacemark takes its extended data for attributes of its own.
func (m *kmlMap) addPlacemark(v *tree.Value) error {
	v.Dismiss(kmlLooks...)
	extended := v.Get("ExtendedData")
	for data := range extended.All("Data") {
		data.Dismiss("displayName")
		v.Add(data.Get("name").String(), cmp.Or(data.Get("value"), data))
	}
	for table := range extended.All("SchemaData") {
		table.Dismiss("schemaUrl")
		for data := range table.All("SimpleData") {
			v.Add(data.Get("name").String(), data)
		}
	}
	var points []geo.Point
	var courses [][]geo.Point
	err := m.gather(v, &points, &courses)
	if err != nil {
		return err
	}
	f := feature{v, v}
	switch {
	case len(courses) > 0: // a point beside a line only places its label
		v.Dismiss("name")
		return m.addLines(f, courses)
	case len(points) == 1:
		m.addSite(f, points[0])
	default:
		m.others++
	}
	return nil
}

func (m *kmlMap) gather(holder *tree.Value, points *[]geo.Point, courses *[][]geo.Point) error {
	for shape := range holder.Matching(func(key string) bool { return key == "Point" || key == "LineString" || key == "MultiGeometry" }) {
		shape.Dismiss("id", "tessellate", "extrude", "altitudeMode", "drawOrder")
		course, err := m.coordinates(shape.Get("coordinates"))
		switch {
		case err != nil:
		case shape.Key == "MultiGeometry":
			err = m.gather(shape, points, courses)
		case shape.Key == "LineString":
			*courses = append(*courses, course)
		case len(course) != 1:
			err = m.doc.At(shape).FieldErrorf("coordinates", "a point needs one position, as longitude,latitude")
		default:
			*points = append(*points, course[0])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// looseComma has spaces around it, which KML forbids and Google Earth forgives.
var looseComma = regexp.MustCompile(`\s+,\s*|,\s+`)

// coordinates reads tuples of longitude, latitude and perhaps altitude, with spaces between them.
func (m *kmlMap) coordinates(v *tree.Value) (course []geo.Point, err error) {
	text := v.String()
	if strings.Contains(text, ", ") || strings.Contains(text, " ,") {
		text = looseComma.ReplaceAllString(text, ",")
	}
	for tuple := range strings.FieldsSeq(text) {
		parts := strings.SplitN(tuple, ",", 4)
		m.positions++
		switch {
		case !slices.Contains([]int{2, 3}, len(parts)):
			return nil, m.doc.At(v).FieldErrorf("coordinates", "%s is not longitude,latitude or longitude,latitude,altitude", input.Quote(tuple))
		case m.positions > input.MaxItems:
			return nil, m.doc.At(v).Errorf("the map holds more than the limit of %d positions", input.MaxItems)
		}
		p, err := position(m.doc.At(v), parts[0], parts[1])
		if err != nil {
			return nil, err
		}
		course = append(course, p)
	}
	return course, nil
}

// UnpackKMZ returns the map in a zip archive, or nil if it holds none. As in Google Earth, that is its first KML file.
func UnpackKMZ(f *input.File, notes *input.Notes) (*input.File, error) {
	at := input.Place{File: f.Name}
	archive, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		return nil, at.Errorf("the workbook or zip archive is damaged or truncated")
	}
	maps := slices.DeleteFunc(archive.File, func(part *zip.File) bool {
		return !strings.EqualFold(path.Ext(part.Name), ".kml") || strings.HasPrefix(part.Name, "__MACOSX/")
	})
	if len(maps) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(maps, func(x, y *zip.File) int { return strings.Count(x.Name, "/") - strings.Count(y.Name, "/") })
	if maps[0].UncompressedSize64 > input.MaxUnpackedBytes { // the zip reader holds it to that size
		return nil, at.Errorf("the map unpacks to more than the limit of %d MiB", input.MaxUnpackedBytes>>20)
	}
	var others []string
	for _, part := range maps[1:] {
		others = append(others, input.Quote(part.Name))
	}
	notes.Unused(f.Name, others)
	var data []byte
	content, err := maps[0].Open()
	if err == nil {
		data, err = io.ReadAll(content)
	}
	if err != nil {
		return nil, at.Errorf("the archive is damaged or truncated, in its part %s: %v", input.Quote(maps[0].Name), err)
	}
	return &input.File{Name: f.Name, Data: data}, nil
}
