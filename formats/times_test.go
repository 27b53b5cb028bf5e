package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestSamplesGiveTheirPeak(t *testing.T) {
	var hours strings.Builder
	for hour := range 20 {
		fmt.Fprintf(&hours, "Ulm,Hof,%v,2026-05-01,%d\n", float64(hour*7%20+1)/4, hour)
	}
	day := "a,b,gbps,date,hour\n" + hours.String()
	onTriangle(t, map[string]example{
		"the peak":       {Options: demands(day), lsps: "Hof-Ulm:5", note: "over 20 samples"},
		"a percentile":   {Options: Options{Demands: literal(day), Peak: 0.95}, lsps: "Hof-Ulm:4.75"},
		"told to add up": {Options: Options{Demands: literal("a,b,gbps,t\nUlm,Hof,1,1\nUlm,Hof,2,2\n"), Layout: columns("ignore", "t")}, lsps: "Hof-Ulm:3"},
		"by its cells":   {Options: demands("Wann,a,b,gbps\n09:00,Ulm,Hof,1\n09:00,Ulm,Hof,2\n09:15,Ulm,Hof,2.5\n09:15,Hof,Ulm,2\n"), lsps: "Hof-Ulm:3"},
		"chosen":         {Options: Options{Demands: literal("Lauf,a,b,gbps\nx,Ulm,Hof,1\ny,Ulm,Hof,2\n"), Layout: columns("time", "Lauf")}, lsps: "Hof-Ulm:2"},
		"own clocks":     {Options: Options{Demands: literal("ts,a,b,gbps\n1,Ulm,Hof,1\n2,Hof,Jena,2\n3,Ulm,Hof,3\n4,Hof,Jena,4\n"), Peak: 0.5}, lsps: "Hof-Jena:2 Hof-Ulm:1"},
		"in columns":     {Options: demands("Traffic in Mbps\na,b,08:00,09:00,10:00\nUlm,Hof,100,300,200\n"), lsps: "Hof-Ulm:0.3"},
		"orders":         {Options: demands("a,b,gbps,install date\nUlm,Hof,1,2026-01-05\nUlm,Hof,2,2026-03-09\n"), lsps: "Hof-Ulm:3"},
		"a time is gone": {Options: demands("time,a,b,gbps\n09:00,Ulm,Hof,1\n09:05,Ulm,Hof,2\n,Hof,Jena,2\n"), fault: "line 4: time: is empty"},
		"no samples":     {Options: Options{Demands: literal("a,b,gbps\nUlm,Hof,1\n"), Peak: 0.9}, note: "--peak has no effect"},
		"several formats": {Options: Options{Series: &Series{Files: []*File{
			literal(",Ulm,Hof\nUlm,0,1\nHof,2,0\n"),
			literal(`{"nodes": [{"id": "Ulm"}, {"id": "Hof"}], "links": [{"a": "Ulm", "b": "Hof"}], "lsps": [{"id": "x", "a": "Ulm", "b": "Hof", "gbps": 2}, {"id": "y", "a": "Hof", "b": "Ulm", "gbps": 1}]}`),
		}}}, lsps: "Hof-Ulm:3"},
	})
}

func TestPeriodsAreAlternatives(t *testing.T) {
	const quarters = "when,a,b,gbps\nQ1 2028,Ulm,Hof,4\nQ1 2028,Hof,Jena,5\nQ4 2027,Ulm,Hof,2\nQ4 2027,Hof,Jena,3\n"
	const wide = "a,b,2027 A-Z,2027 Z-A,2028 A-Z,2028 Z-A\nUlm,Hof,1,2,3,4\n"
	onTriangle(t, map[string]example{
		"the last":      {Options: demands(quarters), lsps: "Hof-Jena:5 Hof-Ulm:4", note: "of Q1 2028, the last period under \"when\", not that of Q4 2027"},
		"chosen":        {Options: Options{Demands: literal(quarters), Period: "2027-q4"}, lsps: "Hof-Jena:3 Hof-Ulm:2"},
		"not there":     {Options: Options{Demands: literal(quarters), Period: "2030"}, fault: "only Q4 2027, Q1 2028"},
		"none at all":   {Options: Options{Demands: literal("a,b,gbps\nUlm,Hof,1\n"), Period: "2030"}, fault: "has no periods"},
		"in columns":    {Options: Options{Demands: literal(wide), Period: "2028"}, lsps: "Hof-Ulm:4"},
		"two columns":   {Options: demands("year,quarter,a,b,gbps\n2028,1,Ulm,Hof,3\n2027,4,Ulm,Hof,2\n2028,2,Ulm,Hof,1\n"), lsps: "Hof-Ulm:1"},
		"with samples":  {Options: demands("year,month,a,b,gbps\n2027,1,Ulm,Hof,9\n2028,1,Ulm,Hof,3\n2028,2,Ulm,Hof,2\n"), lsps: "Hof-Ulm:3"},
		"scenarios":     {Options: Options{Demands: literal("scenario,a,b,gbps\nlow,Ulm,Hof,1\nhigh,Ulm,Hof,2\n"), Period: "LOW"}, lsps: "Hof-Ulm:1"},
		"each row once": {Options: demands("year,a,b,gbps\n2027,Ulm,Hof,1\n2028,Hof,Jena,2\n"), lsps: "Hof-Jena:2 Hof-Ulm:1"},
		"traffic, 2000": {Options: demands("a,b,mbps,x\nUlm,Hof,2000\nUlm,Hof,2020\n"), lsps: "Hof-Ulm:4.02"},
	})
	for table, want := range map[string][]string{quarters: {"Q4 2027", "Q1 2028"}, wide: {"2027", "2028"}} {
		got, err := Periods(triangle(), demands(table))
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("got %q, %v", got, err)
		}
	}
}

func TestAMatrixOnOneLine(t *testing.T) {
	onTriangle(t, map[string]example{
		"one":          {Options: demands("9 1 2 3 0 0 0 4 0\n"), lsps: "Hof-Jena:4 Hof-Ulm:3 Jena-Ulm:2", note: "in the order of the network's nodes: Ulm, Hof, Jena"},
		"samples":      {Options: demands("In Mbps\n0;100;0;0;0;0;0;0;0\n0;50;0;0;0;2,5;0;0;0\n"), lsps: "Hof-Jena:0.0025 Hof-Ulm:0.1", note: "over 2 samples"},
		"a percentile": {Options: Options{Demands: literal("0,3,0,0,0,0\n0,0,0,0,0,0\n0,2,0,0,0,0\n"), Peak: 0.5}, lsps: "Jena-Ulm:2"},
		"with times":   {Options: demands("2026-05-01 10:00,0,1,0,0,0,0,0,0,0\n2026-05-01 10:05,0,2,0,0,0,0,0,0,0\n"), lsps: "Hof-Ulm:2"},
		"from pandas":  {Options: demands(",0,1,2,3,4,5,6,7,8\n0,0,1,0,0,0,0,0,0,0\n1,0,2,0,0,0,0,0,0,0\n"), lsps: "Hof-Ulm:2"},
		"named pairs":  {Options: demands("time,Hof->Jena,Ulm_Hof\n10:00,1,2\n10:05,3\n"), lsps: "Hof-Jena:3 Hof-Ulm:2"},
		"among others": {Options: demands("Hof-Jena,remark,Ulm-Hof,time\n1,calm,2,10:00\n"), lsps: "Hof-Jena:1 Hof-Ulm:2", note: `did not use column "remark"`},
		"misspelt":     {Options: demands("Hof-Jena,Ulm-Hof,Ulm-Jenna\n1,2,3\n"), fault: `unknown node "Jenna"`},
		"cut short":    {Options: demands("0 1 2 3 0 0 0 4 0\n0 1 2 3 0\n"), fault: "line 2: the line has 5 values"},
		"other nodes":  {Options: demands(strings.Repeat("5 ", 16)), fault: "has 16 values; a matrix of 3 nodes on one line has 9"},
	})
	var star strings.Builder
	for v := 1; v < 130; v++ {
		fmt.Fprintf(&star, "hub,n%d\n", v)
	}
	example{network: literal("from,to\n" + star.String()), Options: demands("0 0 7" + strings.Repeat(" 0", 130*130-3)), lsps: "hub-n2:7"}.run(t)
}
