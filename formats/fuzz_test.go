package formats

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/model"
)

// checkRead demands an error that names its file, or an instance that survives being written and read again.
func checkRead(t *testing.T, network *File, o Options) {
	o.TotalGbps = 100 // so that no run is spent on millions of LSPs
	found, err := Inspect(network, o)
	in := found.Instance
	if err != nil {
		if _, placed := errors.AsType[*Error](err); !placed {
			t.Fatalf("an error without a place: %v", err)
		}
		return
	}
	var written bytes.Buffer
	if err := WriteInstance(&written, in); err != nil {
		t.Fatal(err)
	}
	again, _, err := ReadInstance(literal(written.String()), Options{})
	if err != nil || len(again.Nodes) != len(in.Nodes) || len(again.Links) != len(in.Links) || len(again.LSPs) != len(in.LSPs) {
		t.Fatalf("what was written does not come back: %v\n%s", err, written.Bytes())
	}
}

func fuzzNetworks(f *testing.F, seeds ...string) {
	for _, name := range seeds {
		f.Add(fixture(f, name).Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		checkRead(t, &File{Name: "fuzz", Data: data}, Options{})
		checkRead(t, &File{Name: "fuzz", Data: data}, Options{KeepParallelLinks: true, Optics: model.Coherent()})
		checkRead(t, &File{Name: "fuzz", Data: data}, Options{LinksInstalled: true, AsBuilt: true})
	})
}

func FuzzInstalled(f *testing.F) {
	f.Add([]byte("id,a,b,route,rate,count,metric,regenerators,slots\nx,Ulm,Gera,Ulm-Hof-Bad-Ems-Gera,40G,1,5,Hof,0-3; 8-11\n"))
	f.Add([]byte(`[{"a": "Ulm", "b": "Hof", "gbps": 40, "count": 2}, {"route": ["Ulm", "Gera"], "rate": "100G", "channels": [{"to": "Gera", "slot": 4}]}]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, optics := range []*model.Optics{nil, model.Coherent()} {
			checkRead(t, literal(fibreMap), Options{Installed: &File{Name: "fuzz", Data: data}, Optics: optics})
		}
	})
}

func FuzzOptics(f *testing.F) {
	f.Add(fixture(f, "formats/rates.csv").Data)
	f.Add(fixture(f, "instance-v2.json").Data)
	f.Add(fixture(f, "formats/gnpy-equipment.json").Data)
	f.Fuzz(func(t *testing.T, data []byte) {
		optics, _, err := ReadOptics(&File{Name: "fuzz", Data: data})
		if _, placed := errors.AsType[*Error](err); !placed && (err != nil || optics.Validate() != nil) {
			t.Fatalf("%+v, %v", optics, err)
		}
	})
}

func FuzzSignal(f *testing.F) {
	equipment := fixture(f, "formats/gnpy-equipment.json").Data
	f.Add(fixture(f, "formats/gnpy-plant.json").Data, equipment)
	f.Add([]byte("a,b,km,gsnr,loss,spans,reserved\nU,V,400,,90,5,0-3; 192-192.5 THz\nV,W,9,25\n"), equipment)
	f.Fuzz(func(t *testing.T, network, optics []byte) {
		checkRead(t, &File{Name: "fuzz", Data: network}, Options{Catalogue: &File{Name: "optics", Data: optics}})
	})
}

func FuzzClasses(f *testing.F) {
	f.Add([]byte("class,unprotected,max_ms,avoid\ngold,no,4,Jena\n"))
	f.Add([]byte(`{"classes": [{"id": "gold", "max_extra_ms": 1}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		checkRead(t, literal("from,to,km\nUlm,Hof,1\nHof,Jena,1\n"), Options{Classes: &File{Name: "fuzz", Data: data}, Demands: literal("a,b,gbps,class\nUlm,Hof,1,gold\n")})
	})
}

func FuzzSNDlib(f *testing.F) { fuzzNetworks(f, "formats/sndlib.txt") }
func FuzzGML(f *testing.F)    { fuzzNetworks(f, "formats/zoo.gml") }

func FuzzSections(f *testing.F) {
	fuzzNetworks(f, "formats/pyntm.csv", "formats/repetita.graph", "formats/repetita.demands")
}

func FuzzJSON(f *testing.F) {
	fuzzNetworks(f, "instance-v1.json", "instance-v2.json", "instance-v3.json", "formats/nodelink.json", "formats/gnpy.json", "formats/map.geojson")
}

func FuzzXML(f *testing.F) {
	fuzzNetworks(f, "formats/sndlib.xml", "formats/zoo.graphml", "formats/layers.n2p", "formats/old.n2p")
}

// FuzzKML varies a map, both as it is and packed.
func FuzzKML(f *testing.F) {
	f.Add(string(fixture(f, "formats/map.kml").Data))
	f.Fuzz(func(t *testing.T, kml string) {
		checkRead(t, literal(kml), Options{})
		checkRead(t, zipped(t, "doc.kml", kml), Options{})
	})
}

// FuzzSeries offers two files of traffic as samples.
func FuzzSeries(f *testing.F) {
	f.Add(fixture(f, "formats/totem.xml").Data, []byte("time,year,a,b,traffic (x10 Mbps),max latency\n09:00,2027,Ulm,Hof,1,9\n09:05,2028,Ulm,Hof,2\n"))
	f.Add([]byte("0 1 2 3 0 4 5 6 0\n0 2 2 3 0 4 5 6 0\n"), []byte("time,Ulm-Hof,Hof-Jena\n10:00,1,2\n"))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		series := &Series{Files: []*File{{Name: "first", Data: first}, {Name: "second", Data: second}}}
		checkRead(t, literal("from,to,km\nUlm,Hof,1\nHof,Jena,1\n"), Options{Series: series, Peak: 0.5})
	})
}

// FuzzTables offers one table in every role.
func FuzzTables(f *testing.F) {
	links := fixture(f, "formats/links.csv")
	for _, seed := range []*File{
		links, fixture(f, "formats/demands.csv"), fixture(f, "formats/matrix.csv"), workbook(f),
		fixture(f, "formats/netbox-cables.csv"), fixture(f, "formats/netbox-circuits.csv"),
		literal("id;lon;lat\nBonn;7,1;50,7\n"), literal("group,link\nduct,Bonn-Köln\n"),
		literal("Von,Nach,qty,A to Z,Z to A,unit,srlg\nBonn,Mainz,2,4x1G,3,Mbps,d\nMainz,Köln,1,1,1,G,d\n"), literal("Bonn,Köln,4\nKöln,Mainz,5\n"),
	} {
		f.Add(seed.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		table := &File{Name: "fuzz", Data: data}
		checkRead(t, table, Options{})
		for _, o := range []Options{{Demands: table}, {Nodes: table}, {RiskGroups: table}} {
			checkRead(t, links, o)
		}
	})
}

// FuzzSheet varies the XML of a sheet, which FuzzTables hardly reaches through the archive's checksums.
func FuzzSheet(f *testing.F) {
	book := newBook(f, nil, "Links: "+ringRows, "Nodes: City,Type;Ulm,ROADM;Hof,ILA;Jena,ROADM")
	rewrite(f, book, func(xml string) string {
		f.Add(strings.Replace(xml, "</sheetData>", `</sheetData><mergeCells><mergeCell ref="A2:B3"/></mergeCells>`, 1))
		f.Add(strings.Replace(xml, `"B1" t="s"><v>1</v>`, `"B1" t="inlineStr"><f>A1</f><is><t>Node Z</t></is>`, 1))
		return xml
	})
	f.Fuzz(func(t *testing.T, xml string) {
		checkRead(t, rewrite(t, book, func(string) string { return xml }), Options{})
	})
}

func FuzzPlan(f *testing.F) {
	f.Add(fixture(f, "plan-v1.json").Data)
	f.Add(fixture(f, "plan-v1-best-effort.json").Data)
	f.Fuzz(func(t *testing.T, data []byte) {
		plan, err := ReadPlan(&File{Name: "fuzz", Data: data})
		if err != nil {
			return
		}
		audit, err := model.Verify(plan)
		if err != nil {
			return
		}
		for _, failure := range audit.Failures() {
			outcome, err := audit.Replay(failure)
			if err != nil || (len(outcome.Lost) > 0 && plan.Scheme != model.None && !plan.BestEffort) {
				t.Fatalf("a valid plan under %v: %+v, %v", failure, outcome, err)
			}
		}
	})
}
