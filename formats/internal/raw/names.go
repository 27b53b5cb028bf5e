package raw

import (
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// LooseName is what two spellings of a name have in common, case aside.
func LooseName(s string) string { return cases.Fold().String(norm.NFKC.String(input.CleanName(s))) }

// Names finds a node by its name: as written, else cleaned, else
// regardless of case if only one node then matches.
type Names struct {
	IDs     []string
	exact   map[string]int
	loose   map[string][]int
	respelt []string // the spellings that matched only loosely
	// excluded says, by loose name, why a place in the file is no node.
	excluded map[string]string
}

// NewNames indexes some nodes.
func NewNames(nodes []model.Node) *Names {
	x := &Names{exact: map[string]int{}, loose: map[string][]int{}, excluded: map[string]string{}}
	for _, node := range nodes {
		x.Add(node.ID)
	}
	return x
}

// Add adds a node and returns its number.
func (x *Names) Add(id string) int {
	v, key := len(x.IDs), LooseName(id)
	x.IDs, x.exact[id], x.loose[key] = append(x.IDs, id), v, append(x.loose[key], v)
	return v
}

// Has reports whether a node has exactly this id.
func (x *Names) Has(id string) bool {
	v, ok := x.exact[id]
	return ok && x.IDs[v] == id
}

// Knows reports whether a name could mean a node, and notes nothing.
func (x *Names) Knows(name string) bool {
	_, ok := x.exact[name]
	return ok || len(x.loose[LooseName(name)]) > 0
}

// Alias makes another name, such as a file's own node number, stand for node v.
func (x *Names) Alias(name string, v int) {
	if !x.Knows(name) {
		x.exact[name] = v
	}
}

// Exclude records why a name in the file is no node.
func (x *Names) Exclude(name, reason string) { x.excluded[LooseName(name)] = reason }

// Find returns the number of the node that a name means.
func (x *Names) Find(name string) (int, bool) {
	v, ok := x.exact[name]
	if ok {
		return v, true
	}
	v, ok = x.exact[input.CleanName(name)]
	if !ok {
		matches := x.loose[LooseName(name)]
		if len(matches) != 1 {
			return 0, false
		}
		v = matches[0]
		if input.CleanName(x.IDs[v]) != input.CleanName(name) {
			x.respelt = append(x.respelt, input.Quote(name)+" as "+input.Quote(x.IDs[v]))
		}
	}
	x.exact[name] = v
	return v, true
}

// Resolve is Find with an error that says what is wrong.
func (x *Names) Resolve(at input.Place, name string) (int, error) {
	v, ok := x.Find(name)
	if ok {
		return v, nil
	}
	matches := x.loose[LooseName(name)]
	if len(matches) > 1 {
		return 0, at.Errorf("node %s is ambiguous: it could be %s or %s", input.Quote(name), input.Quote(x.IDs[matches[0]]), input.Quote(x.IDs[matches[1]]))
	}
	reason, ok := x.excluded[LooseName(name)]
	if ok {
		return 0, at.Errorf("%s %s", input.Quote(name), reason)
	}
	return 0, at.Errorf("unknown node %s%s", input.Quote(name), text.Suggest(name, x.IDs))
}

// ResolveEnds resolves two names.
func (x *Names) ResolveEnds(at input.Place, a, b string) (ends [2]int, err error) {
	if ends[0], err = x.Resolve(at, a); err == nil {
		ends[1], err = x.Resolve(at, b)
	}
	return ends, err
}

// Report notes the names that matched only regardless of case.
func (x *Names) Report(notes *input.Notes) {
	if len(x.respelt) > 0 {
		notes.Addf("matched %s regardless of case: %s", text.Count(len(x.respelt), "node name"), text.List(x.respelt, 3))
	}
	x.respelt = nil
}

// AlignNames spells the references in an instance as its nodes are spelt.
func AlignNames(in *model.Instance, notes *input.Notes) {
	if len(in.Nodes) > model.MaxNodes {
		return
	}
	x := NewNames(in.Nodes)
	align := func(names ...*string) {
		for _, name := range names {
			v, ok := x.Find(*name)
			if ok {
				*name = x.IDs[v]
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
	for _, class := range in.Classes {
		for i := range class.Avoid {
			align(&class.Avoid[i])
		}
		for i := range class.AvoidLinks {
			align(&class.AvoidLinks[i][0], &class.AvoidLinks[i][1])
		}
	}
	x.Report(notes)
}
