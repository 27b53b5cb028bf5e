package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestInspectTellsTheRoleOfEachSheetAndColumn(t *testing.T) {
	found, err := Inspect(fixture(t, "tutorial.xlsx"), Options{Period: "2028"})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, table := range found.Tables {
		got = append(got, table.Sheet+"="+table.Role)
	}
	if strings.Join(got, " ") != "Links=links Nodes=nodes Demands=demands Classes=classes" || len(found.Instance.Nodes) != 8 {
		t.Fatal(got)
	}
	demands := found.Tables[2]
	want := []Column{{"from", "from", true}, {"to", "to", true}, {"class", "class", true}, {"2027 (Gbps)", "", false}, {"2028 (Gbps)", "traffic", true}}
	if !slices.Equal(demands.Columns, want) || len(demands.Rows) != topRows || demands.AllRows <= topRows {
		t.Errorf("%+v", demands)
	}
	if !slices.Contains(demands.ColumnRoles, "traffic") || slices.Contains(demands.ColumnRoles, "km") {
		t.Errorf("a demand's columns may be %v", demands.ColumnRoles)
	}
}

func TestInspectShowsTheRowOfAFault(t *testing.T) {
	list := "from,to,gbps\n" + strings.Repeat("Ulm,Hof,1\n", 20) + "Ulm,Rom,1\n" + strings.Repeat("Ulm,Jena,1\n", 20)
	series := &Series{}
	for i := range 2 * shownBooks {
		series.Files = append(series.Files, &File{Name: fmt.Sprint(i), Data: []byte("from,to,gbps\nUlm,Hof,1\n")})
	}
	series.Files = append(series.Files, &File{Name: "last.csv", Data: []byte(strings.Replace(list, "Rom,1", "Hof,much", 1))})
	for _, o := range []Options{{Demands: &File{Name: "last.csv", Data: []byte(list)}}, {Series: series}} {
		found, err := Inspect(triangle(), o)
		table := found.Tables[len(found.Tables)-1]
		k := slices.IndexFunc(table.Rows, func(r Row) bool { return r.Faulty })
		if err == nil || found.Instance != nil || table.File != "last.csv" || k != topRows+rowsAround || table.Rows[k].Line != 22 {
			t.Errorf("%v: %+v", err, table)
		}
	}
}

func TestInspectShowsATableThatWasNotUnderstood(t *testing.T) {
	found, err := Inspect(triangle(), Options{Nodes: &File{Name: "places.csv", Data: []byte("Our places\nOrt,Ost,Nord\nRom,12,42\n")}})
	table := found.Tables[1]
	if err == nil || table.Role != "" || table.Columns[1].Name != "Ost" || !slices.Contains(table.ColumnRoles, "lon") {
		t.Errorf("%v: %+v", err, table)
	}
}

func TestInspectQuotesTheLinesOfOtherFiles(t *testing.T) {
	found, err := Inspect(literal(strings.Replace(edited, `"km": 130`, `"km": "far"`, 1)), Options{})
	if err == nil || len(found.Excerpt) != 5 || !found.Excerpt[2].Faulty || !strings.HasPrefix(found.Excerpt[2].Cells[0], ` "links"`) {
		t.Errorf("%v: %+v", err, found.Excerpt)
	}
	found, err = Inspect(nil, Options{})
	if err == nil || found == nil {
		t.Error("no file is no error")
	}
}
