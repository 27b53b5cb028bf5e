package formats

import (
	"fmt"
	"testing"
)

const ring = "Ulm-Hof:40 Hof-Jena:50 Jena-Ulm:60"

func columns(pairs ...string) *Layout {
	l := &Layout{}
	for i := 0; i < len(pairs); i += 2 {
		l.Columns = append(l.Columns, Choice{Role: pairs[i], Name: pairs[i+1]})
	}
	return l
}

func TestHeaderFollowsFromTheWholeTable(t *testing.T) {
	const rows = "Ulm,Hof,40\nHof,Jena,50\nJena,Ulm,60\n"
	runExamples(t, map[string]example{
		"unknown titles":        {network: literal("Drawn by,Planning\nHere,There,km\n" + rows), links: ring, note: `took columns "Here" and "There"`},
		"ends in brackets":      {network: literal("Site (A),Site (Z),Fibre length\n" + rows), links: ring},
		"data like a header":    {network: literal("Here,There,km\nC,A,1\nA,B,2\nB,C,3\n"), links: "C-A:1 A-B:2 B-C:3"},
		"a word for a number":   {network: literal("Here,There,km\nA,B,tbd\nB,C,3\nC,A,1\n"), fault: `line 2: km: "tbd" is not a number`},
		"no header":             {network: literal("A,B,1\nB,C,2\n"), links: "A-B:1 B-C:2", note: "has no header"},
		"no header, no lengths": {network: literal("A,B\nB,C\nC,A\n"), links: "A-B:0 B-C:0 C-A:0"},
		"numbered nodes":        {network: literal("1 2 3\n2 3 5\n3 1 4\n"), links: "1-2:3 2-3:5 3-1:4"},
		"titles like nodes":     {network: literal("A,B,km\nA,B,1\nB,C,2\n"), links: "A-B:1 B-C:2"},
		"two tables":            {network: literal("Here,There,km\n" + rows + "\nfrom,to,gbps\nUlm,Hof,1\n"), fault: "line 6: a second table"},
		"prose":                 {network: literal("this is it\nis this\nit is this and that\n"), fault: "found no header"},
		"bare matrix":           {network: literal("0,1,1\n1,0,1\n1,1,0\n"), fault: "found no header"},
		"a star":                {network: literal("Hub,Spoke\nUlm,Hof\nUlm,Jena\n"), fault: "--column"},
		"a star, mapped": {
			network: literal("Hub,Spoke,Weite\nUlm,Hof,4\nUlm,Jena,5\n"), links: "Ulm-Hof:4 Ulm-Jena:5",
			Options: Options{Layout: columns("from", "hub", "to", "Spoke", "km", "#3")},
		},
		"a choice that fits nothing": {network: literal("from,to,Weite\n" + rows), Options: Options{Layout: columns("km", "Wiete")}, fault: `did you mean "Weite"`},
		"demands, unknown titles":    {network: triangle(), Options: demands("Von,Nach,Mbps,Jahr\nUlm,Hof,500,1\nHof,Jena,250,2\nTotal,,750\n"), lsps: "Hof-Jena:0.25 Hof-Ulm:0.5"},
		"demands, no header":         {network: triangle(), Options: demands("Ulm,Hof,5\n"), lsps: "Hof-Ulm:5"},
	})
}

func TestAdjacencyMatrix(t *testing.T) {
	runExamples(t, map[string]example{
		"lengths":        {network: literal("km,A,B,C\nA,0,4,inf\nB,4,0,5\nC,-,5,0\n"), links: "A-B:4 B-C:5"},
		"ones":           {network: literal(",1,2,3\n1,0,1,1\n2,1,0,0\n3,1,0,0\n"), links: "1-2:0 1-3:0", note: "without lengths"},
		"ticks":          {network: literal("A;B;C\nA;;x;x\nB;x\nC;x\n"), links: "A-B:0 A-C:0"},
		"no row labels":  {network: literal("A,B,C\n0,1,2\n1,0,0\n2,0,0\n"), links: "A-B:1 A-C:2"},
		"a square list":  {network: literal("from,to,km\n0,1,5\n2,0,3\n1,2,0\n"), links: "0-1:5 2-0:3 1-2:0"},
		"triangle":       {network: literal("miles,B,C,D\nA,10\nB,,10\nC,,,10\n"), links: "A-B:16.093 B-C:16.093 C-D:16.093"},
		"misspelt":       {network: literal(",Ulm,Hof,Jena\nUlm,,1,2\nHof,1\nJenna,2\n"), fault: `line 4: unknown node "Jenna"`},
		"misspelt first": {network: literal(",Ulm,Hof,Jena\nUlmm,,1,2\nHof,1\nJena,2\n"), fault: `line 2: unknown node "Ulmm"`},
		"traffic":        {network: literal("Gbps,A,B\nA,,1\nB,1\n"), fault: "holds traffic"},
	})
}

func TestColumnsOfLinks(t *testing.T) {
	const shared = "from,to,SRLG 1,SRLG 2,Cable type\nUlm,Hof,d1;d2,,G.652\nHof,Jena,d2,d3,G.652\nJena,Ulm,n/a,d1,G.652\n"
	runExamples(t, map[string]example{
		"risks":          {network: literal(shared), groups: "d1:2 d2:2", note: `did not use column "Cable type"`},
		"risks, ignored": {network: literal(shared), Options: Options{Layout: columns("ignore", "srlg 2")}, groups: "d2:2"},
		"two kinds":      {network: literal("a,b,duct,cable id\nUlm,Hof,1,2\nHof,Jena,1,1\nJena,Ulm,2,1\n"), groups: "duct 1:2 cable 1:2"},
		"units":          {network: literal("a,b,length,unit,dB/km\nUlm,Hof,40000,m,1\nHof,Jena,50 km,,1\nJena,Ulm,60,km,1\n"), links: ring},
		"no unit":        {network: literal("a,b,length\nUlm,Hof,4 dB\n"), fault: `"dB" is no unit of length`},
		"n/a":            {network: literal("a,b,km\nUlm,Hof,n/a\n"), note: `left 1 link without a length, where the table has "n/a"`},
		"lines":          {network: literal("Plan 7\na,b\nUlm,Hof\n# Hof,Jena\nJena,Ulm\n"), note: `lines 1 ("Plan 7"), 4 ("# Hof")`},
		"unlisted nodes": {network: triangle(), Options: Options{Nodes: literal("Ort,lon,lat\nUlm,1,2\nHof,3,4\n")}, note: `does not list 1 node of the network: "Jena"`},
	})
}

func TestTheColumnThatATitleMeans(t *testing.T) {
	const ports = "a_name,a_device,z_name,z_device\nxe-1,Ulm,xe-2,Hof\nxe-2,Hof,xe-1,Jena\n"
	const sites = "Device A,Device B,Location A,Location B,Site A,Site B\nr1,r2,hall,hall,%s,Hof\nr2,r3,hall,roof,Hof,%s\n"
	keep := Options{KeepParallelLinks: true}
	runExamples(t, map[string]example{
		"fibre, not air":      {network: literal("a,b,km as the crow flies,km\nUlm,Hof,3,4\n"), links: "Ulm-Hof:4", note: `not "km as the crow flies"`},
		"air in brackets":     {network: literal("a,b,distance (air),distance (route)\nUlm,Hof,3,4\n"), links: "Ulm-Hof:4"},
		"fibre, not distance": {network: literal("a,b,distance,optical length,duct length\nUlm,Hof,3,4,2\n"), links: "Ulm-Hof:4"},
		"an empty column":     {network: literal("a,b,fibre length,air km\nUlm,Hof,,3\n"), links: "Ulm-Hof:3"},
		"device, not port":    {network: literal(ports), links: "Ulm-Hof:0 Hof-Jena:0"},
		"local and remote":    {network: literal("local port,local host,remote port,remote host\n1,Ulm,2,Hof\n2,Hof,1,Jena\n"), links: "Ulm-Hof:0 Hof-Jena:0"},
		"site, not device":    {network: literal(fmt.Sprintf(sites, "Ulm", "Jena")), links: "Ulm-Hof:0 Hof-Jena:0"},
		"all in one site":     {network: literal(fmt.Sprintf(sites, "Hof", "Hof")), links: "r1-r2:0 r2-r3:0"},
		"yes is no duct":      {network: literal("a,b,duct,duct id\nUlm,Hof,Yes,7\nHof,Jena,yes,8\nJena,Ulm,no,8\n"), groups: "8:2", note: `such as "Yes"`},
		"1 is no conduit":     {network: literal("a,b,conduit,srlg\nUlm,Hof,1,0\nHof,Jena,1,1\nJena,Ulm,0,1\n"), groups: "1:2"},
		"opposite, two ids":   {network: literal("id,a,b,km\nn,Ulm,Hof,4\ns,Hof,Ulm,5\n"), Options: keep, links: "Ulm-Hof:4 Hof-Ulm:5"},
		"opposite, one id":    {network: literal("id,a,b,km\nn,Ulm,Hof,4\nn,Hof,Ulm,5\n"), Options: keep, links: "Ulm-Hof:4"},
	})
}

func TestColumnsOfDemands(t *testing.T) {
	const years = "from,to,2026 (Gbps),2027 (Gbps)\nUlm,Hof,1,2\n"
	examples := map[string]example{
		"rivals":             {Options: demands(years), lsps: "Hof-Ulm:1", note: `not "2027 (Gbps)" (--column traffic=`},
		"a chosen rival":     {Options: Options{Demands: literal(years), Layout: columns("traffic", "2027")}, lsps: "Hof-Ulm:2"},
		"both rivals":        {Options: Options{Demands: literal(years), Layout: columns("traffic", "2027", "traffic", "2026")}, lsps: "Hof-Ulm:3"},
		"bare years":         {Options: demands("a,b,2026,2027\nUlm,Hof,1,2\n"), lsps: "Hof-Ulm:1", note: `not "2027"`},
		"twins":              {Options: demands("a,b,gbps,gbps\nUlm,Hof,1,2\n"), fault: "columns 3 and 4 are both titled"},
		"directions":         {Options: demands("a,z,A->Z Gbps,Z->A Mbps\nUlm,Hof,1,2000\nHof,Ulm,1,\n"), lsps: "Hof-Ulm:3"},
		"up and down":        {Options: demands("a,b,Download,Upload\nUlm,Hof,5,2\n"), lsps: "Hof-Ulm:5"},
		"only a reverse":     {Options: demands("a,b,Traffic in Gbps,Return traffic\nUlm,Hof,2,5\n"), lsps: "Hof-Ulm:5"},
		"a faulty direction": {Options: demands("a,b,A to Z,Z to A\nUlm,Hof,soon,1\nHof,Jena,1,2\n"), fault: `"soon" is not a number`},
		"a count":            {Options: demands("No.,a,b,No. of circuits,Rate\n7,Ulm,Hof,3,2.5G\n"), lsps: "Hof-Ulm:7.5", note: `did not use column "No."`},
		"half a count":       {Options: demands("a,b,qty,Gbps\nUlm,Hof,0.5,1\n"), fault: `qty: is "0.5", where a count`},
		"a unit column":      {Options: demands("a,b,rate,units\nUlm,Hof,500,Mbit/s\nHof,Jena,2,G\n"), lsps: "Hof-Jena:2 Hof-Ulm:0.5"},
		"units in cells":     {Options: demands("a;b;Mbps\nUlm;Hof;2 x 1,5 GbE\nHof;Jena;100\n"), lsps: "Hof-Jena:0.1 Hof-Ulm:3"},
		"some without":       {Options: demands("a,b,rate\nUlm,Hof,400M\nHof,Jena,2\n"), note: "read 1 demand without a unit as Gbps"},
		"units in a matrix":  {Options: demands(",Ulm,Hof\nUlm,,400 Mbps\nHof,n/a\n"), lsps: "Hof-Ulm:0.4", note: `took "n/a" as no traffic`},
		"bytes":              {Options: demands("a,b,rate\nUlm,Hof,4 MBps\n"), fault: "counts bytes"},
		"an unknown unit":    {Options: demands("a,b,rate,unit\nUlm,Hof,4,Erlang\n"), fault: `"Erlang" is no unit of traffic`},
		"n/a":                {Options: demands("a,b,gbps\nUlm,Hof,N/A\n"), fault: `line 2: gbps: is "N/A"`},
		"an error value":     {Options: demands("a,b,gbps\nUlm,#REF!,1\n"), fault: `b: is the error "#REF!"`},
	}
	for name, e := range examples {
		e.network = triangle()
		t.Run(name, e.run)
	}
}

func TestRents(t *testing.T) {
	in, _, err := ReadInstance(literal("from,to,km,Lease cost (kEUR),rent per km\nA,B,1,,\nB,C,1,1.5,3\nC,A,1,2,\nA,C,1,0.5,\n"), Options{})
	if err != nil || in.Links[0].Rent != 0 || in.Links[1].Rent != 1500 || in.Links[2].Rent != 500 {
		t.Errorf("got %+v, %v", in, err)
	}
	runExamples(t, map[string]example{"negative": {network: literal("from,to,rent\nA,B,-1\n"), fault: "line 2: rent: is -1"}})
}
