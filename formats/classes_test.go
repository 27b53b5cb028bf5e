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
