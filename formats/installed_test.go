package formats

import (
	"bytes"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/model"
)

const fibreMap = "from,to,km\nUlm,Hof,100\nHof,Bad-Ems,100\nBad-Ems,Gera,100\nGera,Ulm,400\n"

// inService lists each lightpath as id:route/rate/metric@slots.
func inService(in *model.Instance) string {
	var list []string
	for _, l := range in.Installed {
		line := fmt.Sprintf("%s:%s/%s/%v", l.ID, strings.Join(l.Route, ">"), l.Rate, l.Metric)
		for _, c := range l.Channels {
			line += fmt.Sprintf("@%d", *c.Slot)
		}
		list = append(list, line)
	}
	return strings.Join(list, " ")
}

func TestInstalledLightpaths(t *testing.T) {
	for _, c := range []struct {
		table, want, note string
		optics            *model.Optics
	}{
		{"from,to\nulm,Gera\n", "Gera-Ulm-1:Ulm>Hof>Bad-Ems>Gera//0", "took the shortest route for 1 installed lightpath", nil},
		{"Name,A,Z,Path,Qty,OSPF cost\nx,Ulm,Gera,Gera-Bad-Ems-Hof-Ulm,2,5\n", "x:Gera>Bad-Ems>Hof>Ulm//5 x#2:Gera>Bad-Ems>Hof>Ulm//5", "", nil},
		{"a,b,via\nHof,Gera,Ulm\n", "Gera-Hof-1:Hof>Ulm>Gera//0", "", nil},
		{"a,b,Capacity (Mbps)\nUlm,Hof,100000\nHof,Ulm,100000\n", "Hof-Ulm-1:Ulm>Hof//0", "new lightpaths have 100 Gbps", nil},
		{"a,b,capacity\nUlm,Hof,2x100G\nUlm,Gera,40G\n", "Hof-Ulm-1:Ulm>Hof/100G/0 Hof-Ulm-2:Ulm>Hof/100G/0 Gera-Ulm-1:Ulm>Hof>Bad-Ems>Gera/40G/0", "1 legacy rate", nil},
		{"a,b,gbps,slots\nUlm,Hof,400,8\nHof,Gera,10,0-1\n", "Hof-Ulm-1:Ulm>Hof/400G-metro/0@8 Gera-Hof-1:Hof>Bad-Ems>Gera/10G/0@0", "10G", model.Coherent()},
		{"a,b,rate,regenerators,first slot\nUlm,Bad-Ems,200g,Hof,6; 0\n", "Bad-Ems-Ulm-1:Ulm>Hof>Bad-Ems/200G/0@6@0", "", model.Coherent()},
		{`[{"id": "x", "route": ["ulm", "Gera"], "metric": 2}, {"a": "Ulm", "b": "Hof", "gbps": 10}]`, "x:Ulm>Gera//2 Hof-Ulm-1:Ulm>Hof//0", "", nil},
	} {
		in, notes, err := ReadInstance(literal(fibreMap), Options{Installed: literal(c.table), Optics: c.optics})
		if err != nil {
			t.Errorf("%q: %v", c.table, err)
			continue
		}
		if inService(in) != c.want || !strings.Contains(strings.Join(notes, "\n"), c.note) {
			t.Errorf("%q: got %s with the notes %q", c.table, inService(in), notes)
		}
		if c.optics != nil && (!reflect.DeepEqual(c.optics, model.Coherent()) || in.UnitCosts().TransitGbps != 14.0/800) {
			t.Errorf("%q has changed the caller's catalogue, or the price of transit", c.table)
		}
	}
}

func TestFaultsOfInstalledLightpathsNameTheRow(t *testing.T) {
	examples := map[string]example{}
	for table, fault := range map[string]string{
		"a,b,route\nUlm,Hof,\nUlm,Bad-Ems,Ulm > Bad-Ems\n":      `line 3: installed[1]: lightpath "Bad-Ems-Ulm-1": its route uses a link between "Ulm" and "Bad-Ems" that does not exist`,
		"a,b,route\nUlm,Hof,Ulm > Gera\n":                       `line 2: route: "Ulm > Gera" does not run from "Ulm" to "Hof"`,
		"a,b,route\nUlm,Gera,Ulm > Hoff > Gera\n":               `line 2: unknown node "Hoff"`,
		"a,b,rate,slot\nUlm,Hof,100G,0\nUlm,Gera,100G,3\n":      `line 3: installed[1]: lightpaths "Hof-Ulm-1" and "Gera-Ulm-1" are both lit in slot 3 of link Ulm - Hof`,
		"a,b,rate,slot\nUlm,Hof,100G,0-7\n":                     `line 2: it is lit on 8 slots, but rate "100G" takes 4`,
		"a,b,rate,slot\nUlm,Hof,100G,C21\n":                     `line 2: slot: "C21" is neither a first slot`,
		"a,b,rate\nUlm,Hof,4OOG\n":                              `line 2: unknown rate "4OOG" (did you mean "400G"?)`,
		"a,b,count\nUlm,Hof,1.5\n":                              "line 2: count: is \"1.5\", where a count",
		"a,b,metric\nUlm,Hof,0\n":                               "line 2: metric: is \"0\"; a metric must be above 0",
		"a,b\nUlm,Ulm\n":                                        "line 2: an installed lightpath goes from node \"Ulm\" to itself",
		"[\n{\"route\": [\"Ulm\", \"Hof\"]},\n{\"id\": \"x\"}]": "line 3: an installed lightpath needs a route",
	} {
		examples[fault] = example{network: literal(fibreMap), Options: Options{Installed: literal(table), Optics: model.Coherent()}, fault: fault}
	}
	runExamples(t, examples)
}

func TestLinksAreInstalledOnlyWhenAsked(t *testing.T) {
	sample := func(name string) *File {
		f, err := Open(filepath.Join("..", "testdata", "formats", name))
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	const sndlib = "?SNDlib native\nMETA (\n unit = MBITPERSEC\n)\nNODES (\n A\n B\n C\n)\nLINKS (\n L1 ( A B ) 40000 0 0 0 ( )\n L2 ( B C ) 0 0 0 0 ( )\n)\n"
	const net2plan = `<network><node id="1" name="A"/><node id="2" name="B"/><node id="3" name="C"/>
	 <layer id="4" name="WDM"><link id="5" originNodeId="1" destinationNodeId="2"/><link id="6" originNodeId="2" destinationNodeId="3"/>
	  <link id="7" originNodeId="1" destinationNodeId="3"/><demand id="8" ingressNodeId="1" egressNodeId="3" offeredTraffic="1"/>
	  <sourceRouting><route id="9" demandId="8" currentPath="5 6"/></sourceRouting></layer>
	 <layer id="10" name="IP" linkCapacityUnitsName="Gbps"><link id="11" originNodeId="1" destinationNodeId="3" capacity="100"><attribute key="ospf-linkWeight" value="7"/></link>
	  <demand id="12" ingressNodeId="1" egressNodeId="3" offeredTraffic="1"/></layer><layerCouplingDemand lowerLayerDemandId="8" upperLayerLinkId="11"/></network>`
	for _, c := range []struct {
		file  *File
		count int
		first string
		gbps  float64
	}{
		{sample("pyntm.csv"), 4, "Bonn-Köln-1:Bonn>Köln//5", 400},
		{sample("repetita.graph"), 4, "Bonn-Köln-1:Bonn>Köln//10", 40},
		{literal(sndlib), 1, "A-B-1:A>B//0", 40},
		{literal(net2plan), 1, "A-C-1:A>B>C//7", 100},
		{literal("a,b,capacity,metric\nA,B,100G,3\nA,B,100G,3\nB,C,100G,\n"), 3, "A-B/1:A>B//3", 100},
		{literal("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]"), 1, "0-1-1:0>1//0", 10},
	} {
		plain, _, plainErr := ReadInstance(c.file, Options{})
		in, _, err := ReadInstance(c.file, Options{LinksInstalled: true})
		if err != nil || plainErr != nil {
			t.Fatal(c.first, err, plainErr)
		}
		if len(plain.Installed) > 0 || len(in.Installed) != c.count || !strings.HasPrefix(inService(in), c.first) || in.CapacityGbps != c.gbps {
			t.Errorf("got %s at %v Gbps, want %s", inService(in), in.CapacityGbps, c.first)
		}
	}
}

func TestAnInstalledInstanceIsWrittenAndReadAgain(t *testing.T) {
	in, _, err := ReadInstance(literal(fibreMap), Options{Installed: literal("a,b,gbps,slot,metric\nUlm,Gera,40,4,2.5\n"), Optics: model.Coherent()})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	err = WriteInstance(&file, in)
	if err != nil || !strings.Contains(file.String(), "otnplan-instance/3") {
		t.Fatal(err, file.String())
	}
	again, _, err := ReadInstance(literal(file.String()), Options{})
	if err != nil || !reflect.DeepEqual(again.Installed, in.Installed) || !reflect.DeepEqual(again.Optics, in.Optics) {
		t.Errorf("got %+v, %v", again, err)
	}
}

func TestASheetOfIPLinksIsTheFibresOnlyIfNoOtherIs(t *testing.T) {
	const fibres, links = "Fibre map: a,b;Ulm,Hof;Hof,Gera", "IP links: a,b;Ulm,Gera"
	for _, c := range []struct {
		book             *File
		links, installed int
	}{
		{newBook(t, nil, links, fibres), 2, 1},
		{newBook(t, nil, "Installed: a,b;Ulm,Gera", "Data: a,b,km;Ulm,Hof,1;Hof,Gera,1"), 2, 1},
		{newBook(t, nil, links, "Existing traffic: a,b,gbps;Ulm,Gera,1"), 1, 0},
		{newBook(t, nil, "Installed fibres: a,b;Ulm,Hof"), 1, 0},
	} {
		in, _, err := ReadInstance(c.book, Options{})
		if err != nil || len(in.Links) != c.links || len(in.Installed) != c.installed {
			t.Errorf("got %+v, %v", in, err)
		}
	}
}
