package formats

import (
	"fmt"
	"strings"
	"testing"
)

func TestGraphFormats(t *testing.T) {
	const three = `"nodes": [{"id": %s}, {"id": %s}, {"id": %s}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]`
	runExamples(t, map[string]example{
		"GML on one line": {
			network: literal(`Creator "a b" Version 1 graph [ node [ id u ] node [ id v ] edge [ source u target v dist 7 ] ]`), links: "u-v:7",
		},
		"a second graph": {
			network: literal(`graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 speed 5 ] ] graph [ node [ id 0 ] ]`),
			note:    `did not use 1 of 2 "graph"; "speed" in edge`,
		},
		"risks on edges": {
			network: literal(`{"nodes": ["u", "v", "w"], "edges": [{"source": "u", "target": "v", "srlgs": [4, 5]}, {"source": "v", "target": "w", "SRLG ids": "4"}]}`),
			groups:  "4:2", note: "dropped 1 risk group of at most one fibre",
		},
		"GraphML defaults and labels": {
			network: literal(`<graphml><key id="k" for="edge" attr.name="km"><default>9</default></key><key id="k" for="node" attr.name="floor"/><graph>
				<node id="0"><data key="label">Ulm</data><data key="k">3</data></node>
				<node id="1"><data key="g"><Shape><NodeLabel/><NodeLabel>Hof</NodeLabel></Shape></data></node><node id="Jena"/>
				<edge source="0" target="1"/><edge source="1" target="Jena"><data key="k">2</data></edge></graph></graphml>`),
			links: "Ulm-Hof:9 Hof-Jena:2", note: `"floor" in node`,
		},
		"links by position":      {network: literal("{" + fmt.Sprintf(three, `"u"`, `"v"`, `"w"`) + "}"), links: "u-v:0 v-w:0", note: "by position"},
		"positions, ids from 1":  {network: literal("{" + fmt.Sprintf(three, "1", "2", "3") + "}"), links: "1-2:0 2-3:0", note: "by position"},
		"ids that are reordered": {network: literal("{" + fmt.Sprintf(three, "2", "0", "1") + "}"), links: "0-1:0 1-2:0"},
	})
}

func TestSNDlibUnitsAndComments(t *testing.T) {
	const native = "META (\n unit = MBITPERSEC # mean\n) # end\nNODES ( # two\n u#1\n v\n)\nLINKS (\n L ( u#1 v ) 0 0 0 0 ( 40 9 )\n)\nDEMANDS (\n D ( u#1 v ) %s 8 3\n)\n"
	runExamples(t, map[string]example{
		"native":  {network: literal(fmt.Sprintf(native, "125")), lsps: "u#1-v:1", note: "the capacities and costs of links; the hop limits"},
		"no unit": {network: literal(fmt.Sprintf(native, "0")), fault: "line 12: routing unit: is 0"},
		"XML": {
			network: triangle(), lsps: "Hof-Ulm:7.5",
			Options: demands(`<network><demands><demand><source>Ulm</source><target>Hof</target><routingUnit>2.5</routingUnit><demandValue>3</demandValue></demand></demands></network>`),
		},
	})
}

func TestGNPyJSON(t *testing.T) {
	const request = `{"source": %q, "destination": %q, "bidirectional": false, "path-constraints": {"te-bandwidth": {"path_bandwidth": "3e9"}}}`
	requests := fmt.Sprintf(`{"path-request": [`+request+`,`+request+`], "synchronization": [1]}`, "Ulm", "Hof", "Hof", "Ulm")
	topology := strings.ReplaceAll(string(fixture(t, "formats/gnpy.json").Data), `"Roadm"`, `"gnpy-network-topology:Roadm"`)
	runExamples(t, map[string]example{
		"opposite requests": {network: triangle(), Options: demands(requests), lsps: "Hof-Ulm:6", note: `did not use "synchronization"`},
		"wrapped requests":  {network: triangle(), Options: demands(`{"gnpy-path-computation:services": ` + requests + `}`), lsps: "Hof-Ulm:6"},
	})
	wantSample(t, "wrapped topology", literal(`{"gnpy-network-topology:topology": `+topology+`}`), Options{}, false)
}

func TestNet2Plan(t *testing.T) {
	design := func(names string, rest string) *File {
		content := "<network>"
		for i, name := range strings.Fields(names) {
			content += fmt.Sprintf(`<node id="%d" name="%s"/>`, 10+i, name)
		}
		return literal(content + rest + "</network>")
	}
	const (
		demand = `<demand ingressNodeId="10" egressNodeId="12" offeredTraffic="2"/>`
		ip     = `<layer name="IP"><link originNodeId="10" destinationNodeId="12"/>` + demand + `</layer>`
		fibres = `<link originNodeId="10" destinationNodeId="11" lengthInKm="5"/><link originNodeId="11" destinationNodeId="12" lengthInKm="6"/>`
	)
	traffic := func(names string) Options { return Options{Demands: design(names, "<layer>"+demand+"</layer>")} }
	runExamples(t, map[string]example{
		"uncoupled layers": {
			network: design("u v w", ip+`<layer name="OTN"><link originNodeId="10" destinationNodeId="11"/></layer><layer name="WDM">`+fibres+`</layer>`),
			links:   "u-v:5 v-w:6", lsps: "u-w:2", note: `did not use layer "OTN"`,
		},
		"virtual nodes": {
			network: design("u v w", `<node id="1" name="any"><tag value="xTAGNODE_INDICATIONVIRTUALORIGINNODE"/></node>
				<layer>`+fibres+`<link originNodeId="1" destinationNodeId="10"/></layer>`),
			links: "u-v:5 v-w:6", note: "dropped 1 virtual anycast node",
		},
		"traffic by position": {network: triangle(), Options: traffic("n0 n1 n2"), lsps: "Jena-Ulm:2", note: `by position: "n0" is "Ulm"`},
		"traffic by name":     {network: triangle(), Options: traffic("Hof Jena Ulm"), lsps: "Hof-Ulm:2"},
		"a misspelt name":     {network: triangle(), Options: traffic("Hof Jena Ullm"), fault: `unknown node "Ullm"`},
		"another network":     {network: triangle(), Options: traffic("n0 n1 n2 n3"), fault: "it has 4 nodes, and the network 3"},
		"demands alone": {
			network: triangle(), lsps: "Hof-Jena:3",
			Options: demands(`<network><demandSet><demandEntry ingressNodeId="1" egressNodeId="2" offeredTrafficInErlangs="3"/></demandSet></network>`),
		},
	})
}

func TestPyNTMAndRepetita(t *testing.T) {
	graph, traffic := fixture(t, "formats/repetita.graph"), fixture(t, "formats/repetita.demands")
	edit := func(f *File, from, to string) *File { return literal(strings.Replace(string(f.Data), from, to, 1)) }
	runExamples(t, map[string]example{
		"pyNTM's other tables": {network: fixture(t, "formats/pyntm.csv"), note: `did not use section "RSVP_LSP_TABLE"; columns "name", "cost", "capacity"`},
		"pyNTM with spaces":    {network: literal("INTERFACES_TABLE\nnode remote name\nu  v i\nv u j\n"), links: "u-v:0"},
		"pyNTM, unknown node":  {network: edit(fixture(t, "formats/pyntm.csv"), "Köln\tMainz\t4", "Köln\tMains\t4"), fault: `line 19: unknown node "Mains"`},
		"demands by position":  {network: graph, Options: Options{Demands: traffic}, lsps: sampleLSPs, note: "from kbps"},
		"both in one file":     {network: literal(string(graph.Data) + "\n" + string(traffic.Data)), lsps: sampleLSPs},
		"no such position":     {network: triangle(), Options: Options{Demands: traffic}, fault: `line 3: there is no node at position "3"`},
		"a short section":      {network: edit(graph, "EDGES 8", "EDGES 10"), fault: "10 are announced, but there are 8"},
		"a repeated label":     {network: edit(graph, "Mainz", "Bonn"), note: "Bonn#2"},
	})
}

func TestGeoJSON(t *testing.T) {
	lines := func(courses ...string) *File {
		for i, course := range courses {
			courses[i] = `{"properties": {"duct": "d"}, "geometry": {"type": "LineString", "coordinates": [` + course + `]}}`
		}
		return literal(`{"features": [` + strings.Join(courses, ",") + `]}`)
	}
	runExamples(t, map[string]example{
		"ends that meet": {network: lines("[0,0],[1,0]", "[1,1],[1,0.0001]"), links: "n1-n2:111.19 n3-n2:111.18", groups: "d:2"},
		"the date line":  {network: lines("[179,0],[180,0]", "[-180,0],[-179,0]"), links: "n1-n2:111.19 n2-n3:111.19"},
		"a near miss":    {network: lines("[0,0],[1,0]", "[1,1],[1,0.005]"), note: "within 1 km of another node"},
		"a branch":       {network: lines("[0,0],[1,0],[2,0]", "[1,1],[1,0]"), note: `passes 1 node without ending there`},
		"metres":         {network: lines("[360000,5600000],[370000,5600000]"), fault: "in degrees"},
		"one position":   {network: lines("[0,0]"), fault: "two positions"},
	})
	in := wantSample(t, "map", fixture(t, "formats/map.geojson"), Options{}, false)
	if trier := in.Nodes[2]; *trier.Lat != 49.76 || in.Links[2].Km != 150 {
		t.Errorf("%s lies at latitude %v, and its stated length is %v", trier.ID, *trier.Lat, in.Links[2].Km)
	}
}

func TestNetBox(t *testing.T) {
	cables, circuits := fixture(t, "formats/netbox-cables.csv"), fixture(t, "formats/netbox-circuits.csv")
	runExamples(t, map[string]example{
		"cables":             {network: cables, links: "Ulm-Hof:40 Hof-Jena:50", note: "left out 1 row out of service, on line 5"},
		"their devices":      {network: cables, Options: Options{Layout: columns("from", "Device A", "to", "Device B")}, links: "ulm-odf-hof-odf:40 hof-odf-jena-odf:50 ulm-odf-ulm-r1:0.003"},
		"only ports":         {network: literal("ID,Termination A,Termination B\n1,xe-1,xe-2\n2,xe-2,xe-3\n3,xe-3,xe-1\n"), fault: "names only their ports"},
		"circuits":           {network: triangle(), Options: Options{Demands: circuits}, lsps: "Hof-Ulm:3.5", note: "from kbps"},
		"circuits as fibres": {network: circuits, links: "Ulm-Hof:0 Jena-Ulm:0"},
	})
}
