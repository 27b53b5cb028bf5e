package formats

import (
	"fmt"
	"strings"
	"testing"
)

func onTriangle(t *testing.T, examples map[string]example) {
	t.Helper()
	for name, e := range examples {
		e.network = literal("from,to,km\nUlm,Hof,40\nHof,Jena,50\nJena,Ulm,60\n")
		t.Run(name, e.run)
	}
}

func TestFactorsAndUnitsOfTraffic(t *testing.T) {
	const matrix = ",Ulm,Hof\nUlm,0,3\nHof,3,0\n"
	onTriangle(t, map[string]example{
		"in the title":       {Options: demands("a,b,traffic (x10 Mbps)\nUlm,Hof,300\nHof,Jena,2 Gbps\n"), lsps: "Hof-Jena:2 Hof-Ulm:3", note: "in units of 10 Mbps"},
		"without a unit":     {Options: demands("a,b,traffic x10,unit,note\nUlm,Hof,300,Mbps\n"), lsps: "Hof-Ulm:3", note: "by 10"},
		"in a row of units":  {Options: demands("a,b,traffic\n,,(100 Mbps)\nUlm,Hof,30\n"), lsps: "Hof-Ulm:3"},
		"in a unit column":   {Options: demands("a,b,traffic,unit\nUlm,Hof,3,2.5G\nHof,Jena,2,100 Mbps\n"), lsps: "Hof-Jena:0.2 Hof-Ulm:7.5"},
		"counts of circuits": {Options: demands("id,a,b,number of 1GE,number of 2.5G\n7,Ulm,Hof,3,2\n"), lsps: "Hof-Ulm:8", note: "added up the columns"},
		"counts beside Gbps": {Options: demands("a,b,number of 10G,Gbps\nUlm,Hof,2,4\n"), lsps: "Hof-Ulm:4"},
		"above a matrix":     {Options: demands("Load in units of 500 Mbps\n" + matrix), lsps: "Hof-Ulm:1.5"},
		"above the corner":   {Options: demands("All values x100\nMbps" + matrix), lsps: "Hof-Ulm:0.3"},
		"in the corner":      {Options: demands("2.5G" + matrix), lsps: "Hof-Ulm:7.5"},
		"a mere mention":     {Options: demands("Plan for the 100G ring\n" + matrix), lsps: "Hof-Ulm:3"},
		"an unknown unit":    {Options: demands("a,b,traffic (Erlang)\nUlm,Hof,3\n"), fault: `"Erlang" is no unit of traffic`},
		"unknown, rescaled":  {Options: Options{Demands: literal("a,b,traffic (Erlang)\nUlm,Hof,3\n"), TotalGbps: 5}, lsps: "Hof-Ulm:5", note: `"Erlang"`},
		"an unclear number":  {Options: demands("a,b,Gbps 1000\nUlm,Hof,3\n"), fault: `"1000" could be a factor`},
		"a remark":           {Options: demands("a,b,traffic (forecast)\nUlm,Hof,3\n"), lsps: "Hof-Ulm:3", note: "for neither a unit nor a factor"},
	})
}

func TestFactorsAndUnitsOfLengths(t *testing.T) {
	runExamples(t, map[string]example{
		"a factor":        {network: literal("a,b,length (100 m)\nUlm,Hof,400\n"), links: "Ulm-Hof:40"},
		"a caption":       {network: literal("Lengths in metres\na,b,length\nUlm,Hof,40000\n"), links: "Ulm-Hof:40"},
		"above a matrix":  {network: literal("in units of 10 km\n,A,B,C\nA,0,4,5\nB,4,0,0\nC,5,0,0\n"), links: "A-B:40 A-C:50"},
		"spelt out":       {network: literal("a,b,length\nUlm,Hof,40 Kilometers\nHof,Jena,500000 cm\n"), links: "Ulm-Hof:40 Hof-Jena:5"},
		"an unknown unit": {network: literal("a,b,length (ms)\nUlm,Hof,4\n"), fault: `"ms" is no unit of length`},
		"in a column":     {network: literal("a,b,length,length unit\nUlm,Hof,4,leagues\n"), fault: `"leagues" is no unit of length`},
	})
}

func TestUnitsOfACatalogue(t *testing.T) {
	const rate, prices = "id,gbps,reach,", ",transponder,ip_interface,oxc_port"
	const widths, plain = "id,gbps,reach,slots,", ",1,2,3"
	for _, c := range []struct{ header, cells, want, says string }{
		{rate + "width (GHz)" + prices + ",band (THz)", "87.5" + plain + ",4.8", "7 384 1 2 3", `converted "width (GHz)" to slots`},
		{rate + "spacing" + prices + ",band", "56 GHz" + plain + ",4810 GHz", "5 384 1 2 3", `rounded the "56 GHz"`},
		{rate + "slot width" + prices, "50" + plain, "4 384 1 2 3", "as GHz"},
		{rate + "slots (6.25 GHz)" + prices, "6" + plain, "3 384 1 2 3", "in units of 6.25 GHz"},
		{rate + "slots" + prices, "50" + plain, "50 384 1 2 3", ""},
		{rate + "slots" + prices, "4.5" + plain, "5 384 1 2 3", "rounded"},
		{rate + "spacing (nm)" + prices, "0.4" + plain, "", `"nm" is no unit of spectrum`},
		{widths + "transponder,ip_interface,oxc_port", `4,"$1,200.50",$8k,900 USD`, "4 384 1200.5 8000 900", ""},
		{widths + "transponder,ip_interface,oxc_port", `4,"1.200,50 €",EUR 8,€9`, "4 384 1200.5 8 9", ""},
		{widths + "transponder,ip_interface,oxc_port,total bandwidth (THz)", `4,"$8,500",$1.200,$9,9.6`, "4 768 8500 1200 9", ""},
		{widths + "transponder (kEUR),ip_interface EUR,oxc_port [€]", "4,1.1,8500,900", "4 384 1100 8500 900", "by 1000"},
		{widths + "transponder (k$),ip_interface (k$),oxc_port (k$)", "4,$12,8.5,900 USD", "4 384 12 8.5 0.9", ""},
		{widths + "transponder (kEUR),ip_interface,oxc_port", "4,12,8500,900", "", "ip_interface: has no unit"},
		{widths + "transponder,ip_interface,oxc_port", "4,$12,€8,$9", "", "one currency"},
	} {
		optics, notes, err := ReadOptics(literal(c.header + "\na,100,80," + c.cells + "\n"))
		got, said := "", fmt.Sprint(notes, err)
		if err == nil {
			r := optics.Rates[0]
			got = fmt.Sprint(r.Slots, optics.Slots, r.Transponder, r.IPInterface, r.OXCPort)
		}
		if got != c.want || !strings.Contains(said, c.says) {
			t.Errorf("%s over %s: got %q and %s", c.header, c.cells, got, said)
		}
	}
}

func TestFiguresThatCannotBeMeant(t *testing.T) {
	onTriangle(t, map[string]example{
		"kbps":     {Options: demands("a,b,rate\nUlm,Hof,40000000\n"), fault: "more likely in kbps, which makes its largest flow 40 Gbps"},
		"bit/s":    {Options: demands("a,b,rate\nUlm,Hof,2500000000\n"), fault: "--demand-scale 1e-09"},
		"rescaled": {Options: Options{Demands: literal("a,b,rate\nUlm,Hof,40000000\n"), DemandScale: 1e-7}, lsps: "Hof-Ulm:4"},
	})
	runExamples(t, map[string]example{
		"a point elsewhere":  {network: literal("a,b,km,loss\nUlm,Hof,\"1,200\",0.21\n"), links: "Ulm-Hof:1200", note: `as thousands, since "0.21"`},
		"a comma elsewhere":  {network: literal("a;b;km;loss\nUlm;Hof;1.200;0,2\n"), links: "Ulm-Hof:1200"},
		"a fraction by that": {network: literal("a;b;km;loss\nUlm;Hof;1,200;0,2\n"), links: "Ulm-Hof:1.2", note: "three decimals"},
		"a list is no mark":  {network: literal("a;b;km;srlg\nUlm;Hof;1.200;1,2\n"), fault: "ambiguous"},
		"both elsewhere":     {network: literal("a;b;km;loss;cost\nUlm;Hof;1,200;0,2;0.5\n"), fault: "ambiguous"},
		"among hundreds":     {network: literal("a,b,km\nUlm,Hof,1.200\nHof,Jena,700\n"), links: "Ulm-Hof:1.2 Hof-Jena:700", note: `line 2: read "1.200" under "km" as a number below 1000`},
	})
}
