package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"
)

// zipped packs names and contents, given in turn.
func zipped(t testing.TB, parts ...string) *File {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for i := 0; i < len(parts); i += 2 {
		part, err := w.Create(parts[i])
		if err != nil {
			t.Fatal(err)
		}
		_, err = part.Write([]byte(parts[i+1]))
		if err := errors.Join(err, w.Flush()); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return &File{Name: "map.kmz", Data: archive.Bytes()}
}

func TestKML(t *testing.T) {
	const links = "Bonn-Mainz:111.19 Mainz-Trier:95"
	kml := string(fixture(t, "formats/map.kml").Data)
	packed := zipped(t, "files/old.kml", "<kml/>", "icon.png", "", "doc.kml", kml)
	changed := func(from, to string) *File { return literal(strings.Replace(kml, from, to, 1)) }
	runExamples(t, map[string]example{
		"whole":       {network: literal(kml), links: links, groups: "d1:2", note: `"Polygon", "owner" in Placemark`},
		"packed":      {network: packed, links: links, note: `did not use "files/old.kml"`},
		"cut short":   {network: &File{Name: "map.kmz", Data: packed.Data[:len(packed.Data)-9]}, fault: "damaged or truncated"},
		"no map":      {network: zipped(t, "notes.txt", "x"), fault: "no .xlsx workbook or KMZ map"},
		"projected":   {network: changed("7,50<", "365000,5620000<"), fault: "line 6: coordinates: [365000, 5.62e+06] is no place"},
		"half a pair": {network: changed("6.9,49 ", "6.9 "), fault: `"6.9" is not longitude,latitude`},
		"only a link": {network: literal("<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>"), fault: "only links to other files"},
	})
}

func TestTOTEM(t *testing.T) {
	matrix := string(fixture(t, "formats/totem.xml").Data)
	changed := func(from, to string) Options { return demands(strings.ReplaceAll(matrix, from, to)) }
	onTriangle(t, map[string]example{
		"whole":           {Options: demands(matrix), lsps: "Hof-Jena:0.5005 Hof-Ulm:2.5", note: "1 value on the matrix's diagonal"},
		"no unit":         {Options: changed(`<unit type="bandwidth" value="mbps"/>`, ""), lsps: "Hof-Jena:0.0005005 Hof-Ulm:0.0025", note: "as kbps"},
		"unknown unit":    {Options: changed("mbps", "flows"), fault: `line 5: value: "flows" is no unit`},
		"unknown node":    {Options: changed("Jena", "7"), fault: `line 9: unknown node "7"`},
		"twice":           {Options: changed("Jena", "Ulm"), fault: "given twice"},
		"between domains": {Options: changed("IntraTM", "InterTM"), fault: "IntraTM: is missing"},
	})
}
