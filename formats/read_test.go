package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/otnplan/otnplan/model"
)

func fixture(t testing.TB, name string) *File {
	t.Helper()
	f, err := Open(filepath.Join("..", "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func literal(content string) *File { return &File{Name: "input", Data: []byte(content)} }

// outline sums up an instance's links and LSPs, whatever their order and direction.
func outline(in *model.Instance) (links, lsps string) {
	var a, b []string
	for _, l := range in.Links {
		a = append(a, min(l.A, l.B)+"-"+max(l.A, l.B))
	}
	for _, l := range in.LSPs {
		b = append(b, fmt.Sprintf("%s-%s:%v", min(l.A, l.B), max(l.A, l.B), l.Gbps))
	}
	return strings.Join(slices.Sorted(slices.Values(a)), " "), strings.Join(slices.Sorted(slices.Values(b)), " ")
}

// Every fixture in testdata/formats describes this network, and those with traffic this traffic.
const (
	sampleLinks = "Bonn-Köln Bonn-Mainz Köln-Trier Mainz-Trier"
	sampleLSPs  = "Bonn-Trier:10 Bonn-Trier:2.5 Köln-Mainz:4"
)

var sampleNetworks = map[string]bool{ // whether it has traffic
	"sndlib.txt": true, "sndlib.xml": true, "nodelink.json": true, "layers.n2p": true, "old.n2p": true, "pyntm.csv": true,
	"zoo.gml": false, "zoo.graphml": false, "gnpy.json": false, "links.csv": false, "repetita.graph": false, "map.geojson": false,
}

func wantSample(t *testing.T, label string, network *File, o Options, withTraffic bool) *model.Instance {
	t.Helper()
	in, _, err := ReadInstance(network, o)
	if err != nil {
		t.Fatalf("%s: %v", label, err)
	}
	if links, lsps := outline(in); links != sampleLinks || (lsps == sampleLSPs) != withTraffic || (!withTraffic && lsps != "") {
		t.Errorf("%s: got %q and %q", label, links, lsps)
	}
	return in
}

func TestEveryFormatInEveryEncoding(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "BOM": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for name, withTraffic := range sampleNetworks {
		for label, enc := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				data, err := enc.NewEncoder().Bytes(bytes.ReplaceAll(fixture(t, "formats/"+name).Data, []byte("\n"), []byte(end)))
				if err != nil {
					t.Fatal(err)
				}
				wantSample(t, name+" in "+label, &File{Name: "no-extension", Data: data}, Options{}, withTraffic)
			}
		}
	}
}

func TestDetailsOfFormats(t *testing.T) {
	if km := wantSample(t, "gnpy", fixture(t, "formats/gnpy.json"), Options{}, false).Links[0].Km; km != 30 {
		t.Errorf("a chain of 20 km and 10,000 m is %v km long", km)
	}
	groups := wantSample(t, "n2p", fixture(t, "formats/layers.n2p"), Options{}, true).RiskGroups
	if want := []model.RiskGroup{{ID: "srg90", Links: [][2]string{{"Bonn", "Köln"}, {"Mainz", "Bonn"}}}}; !reflect.DeepEqual(groups, want) {
		t.Errorf("risk groups: got %v", groups)
	}
	in, notes, err := ReadInstance(literal(`graph [ node [ id 0 label New York ] node [ id 1 label "New York" ] node [ id 2 ]
		edge [ source 0 target 1 ] edge [ source 2 target 2 ] edge [ source 1 target 2 ] ]`), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if links, _ := outline(in); links != "2-New York#1 New York-New York#1" || len(notes) != 3 {
		t.Errorf("got %q with notes %q", links, notes)
	}
}

func TestDemandTables(t *testing.T) {
	for label, table := range map[string]string{
		"list":            string(fixture(t, "formats/demands.csv").Data),
		"matrix":          string(fixture(t, "formats/matrix.csv").Data),
		"SNDlib":          string(fixture(t, "formats/sndlib.xml").Data),
		"decimal commas":  "Traffic, 2026\n\nSRC;Dst;Rate (Gbps)\n bonn ;TRIER;12,5\n;;\nKo\u0308ln;Mainz;4\n",
		"grouped":         "Node A,Node Z,Mbps\nBonn,Trier,\"12,500.0\"\nKöln,Mainz,\"4,000\"\nTotal,,16500\n",
		"unit in a title": "Demands in Mbit/s\nto\tfrom\tvalue\nBonn\tTrier\t12 500\nKöln\tMainz\t1000\nKöln\tMainz\t3000\nMainz\tKöln\t500\n",
		"row of units":    "```csv\nfrom,to,traffic\n,,[Mbps]\nBonn,Trier,１２５００\nKöln,Mainz,4000\nMainz,Bonn,-\n```\n",
		"stray byte":      "a,b,gbps,remark\nBonn,Trier,12.5,caf\xe9\nKöln,Mainz,4\n",
		"labels last":     "Trier,Mainz,Remarks,\n12.5,,new,Bonn\n,4,,Köln\n",
		"no corner":       "Bonn;Köln;Mainz;Trier\nBonn;-;;;12,5\nKöln;;-;4\nMainz;0;1;9\nTrier;–\n",
	} {
		wantSample(t, label, fixture(t, "formats/links.csv"), Options{Demands: literal(table)}, true)
	}
	for _, table := range []string{",A,B,C\nA,,1,2\nB,1,,\nC,,,\n", "a,b,gbps\nA,B,1\nA,C,2\n", "from/to,A,B,C\nA,0,1,2\nB,0,0,0\nC,0,0,0\n"} {
		in, _, err := ReadInstance(literal("a,b\nA,B\nB,C\n"), Options{Demands: literal(table)})
		if err != nil {
			t.Fatal(err)
		}
		if _, lsps := outline(in); lsps != "A-B:1 A-C:2" {
			t.Errorf("nodes called A and B, %q: got %q", table, lsps)
		}
	}
}

func workbook(t testing.TB) *File {
	t.Helper()
	return newBook(t, nil, "Links: ,Fibre plan;;,From,To,km;,Bonn,Köln,30;,Köln,Trier;,Trier,Mainz;,Mainz,Bonn",
		"Traffic: Source,Target,Gbps;Bonn,Trier,12.5;Köln,Mainz,4", "Sites: City,Latitude,Longitude;Bonn,50.737,7.098")
}

func TestWorkbookAndSideTables(t *testing.T) {
	in := wantSample(t, "xlsx", workbook(t), Options{RiskGroups: literal("group,link\nduct,Bonn-Köln\n,mainz - Bonn\n")}, true)
	if *in.Nodes[0].Lon != 7.098 || in.Links[0].Km != 30 || len(in.RiskGroups) != 1 || len(in.RiskGroups[0].Links) != 2 {
		t.Errorf("got %+v", in)
	}
	in = wantSample(t, "nodes", fixture(t, "formats/links.csv"), Options{Nodes: literal("name;lat;lon\nbonn;50,737;7,098\n"), Demands: workbook(t)}, true)
	if *in.Nodes[0].Lat != 50.737 {
		t.Errorf("latitude %v", *in.Nodes[0].Lat)
	}
}

func TestShapingTraffic(t *testing.T) {
	for want, o := range map[string]Options{
		"Bonn-Trier:10 Bonn-Trier:10 Bonn-Trier:5 Köln-Mainz:8": {TotalGbps: 33},
		"Bonn-Trier:1.25 Köln-Mainz:0.4":                        {DemandScale: 0.1},
		"Bonn-Trier:2.5 Bonn-Trier:5 Bonn-Trier:5 Köln-Mainz:4": {LSPGbps: 5},
		"Bonn-Trier:12.5 Köln-Mainz:4":                          {CapacityGbps: 100},
	} {
		in, _, err := ReadInstance(fixture(t, "formats/sndlib.txt"), o)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := outline(in); got != want {
			t.Errorf("%+v: got %q, want %q", o, got, want)
		}
	}
	read := func(seed uint64) *model.Instance {
		in, _, err := ReadInstance(fixture(t, "formats/zoo.gml"), Options{GravityGbps: 9, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		return in
	}
	if in := read(1); len(in.LSPs) != 6 || math.Abs(in.TotalGbps()-9) > 1e-6 || !reflect.DeepEqual(in, read(1)) || reflect.DeepEqual(in, read(2)) {
		t.Errorf("gravity: got %+v", in.LSPs)
	}
}

func TestBadInputNamesPlaceAndCause(t *testing.T) {
	edit := func(name, from, to string) *File {
		return literal(strings.Replace(string(fixture(t, name).Data), from, to, 1))
	}
	const native = "instance-v1.json"
	networks := map[string]*File{
		`line 6: limits.wavelengths_per_lnk: unknown key`:           edit(native, "wavelengths_per_link", "wavelengths_per_lnk"),
		`line 6: limit: unknown key "limit" (did you mean "limits"`: edit(native, `"limits"`, `"limit"`),
		`belongs in "limits"`:                                  edit(native, `"limits"`, `"constraints"`),
		`lsps[0].gpbs: unknown key`:                            edit(native, `"gbps"`, `"gpbs"`),
		`name: the key is given twice`:                         edit(native, `"name"`, `"name": "x", "name"`),
		`newer version`:                                        edit(native, "instance/1", "instance/4"),
		`lsps[0].gbps: "NaN" is not a finite`:                  edit(native, `"gbps": 10`, `"gbps": NaN`),
		`above the lightpath capacity`:                         edit(native, `"gbps": 10`, `"gbps": 11`),
		`line 9: nodes[1].id: duplicate id`:                    edit(native, `"id": "Köln"`, `"id": "Bonn"`),
		`capacity_gbps: is 0`:                                  edit(native, `"capacity_gbps": 10`, `"capacity_gbps": 0`),
		`line 4: invalid JSON`:                                 edit(native, `"capacity_gbps":`, `"capacity_gbps"`),
		`line 15: unknown node "Trir" (did you mean "Trier"?)`: edit("formats/sndlib.txt", "( Köln Trier", "( Köln Trir"),
		`is negative`:                                          edit("formats/sndlib.txt", "12500", "-12500"),
		`to itself`:                                            edit("formats/sndlib.txt", "( Bonn Trier", "( Bonn Bonn"),
		`if its unit is not Gbps`:                              edit("formats/sndlib.txt", "12500", "12500e9"),
		`duplicate node id "1"`:                                edit("formats/zoo.gml", "id 2", "id 1"),
		`the file is empty`:                                    literal(" \n"),
		`web page`:                                             literal("<!DOCTYPE html><html>"),
		`nested deeper`:                                        literal(strings.Repeat("[", 1e6)),
		`line 1: found no header for a link list`:              literal("hello\nworld\n"),
		`damaged or truncated`:                                 {Name: "input", Data: workbook(t).Data[:900]},
	}
	check := func(want string, err error) {
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "input") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, network := range networks {
		_, _, err := ReadInstance(network, Options{})
		check(want, err)
	}
	for want, demands := range map[string]string{
		`line 2: gbps: "1.250" is ambiguous`:    "a;b;gbps\nBonn;Trier;1.250\n",
		`line 2: the row has 4 cells`:           "a,b,gbps\nBonn,Trier,1,5\n",
		`line 3: gbps: "fast" is not a number`:  "a,b,gbps\nBonn,Trier,1\nBonn,Mainz,fast\n",
		`line 2: the text is neither`:           "a,b,gbps\n\xcc\xee\xf1\xea\xe2\xe0,Bonn,1\n",
		`counts bytes`:                          "a,b,traffic (MB/s)\nBonn,Trier,1\n",
		`line 2: a quote is not closed`:         "a,b,gbps\nBonn,Trier,\"1\nBonn,Mainz,2\n",
		`has 4 columns but only 1 row`:          ",Bonn,Köln,Mainz,Trier\nBonn,,1,2,3\n",
		`line 1: unknown node "Mains" (did you`: ",Bonn,Köln,Mains\nBonn,,1,2\n",
	} {
		_, _, err := ReadInstance(fixture(t, "formats/links.csv"), Options{Demands: literal(demands)})
		check(want, err)
	}
	for _, name := range []string{native, "formats/sndlib.txt", "formats/sndlib.xml", "formats/zoo.gml", "formats/zoo.graphml"} {
		data := fixture(t, name).Data
		_, _, err := ReadInstance(literal(string(data[:len(data)*9/10])), Options{})
		check("truncated", err)
	}
}

// Every release must open the files of every earlier one, whole.
func TestReleasedFilesStillOpen(t *testing.T) {
	paths, err := filepath.Glob("../testdata/*-v*.json")
	if err != nil || len(paths) < 2 {
		t.Fatalf("found %v, %v", paths, err)
	}
	for _, path := range paths {
		f := fixture(t, filepath.Base(path))
		var again bytes.Buffer
		if strings.HasPrefix(filepath.Base(path), "plan") {
			plan, err := ReadPlan(f)
			if err == nil {
				_, err = model.Verify(plan)
			}
			if err != nil || WritePlan(&again, plan) != nil {
				t.Fatalf("%s: %v", path, err)
			}
		} else if in, notes, err := ReadInstance(f, Options{}); err != nil || len(notes) > 0 || WriteInstance(&again, in) != nil {
			t.Fatalf("%s: %v %v", path, err, notes)
		}
		if !bytes.Equal(again.Bytes(), f.Data) {
			t.Errorf("%s changed on the way through:\n%s", path, again.Bytes())
		}
	}
}

func TestOpenNamesTheFile(t *testing.T) {
	if _, err := Open("no-such-file"); !errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(err.Error(), "no-such-file: ") {
		t.Errorf("got %v", err)
	}
}
