package formats

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/model"
)

// example is some input, and what must come of it. An empty field is not checked.
type example struct {
	network *File
	Options
	// links lists each link as A-B:km, and groups each as id:size.
	links, lsps, groups string
	// note must stand in the notes, and fault in an *Error.
	note, fault string
}

func describe(in *model.Instance) (links, groups string) {
	var a, b []string
	for _, l := range in.Links {
		a = append(a, fmt.Sprintf("%s-%s:%.5g", l.A, l.B, l.Km))
	}
	for _, g := range in.RiskGroups {
		b = append(b, fmt.Sprintf("%s:%d", g.ID, len(g.Links)))
	}
	return strings.Join(a, " "), strings.Join(b, " ")
}

func runExamples(t *testing.T, examples map[string]example) {
	for name, e := range examples {
		t.Run(name, e.run)
	}
}

func (e example) run(t *testing.T) {
	in, notes, err := ReadInstance(e.network, e.Options)
	if e.fault != "" {
		if _, placed := errors.AsType[*Error](err); !placed || !strings.Contains(err.Error(), e.fault) {
			t.Fatalf("got %v with notes %q, want the fault %q", err, notes, e.fault)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	links, groups := describe(in)
	_, lsps := outline(in)
	for _, pair := range [][2]string{{links, e.links}, {lsps, e.lsps}, {groups, e.groups}} {
		if pair[1] != "" && pair[0] != pair[1] {
			t.Errorf("got %q, want %q; the notes are %q", pair[0], pair[1], notes)
		}
	}
	if !strings.Contains(strings.Join(notes, "\n"), e.note) {
		t.Errorf("got the notes %q, want %q", notes, e.note)
	}
}

// triangle is a network for demands to refer to.
func triangle() *File { return literal("from,to\nUlm,Hof\nHof,Jena\nJena,Ulm\n") }

func demands(content string) Options { return Options{Demands: literal(content)} }
