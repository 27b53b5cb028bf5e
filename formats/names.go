package formats

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// cleanName trims a name, makes its inner spaces plain and single, drops
// invisible marks, and composes its accents (NFC).
func cleanName(s string) string {
	s = strings.Map(func(r rune) rune {
		if r == '\u200b' || r == '\ufeff' || r == '\u00ad' || r == '\u2060' || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, s)
	return norm.NFC.String(strings.Join(strings.Fields(s), " "))
}

// looseName is what two spellings of a name have in common, case aside.
func looseName(s string) string { return cases.Fold().String(norm.NFKC.String(cleanName(s))) }

// nameIndex finds a node by its name: as written, else cleaned, else
// regardless of case if only one node then matches.
type nameIndex struct {
	ids     []string
	exact   map[string]int
	loose   map[string][]int
	respelt []string // the spellings that matched only loosely
}

func newNameIndex(nodes []model.Node) *nameIndex {
	x := &nameIndex{exact: map[string]int{}, loose: map[string][]int{}}
	for _, node := range nodes {
		x.add(node.ID)
	}
	return x
}

func (x *nameIndex) add(id string) int {
	v, key := len(x.ids), looseName(id)
	x.ids, x.exact[id], x.loose[key] = append(x.ids, id), v, append(x.loose[key], v)
	return v
}

// has reports whether a node has exactly this id.
func (x *nameIndex) has(id string) bool {
	v, ok := x.exact[id]
	return ok && x.ids[v] == id
}

// knows reports whether a name could mean a node, and notes nothing.
func (x *nameIndex) knows(name string) bool {
	_, ok := x.exact[name]
	return ok || len(x.loose[looseName(name)]) > 0
}

// alias makes another name, such as a file's own node number, stand for node v.
func (x *nameIndex) alias(name string, v int) {
	if !x.knows(name) {
		x.exact[name] = v
	}
}

func (x *nameIndex) find(name string) (int, bool) {
	if v, ok := x.exact[name]; ok {
		return v, true
	}
	v, ok := x.exact[cleanName(name)]
	if !ok {
		matches := x.loose[looseName(name)]
		if len(matches) != 1 {
			return 0, false
		}
		v = matches[0]
		if cleanName(x.ids[v]) != cleanName(name) {
			x.respelt = append(x.respelt, quote(name)+" as "+quote(x.ids[v]))
		}
	}
	x.exact[name] = v
	return v, true
}

// resolve is find with an error that says what is wrong.
func (x *nameIndex) resolve(at place, name string) (int, error) {
	if v, ok := x.find(name); ok {
		return v, nil
	}
	if matches := x.loose[looseName(name)]; len(matches) > 1 {
		return 0, at.errorf("node %s is ambiguous: it could be %s or %s", quote(name), quote(x.ids[matches[0]]), quote(x.ids[matches[1]]))
	}
	return 0, at.errorf("unknown node %s%s", quote(name), text.Suggest(name, x.ids))
}

func (x *nameIndex) resolveEnds(at place, a, b string) (ends [2]int, err error) {
	if ends[0], err = x.resolve(at, a); err == nil {
		ends[1], err = x.resolve(at, b)
	}
	return ends, err
}

func (x *nameIndex) report(notes *notes) {
	if len(x.respelt) > 0 {
		notes.addf("matched %s regardless of case: %s", text.Count(len(x.respelt), "node name"), text.List(x.respelt, 3))
	}
	x.respelt = nil
}

// alignNames spells the references in an instance as its nodes are spelt.
func alignNames(in *model.Instance, notes *notes) {
	if len(in.Nodes) > model.MaxNodes {
		return
	}
	x := newNameIndex(in.Nodes)
	align := func(names ...*string) {
		for _, name := range names {
			if v, ok := x.find(*name); ok {
				*name = x.ids[v]
			}
		}
	}
	for i := range in.Links {
		align(&in.Links[i].A, &in.Links[i].B)
	}
	for i := range in.LSPs {
		align(&in.LSPs[i].A, &in.LSPs[i].B)
	}
	for _, group := range in.RiskGroups {
		for i := range group.Links {
			align(&group.Links[i][0], &group.Links[i][1])
		}
	}
	x.report(notes)
}
