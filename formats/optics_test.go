package formats

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/model"
)

func TestReadOptics(t *testing.T) {
	const rate = `{"id": "a", "gbps": 100, "reach_km": 80, "slots": 4, "transponder": 1.5, "ip_interface": 2, "oxc_port": 0}`
	const header = "id,gbps,reach_km,slots,transponder,ip_interface,oxc_port"
	want := &model.Optics{Slots: 384, Rates: []model.Rate{{ID: "a", Gbps: 100, ReachKm: 80, Slots: 4, Transponder: 1.5, IPInterface: 2}}}
	for _, content := range []string{
		"[" + rate + "]", `{"slots": 384, "rates": [` + rate + "]}", `{"nodes": [], "optics": {"rates": [` + rate + "]}}",
		header + "\na,100,80,4,1.5,2,0\n", header + ",band_slots\na,100G,80 km,4,1.5,2,0,384\n",
		"Name;Capacity (Tbps);Reach (m);Slots;Transponder price;IP interface;OXC port\na;0,1;80000;4;1,5;2;0\n",
	} {
		got, _, err := ReadOptics(literal(content))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", content, got, err)
		}
	}
	for content, fault := range map[string]string{
		`{"rates": [{"id": "a", "gbps": 100}]}`:                     `"reach_km" is missing`,
		`{"slots": 2, "rates": [` + rate + "]}":                     "rates[0].slots",
		`{"nodes": []}`:                                             "no catalogue",
		"id,gbps,reach\na,1,1\n":                                    "no column is titled slots, transponder",
		header + "\na,100,80,4,,2,0\n":                              "line 2: transponder: has no number",
		header + "\na,1,8,4,1,2,0\na,2,8,4,1,2,0\n":                 "line 3: id: duplicate",
		header + ",band_slots\na,1,8,4,1,2,0,9\nb,2,8,4,1,2,0,10\n": "holds for all rates",
	} {
		_, _, err := ReadOptics(literal(content))
		if _, placed := errors.AsType[*Error](err); !placed || !strings.Contains(err.Error(), fault) {
			t.Errorf("%s: got %v, want %q", content, err, fault)
		}
	}
}

func TestOpticsNeedLengthsAndSplitFlows(t *testing.T) {
	with := func(o Options) Options {
		o.Optics = model.Coherent()
		return o
	}
	const near, far = "from,to,km\nA,B,50\nB,C,50\nC,A,50\n", "from,to,km\nA,B,50\nB,C,50\nC,A,2800\n"
	runExamples(t, map[string]example{
		"coordinates":     {network: literal("from,to\nA,B\n"), Options: with(Options{Nodes: literal("id,lon,lat\nA,0,0\nB,1,0\n")}), links: "A-B:111.19", note: "from the coordinates"},
		"no coordinates":  {network: triangle(), Options: with(Options{}), fault: "link Ulm - Hof needs a length"},
		"a drawing":       {network: literal("from,to\nA,B\n"), Options: with(Options{Nodes: literal("id,x,y\nA,0,0\nB,1,500\n")}), fault: "not longitudes"},
		"highest rate":    {network: literal(near), Options: with(demands("from,to,gbps\nA,B,900\n")), lsps: "A-B:100 A-B:800"},
		"a long way back": {network: literal(far), Options: with(demands("from,to,gbps\nA,B,300\n")), lsps: "A-B:100 A-B:200"},
	})
}

func TestParallelLinks(t *testing.T) {
	const twins = "from,to,km,duct\nA,B,10,d\nB,A,12,\nB,C,5,d\nC,D,5,\nD,B,5,\n"
	const native = `"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"a": "A", "b": "B", "km": 1, "id": "x"}, {"a": "B", "b": "A", "km": 2, "id": "y"}]}`
	keep := Options{KeepParallelLinks: true}
	runExamples(t, map[string]example{
		"merged":    {network: literal(twins), links: "A-B:10 B-C:5 C-D:5 D-B:5", note: "merging parallel links made 1 bridge: A - B"},
		"kept":      {network: literal(twins), Options: keep, links: "A-B:10 B-A:12 B-C:5 C-D:5 D-B:5", note: `"A-B/1", "A-B/2"`},
		"both ways": {network: literal("from,to,km\nA,B,9\nA,B,4\nB,A,4\nB,A,9\nB,C,1\nC,B,1\n"), Options: keep, links: "A-B:9 A-B:4 B-C:1"},
		"version 1": {network: literal(`{"format": "otnplan-instance/1", ` + native), links: "A-B:1", note: "ignored the ids"},
		"version 2": {network: literal(`{"format": "otnplan-instance/2", ` + native), links: "A-B:1 B-A:2"},
		"one id":    {network: literal(`{"format": "otnplan-instance/2", ` + strings.Replace(native, `, "id": "y"`, "", 1)), fault: "each need an id"},
	})
	keep.RiskGroups = literal("group,link\nbridge,s\nbridge,B-C\n")
	in, _, err := ReadInstance(literal("id,from,to,duct\nn,A,B,d\ns,A,B,\nm,B,C,d\n"), keep)
	want := []model.RiskGroup{{ID: "d", LinkIDs: []string{"n", "m"}}, {ID: "bridge", Links: [][2]string{{"B", "C"}}, LinkIDs: []string{"s"}}}
	if err != nil || !reflect.DeepEqual(in.RiskGroups, want) {
		t.Errorf("got %+v, %v", in, err)
	}
}

func TestSitesWithoutRouters(t *testing.T) {
	sites := literal("id,optical only\nUlm,no\nHof,yes\nJena,\n")
	runExamples(t, map[string]example{
		"gravity":   {network: triangle(), Options: Options{Nodes: sites, GravityGbps: 5}, lsps: "Jena-Ulm:5"},
		"a demand":  {network: triangle(), Options: Options{Nodes: sites, Demands: literal("Ulm,Hof,1\n")}, fault: "has no router"},
		"no answer": {network: triangle(), Options: Options{Nodes: literal("id,optical_only\nUlm,maybe\n")}, fault: "yes or no"},
	})
}

func TestOnlyWhatNeedsItIsWrittenAsVersion2(t *testing.T) {
	for version, o := range map[string][]Options{
		"/1": {{}, {KeepParallelLinks: true}},
		"/2": {{Optics: model.Coherent()}, {Nodes: literal("id,optical_only\nA,1\n")}},
	} {
		for _, options := range o {
			in, _, err := ReadInstance(literal("from,to,km\nA,B,1\nB,C,2\n"), options)
			var file bytes.Buffer
			if err := errors.Join(err, WriteInstance(&file, in)); err != nil {
				t.Fatal(err)
			}
			again, _, err := ReadInstance(literal(file.String()), Options{})
			in.LSPs = []model.LSP{}
			if err != nil || !reflect.DeepEqual(in, again) || !strings.Contains(file.String(), "otnplan-instance"+version) {
				t.Errorf("%v from %s", err, &file)
			}
		}
	}
}
