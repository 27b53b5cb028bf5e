package tree

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
)

// Dismiss counts the items under some keys as read, with all that they hold.
// It is for bookkeeping that says nothing about the network, such as a file's version.
func (v *Value) Dismiss(keys ...string) {
	for _, key := range keys {
		for item := range v.All(key) {
			item.mark(true)
		}
	}
}

// Forget counts a value as not read, with all that it holds. It is for what a reader only looked at in order to choose.
func (v *Value) Forget() { v.mark(false) }

func (v *Value) mark(read bool) {
	v.read = read
	for _, item := range v.items {
		item.mark(read)
	}
}

func (v *Value) touched() bool { return v.read || slices.ContainsFunc(v.items, (*Value).touched) }

func (v *Value) empty() bool { return v.String() == "" && len(v.items) == 0 }

// field sums up the values at one path of a document, such as every node's "Country".
type field struct {
	key    string
	fields []*field
	index  map[string]*field
	// read and unread count the values.
	read, unread int
	// listed is set if a parent holds several of them, and section if they hold items.
	listed, section bool
	// names are those of the first few that were not read.
	names []string
	// parent is the last value in which one was seen.
	parent *Value
}

func (f *field) child(key string) *field {
	if f.index[key] == nil {
		if f.index == nil {
			f.index = map[string]*field{}
		}
		f.index[key] = &field{key: key}
		f.fields = append(f.fields, f.index[key])
	}
	return f.index[key]
}

// shown is how many names a note gives for one owner.
const shown = 6

func (f *field) tally(parent *Value) {
	for _, v := range parent.items {
		if parent.Kind == Array && v.touched() {
			f.tally(v)
			continue
		}
		own := f.child(cmp.Or(v.Key, "item"))
		own.listed = own.listed || own.parent == parent
		own.parent = parent
		switch {
		case v.touched():
			own.read++
			own.tally(v)
		case !v.empty():
			own.unread++
			own.section = own.section || len(v.items) > 0
			own.name(v)
		}
	}
}

func (f *field) name(v *Value) {
	if f.unread <= shown && v.Has("name") {
		f.names = append(f.names, input.Quote(v.Get("name").String()))
	}
}

// describe words what was not used of a field, or returns "". A single field
// that was read in some places, such as the location of a ROADM, counts as used.
func (f *field) describe() string {
	switch {
	case f.unread == 0, f.read > 0 && !f.listed, f.read > 0 && !f.section:
		return ""
	case f.read == 0:
		return input.Quote(f.key)
	case len(f.names) == f.unread:
		return f.key + " " + text.List(f.names, shown)
	}
	return fmt.Sprintf("%d of %d %s", f.unread, f.unread+f.read, input.Quote(f.key))
}

func (f *field) collect(parts []string) []string {
	var sections, others []string
	for _, own := range f.fields {
		switch words := own.describe(); {
		case words == "":
		case own.section:
			sections = append(sections, words)
		default:
			others = append(others, words)
		}
	}
	if len(sections)+len(others) > 0 {
		part := text.List(append(sections, others...), max(shown, min(len(sections), 2*shown)))
		if f.key != "" {
			part += " in " + f.key
		}
		parts = append(parts, part)
	}
	for _, own := range f.fields {
		parts = own.collect(parts)
	}
	return parts
}

// Unused words what no reader has asked for, by the element that holds it.
func (d *Document) Unused() []string {
	var root field
	root.tally(d.Root)
	return root.collect(nil)
}
