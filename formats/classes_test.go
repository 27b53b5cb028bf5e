package formats

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/otnplan/otnplan/model"
)

func TestClasses(t *testing.T) {
	const network, table = "from,to,km\nUlm,Hof,1\nHof,Jena,1\nJena,Ulm,1\n", "Class,Protected,Max extra (ms),max_ms,Avoid\ngold,,,9 ms,jena; Hof\nbulk,no\n"
	const traffic = "from,to,gbps,class\nUlm,Hof,9,Gold\nHof,Ulm,2,bulk\nUlm,Hof,1,\nUlm,Hof,1,bulk\n"
	wantClasses := []model.Class{{ID: "gold", MaxMs: 9, MaxFailedMs: 30, Avoid: []string{"Jena", "Hof"}}, {ID: "bulk", Unprotected: true, MaxFailedMs: 30}, {ID: "default", MaxFailedMs: 30}}
	const withUnits = "class,unprotected,max_ms,avoid\n,,ms,\ngold,no,9,Jena; Hof\nbulk,yes,,\n"
	for _, classes := range []string{table, withUnits, `[{"id": "gold", "max_ms": 9, "avoid": ["jena", "Hof"]}, {"id": "bulk", "unprotected": true}]`} {
		in, _, err := ReadInstance(literal(network), Options{Demands: literal(traffic), Classes: literal(classes), MaxFailedMs: 30, MaxFill: 0.8})
		if err != nil {
			t.Fatal(err)
		}
		const want = "[{Hof-Ulm Ulm Hof 1 default} {Hof-Ulm/bulk Ulm Hof 2 bulk} {Hof-Ulm/gold Ulm Hof 8 gold} {Hof-Ulm/gold#2 Ulm Hof 1 gold}]"
		if fmt.Sprint(in.LSPs) != want || !reflect.DeepEqual(in.Classes, wantClasses) {
			t.Errorf("got %v in %+v", in.LSPs, in.Classes)
		}
	}
	with := func(classes string) Options { return Options{Demands: literal(traffic), Classes: literal(classes)} }
	const native = `{"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"a": "A", "b": "B"}], "lsps": [{"id": "l", "a": "A", "b": "B", "gbps": 9, "class": "x"}]}`
	runExamples(t, map[string]example{
		"not defined":       {network: literal(network), Options: demands(traffic), lsps: "Hof-Ulm:1 Hof-Ulm:10", note: `did not use column "class"`},
		"unknown":           {network: literal(network), Options: with("id,max_ms\ngolf,1\n"), fault: `line 2: class: unknown class "Gold" (did you mean "golf"?)`},
		"unknown node":      {network: literal(network), Options: with("id,avoid\ngold,Jenna\nbulk\n"), fault: `line 2: unknown node "Jenna"`},
		"negative":          {network: literal(network), Options: with("id,max_ms\ngold,-1\n"), fault: "line 2: max_ms"},
		"twice":             {network: literal(network), Options: with("id,max_ms\ngold,1\ngold,2\n"), fault: "line 3: duplicate class"},
		"misspelt rule":     {network: literal(network), Options: with(`[{"id": "gold", "max_delay": 1}]`), fault: "unknown key"},
		"no rules":          {network: literal(network), Options: with("id,colour\ngold,1\n"), fault: "found no header for classes"},
		"only a header":     {network: literal(network), Options: with("id,max_ms\n"), fault: "no classes below it"},
		"no lengths":        {network: triangle(), Options: Options{GravityGbps: 1, MaxMs: 5}, fault: "needs a length"},
		"a note in a file":  {network: literal(native), note: "ignored the classes"},
		"not split unasked": {network: literal(native), Options: Options{MaxFill: 0.5}, lsps: "A-B:9"},
	})
}

func TestRulesInPlainWords(t *testing.T) {
	const network, classed = "from,to,km\nUlm,Hof,1\nHof,Jena,1\nJena,Ulm,1\n", "a,b,gbps,Traffic class\nUlm,Hof,1,gold\n"
	for _, c := range []struct {
		classes, demands string
		layout           *Layout
		want             string
	}{
		{"QoS,Latency limit (us),Additional delay,Latency after failure [s],Must not pass\ngold,4500,2,0.03,Jena\n", classed, nil, "[{gold false 4.5 2 30 [Jena] []}]"},
		{"Latency classes agreed in May\nclass,Max RTT (ms),Jitter (ms)\ngold,9,1\n", classed, nil, "[{gold false 4.5 0 0 [] []}]"},
		{"class,Protected?\ngold,\u2713\n\nbulk,\n", classed, nil, "[{gold false 0 0 0 [] []} {bulk true 0 0 0 [] []}]"},
		{"class,Protection\ngold,1+1\nbulk,none\nother,\n", classed, nil, "[{gold false 0 0 0 [] []} {bulk true 0 0 0 [] []} {other false 0 0 0 [] []}]"},
		{"class,max_ms\ngold,4\n", "a,b,gbps,Product\nUlm,Hof,1,Gold\n", nil, "[{gold false 4 0 0 [] []}]"},
		{"Art,Frist,Ohne\ngold,4,Jena\n", classed, columns("id", "Art", "max_failed_ms", "Frist", "avoid", "#3"), "[{gold false 0 0 4 [Jena] []}]"},
		{"", "a,b,Max latency (ms),Gbps,Measured latency\nUlm,Hof,5,1,3\nHof,Jena,,1,2\n", nil, "[{max_ms=5 false 5 0 0 [] []}]"},
		{"", "a,b,gbps,protected,exclude\nUlm,Hof,1,no,jena\nHof,Jena,1,yes\n", nil, "[{unprotected+avoid=jena true 0 0 0 [Jena] []}]"},
		{"class,max_ms,max_extra_ms\ngold,4,2\n", "a,b,gbps,class,max_ms,max_extra_ms\nUlm,Hof,1,gold,9,1\n", nil,
			"[{gold false 4 2 0 [] []} {gold+max_ms=9+max_extra_ms=1 false 4 1 0 [] []}]"},
	} {
		o := Options{Demands: literal(c.demands), Layout: c.layout}
		if c.classes != "" {
			o.Classes = literal(c.classes)
		}
		in, _, err := ReadInstance(literal(network), o)
		if err != nil {
			t.Errorf("%q: %v", c.classes, err)
		} else if fmt.Sprint(in.Classes) != c.want || in.LSPs[0].Class == "" || in.LSPs[0].Gbps != 1 {
			t.Errorf("%q, %q: got %v in %v", c.classes, c.demands, in.LSPs, in.Classes)
		}
	}
}

func TestEveryFieldOfARateHasARole(t *testing.T) {
	layout := columns("id", "A", "gbps", "B", "reach_km", "C", "slots", "D", "transponder", "E", "ip-interface", "F", "oxc_port", "G", "band", "H", "slot-km-price", "I")
	in, _, err := ReadInstance(literal("from,to,km\nUlm,Hof,1\n"), Options{Catalogue: literal("I,H,G,F,E,D,C,B,A\n9,80,7,6,5,4,300,200,one\n"), Layout: layout})
	rate := model.Rate{ID: "one", Gbps: 200, ReachKm: 300, Slots: 4, Transponder: 5, IPInterface: 6, OXCPort: 7}
	if err != nil || in.Optics.Slots != 80 || in.Optics.SlotKmPrice != 9 || in.Optics.Rates[0] != rate {
		t.Errorf("got %+v, %v", in, err)
	}
}

func TestLinksToAvoid(t *testing.T) {
	const network, traffic = "from,to\nUlm,Hof\nHof,Jena\nJena,Gera\nGera,Ulm\n", "a,b,gbps,class\nUlm,Hof,1,gold\n"
	with := func(classes string) Options { return Options{Demands: literal(traffic), Classes: literal(classes)} }
	for _, classes := range []string{"class,Links to avoid\ngold,hof-Ulm; Jena - Gera\n", `[{"id": "gold", "avoid_links": [["hof", "Ulm"], ["Jena", "Gera"]]}]`} {
		in, _, err := ReadInstance(literal(network), with(classes))
		if err != nil || fmt.Sprint(in.Classes[0].AvoidLinks) != "[[Hof Ulm] [Jena Gera]]" {
			t.Errorf("got %+v, %v", in, err)
		}
	}
	runExamples(t, map[string]example{
		"no such link": {network: literal(network), Options: with("class,avoid_links\ngold,Ulm-Jena\n"), fault: `line 2: there is no link between "Ulm" and "Jena"`},
		"no such node": {network: literal(network), Options: with("class,avoid_links\ngold,Ulm-Hoff\n"), fault: `line 2: unknown node "Hoff"`},
	})
}
