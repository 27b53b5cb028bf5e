package formats

import (
	"bytes"
	"slices"
	"testing"

	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/model"
)

const edited = `{"format": "otnplan-instance/3", "capacity_gbps": 10,
 "nodes": [{"id": "A", "lon": 0, "lat": 0}, {"id": "B", "lon": 1, "lat": 0}, {"id": "C", "lon": 1, "lat": 1}, {"id": "D", "optical_only": true}],
 "links": [{"a": "A", "b": "B", "km": 120}, {"a": "B", "b": "C", "km": 130}, {"a": "C", "b": "D", "km": 140}, {"a": "D", "b": "A", "km": 150}],
 "lsps": [{"id": "p", "a": "A", "b": "B", "gbps": 3}, {"id": "q", "a": "B", "b": "A", "gbps": 9}, {"id": "r", "a": "B", "b": "C", "gbps": 5, "class": "gold"}],
 "risk_groups": [{"id": "duct", "links": [["A", "B"]]}], "classes": [{"id": "gold", "avoid": ["D"], "avoid_links": [["C", "D"]]}],
 "installed": [{"id": "old", "route": ["A", "B", "C"]}]}`

func TestEdits(t *testing.T) {
	with := func(list string, e example) example {
		e.network, e.Edits = literal(edited), literal("[\n"+list+"]")
		return e
	}
	runExamples(t, map[string]example{
		"a measured link":     with(`{"add_link": {"a": "a", "b": "C"}}`, example{links: "A-B:120 B-C:130 C-D:140 D-A:150 A-C:157.25", note: "from the coordinates"}),
		"a link's dependants": with(`{"remove_link": {"a": "B", "b": "A"}}`, example{links: "B-C:130 C-D:140 D-A:150", note: "also removed 1 installed lightpath: old"}),
		"an emptied group":    with(`{"remove_link": {"a": "B", "b": "A"}}`, example{note: "also removed 1 risk group: duct"}),
		"a site's demands":    with(`{"remove_node": "A"}`, example{links: "B-C:130 C-D:140", lsps: "B-C:5", note: "also removed 2 demands"}),
		"an avoided site":     with(`{"remove_node": "D"}`, example{links: "A-B:120 B-C:130"}),
		"a demand":            with(`{"set_demand": {"a": "B", "b": "A", "gbps": 14}}`, example{lsps: "A-B:10 A-B:4 B-C:5"}),
		"another class":       with(`{"set_demand": {"a": "B", "b": "C", "gbps": 1}}`, example{lsps: "A-B:3 A-B:9 B-C:1 B-C:5"}),
		"no demand":           with(`{"set_demand": {"a": "B", "b": "C", "class": "gold", "gbps": 0}}`, example{lsps: "A-B:3 A-B:9"}),
		"a scale":             with(`{"scale_traffic": 1.2}`, example{lsps: "A-B:0.8 A-B:10 A-B:3.6 B-C:6"}),
		"after a rescaling":   with(`{"set_demand": {"a": "A", "b": "B", "gbps": 7}}`, example{Options: Options{TotalGbps: 1.7}, lsps: "A-B:7 B-C:0.5"}),
		"groups":              with(`{"set_risk_group": {"id": "new", "links": [["B", "C"], ["C", "D"]]}}, {"set_risk_group": {"id": "duct"}}`, example{groups: "new:2"}),
		"a shortest route":    with(`{"install": [{"route": ["A", "C"]}]}`, example{note: "took the shortest route for 1 installed lightpath"}),

		"no length":       with(`{"add_link": {"a": "B", "b": "D"}}`, example{fault: "line 2: cannot add fibre B - D: link B - D needs a length"}),
		"an unknown site": with(`{"scale_traffic": 2},`+"\n"+`{"remove_node": "Q"}`, example{fault: `line 3: cannot remove site Q: unknown node "Q"`}),
		"a site twice":    with(`{"add_node": {"id": "a"}}`, example{fault: "of that name already"}),
		"no such link":    with(`{"remove_link": {"a": "A", "b": "C"}}`, example{fault: "no such fibre"}),
		"no router":       with(`{"set_demand": {"a": "A", "b": "D", "gbps": 1}}`, example{fault: `"D" has no router`}),
		"no gbps":         with(`{"set_demand": {"a": "A", "b": "B"}}`, example{fault: "needs its gbps"}),
		"no scale":        with(`{"scale_traffic": 0}`, example{fault: "must be above 0"}),
		"a broken route":  with(`{"install": [{"route": ["A", "C", "B"]}]}`, example{fault: "line 2: cannot install a lightpath over A > C > B"}),
		"not installed":   with(`{"uninstall": ["new"]}`, example{fault: `the id "new"`}),
		"two in one":      with(`{"remove_node": "A", "scale_traffic": 2}`, example{fault: "exactly one of add_node"}),
		"misspelt":        with(`{"add_site": {"id": "E"}}`, example{fault: `unknown key "add_site"`}),
		"a newer file":    {network: triangle(), Options: Options{Edits: literal(`{"format": "otnplan-edits/2", "edits": []}`)}, fault: "newer version"},
	})
}

func TestAParallelLinkSharesNothingWithTheFirst(t *testing.T) {
	const add = `{"add_link": {"a": "B", "b": "A", "km": 99}}`
	in, _, err := ReadInstance(literal(edited), Options{Edits: literal("[" + add + "]")})
	if err != nil {
		t.Fatal(err)
	}
	first := []string{in.Links[0].ID}
	if in.Links[4].ID != "A-B-2" || !slices.Equal(in.Installed[0].Via, first) || !slices.Equal(in.RiskGroups[0].LinkIDs, first) || len(in.RiskGroups[0].Links) > 0 {
		t.Errorf("%+v", in)
	}
	for id, left := range map[string]int{"A-B-1": 0, "A-B-2": 1} {
		in, _, err = ReadInstance(literal(edited), Options{Edits: literal("[" + add + `, {"remove_link": {"a": "A", "b": "B", "id": "` + id + `"}}]`)})
		if err != nil || len(in.Installed) != left || len(in.RiskGroups) != left {
			t.Errorf("without %s: %+v, %v", id, in, err)
		}
	}
}

func TestAnEditedDemandGrowsWithTheRest(t *testing.T) {
	o := Options{DemandScale: 0.5, Edits: literal(`[{"set_demand": {"a": "A", "b": "B", "gbps": 4}}]`)}
	_, years, _, err := ReadYears(literal(edited), o, Forecast{Years: 2, Growth: new(0.5)})
	if err != nil || years[0].LSPs[0].Gbps != 4 || years[1].LSPs[0].Gbps != 6 || years[1].LSPs[1].Gbps != 3.75 {
		t.Errorf("%+v, %v", years, err)
	}
}

func TestTheSampleOfEditsIsWrittenAndReadWhole(t *testing.T) {
	sample := fixture(t, "workbench/edits-v1.json")
	edits, err := edit.Unmarshal(sample.Data)
	if err != nil {
		t.Fatal(err)
	}
	written, err := edit.Marshal(edits)
	if err != nil || !bytes.Equal(written, sample.Data) {
		t.Errorf("%s, %v", written, err)
	}
	in, _, err := ReadInstance(fixture(t, "network.xlsx"), Options{Edits: sample, Optics: model.CoherentGSNR()})
	if err != nil {
		t.Fatal(err)
	}
	added := in.Links[len(in.Links)-2]
	if len(in.Nodes) != 8 || added.Name() != "Kassel - Hannover" || added.GSNRdB == 0 || in.LSPs[len(in.LSPs)-1].Gbps != 30 || len(in.RiskGroups) != 2 {
		t.Errorf("%+v", in)
	}
}

func FuzzEdits(f *testing.F) {
	f.Add([]byte(`[{"add_node": {"id": "E", "lon": 2, "lat": 2}}, {"add_link": {"a": "A", "b": "B"}}, {"set_demand": {"a": "A", "b": "E", "gbps": 4}},
		{"set_risk_group": {"id": "g", "links": [["B", "C"]], "link_ids": ["A-B-2"]}}, {"install": [{"route": ["A", "C"], "rate": "100G"}]},
		{"uninstall": ["old"]}, {"remove_link": {"a": "A", "b": "B", "id": "A-B-1"}}, {"remove_node": "D"}]`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, optics := range []*model.Optics{nil, model.CoherentGSNR()} {
			checkRead(t, literal(edited), Options{Edits: &File{Name: "fuzz", Data: data}, Optics: optics})
		}
	})
}

func TestALightpathOverParallelLinksKeepsItsRoute(t *testing.T) {
	const twin = `{"add_link": {"a": "A", "b": "C", "km": 900}}, {"add_link": {"a": "A", "b": "C", "km": 800}}`
	for lightpath, via := range map[string]string{
		`"route": ["A", "C"], "via": ["A-C-1"]`: "A-C-1", `"route": ["A", "C"]`: "A-C-2", `"route": ["A", "C", "B"]`: "A-C-2",
	} {
		in, _, err := ReadInstance(literal(edited), Options{Edits: literal("[" + twin + `, {"install": [{` + lightpath + `}]}]`)})
		if err != nil {
			t.Errorf("%s: %v", lightpath, err)
			continue
		}
		added := in.Installed[1]
		if added.Route[1] != "C" || !slices.Equal(added.Via, []string{via}) {
			t.Errorf("%s runs over %v, via %v", lightpath, added.Route, added.Via)
		}
	}
}
