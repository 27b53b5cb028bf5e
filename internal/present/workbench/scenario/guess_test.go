package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/formats"
)

const (
	links   = "from,to,km\nA,B,90\nB,C,80\nC,D,70\nD,A,60\n"
	demands = "from,to,Gbps\nA,C,4\nB,D,3\n"
)

// given makes files of names and contents. A content that is "sample" stands for that file in testdata.
func given(t *testing.T, pairs ...string) (files []*formats.File) {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		data := []byte(pairs[i+1])
		if pairs[i+1] == "sample" {
			var err error
			data, err = os.ReadFile(filepath.Join("..", "..", "..", "..", "testdata", pairs[i]))
			if err != nil {
				t.Fatal(err)
			}
		}
		files = append(files, &formats.File{Name: pairs[i], Data: data})
	}
	return Named(files)
}

func roles(drafts ...Draft) string {
	var scenarios []string
	for _, d := range drafts {
		var files []string
		for _, file := range d.Input.Files {
			files = append(files, fmt.Sprint(file.Name, "=", file.Role))
		}
		scenarios = append(scenarios, strings.Join(files, " "))
	}
	return strings.Join(scenarios, "; ")
}

func TestRolesAreGuessed(t *testing.T) {
	for want, files := range map[string][]string{
		"2=network 1=demands":                   {"1", demands, "2", links},
		"b=network a=demands":                   {"a", ",A,B,C,D\nA,0,1,2,3\nB,1,0,4,5\nC,2,4,0,6\nD,3,5,6,0\n", "b", "A,B\nB,C\nC,D\nD,A\n"},
		"y=network x=demands":                   {"x", "from,to,Mbps\nA,Nowhere,4\n", "y", links},
		"links.csv=network demands.csv=demands": {"demands.csv", "A,C,4\n", "links.csv", "from,to,Gbps\nA,B,100\nB,C,100\n"},
		"n=network blank=demands":               {"n", links, "blank", "from,to,Gbps\nA,C,n/a\n"},
		"n=network t=demands t-2=demands":       {"n", links, "t", demands, "t", demands},
		"n=network p=nodes g=risk-groups i=installed c=classes o=optics": {
			"p", "id,lon,lat,people\nA,1,2,9\nB,2,2,9\n", "g", "group,a,b\nduct,A,B\n", "i", "from,to,route,metric\nA,C,A-B-C,5\n", "c", "class,max_ms\ngold,9\n",
			"o", "id,gbps,reach_km,slots,transponder,ip_interface,oxc_port\n100G,100,900,4,1,2,0.5\n", "n", links,
		},
		"gnpy-plant.json=network gnpy-equipment.json=optics": {"formats/gnpy-equipment.json", "sample", "formats/gnpy-plant.json", "sample"},
		"repetita.graph=network repetita.demands=demands":    {"formats/repetita.demands", "sample", "formats/repetita.graph", "sample"},
		"zoo.gml=network; network.xlsx=network":              {"network.xlsx", "sample", "formats/zoo.gml", "sample"},
		"junk=network":                                       {"junk", "\x00\x01"},
	} {
		drafts, err := Open(given(t, files...))
		if err != nil || roles(drafts...) != want {
			t.Errorf("got %s, want %s; %v", roles(drafts...), want, err)
		}
	}
}

func TestAFileOfTheSameNameReplacesTheEarlier(t *testing.T) {
	drafts, err := Open(given(t, "n", links, "t", demands))
	if err != nil {
		t.Fatal(err)
	}
	d, mended := drafts[0], demands+"A,B,1\n"
	err = d.Add(given(t, "t", mended, "u", demands), d.Over(nil))
	if err != nil || roles(d) != "n=network t=demands u=demands" || d.Input.Files[1].Content != HashOf([]byte(mended)) {
		t.Errorf("%s, %v", roles(d), err)
	}
}
