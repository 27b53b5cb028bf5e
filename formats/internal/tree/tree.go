// Package tree parses JSON, XML and GML into one kind of tree.
package tree

import (
	"iter"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Value is a node of a parsed JSON, XML or GML document. Every reader of those
// works on this one tree, so all of them can name the line of a fault.
// A value is marked as read when it is handed out, so Unused knows what was not.
type Value struct {
	Key   string // its name in its parent; empty in an array
	Text  string
	items []*Value
	Line  int32
	Kind  Kind
	read  bool
}

// Kind is the type of a value.
type Kind int8

// The kinds. An XML element is an Object, and may have text too.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

func (k Kind) String() string {
	return [...]string{"null", "true or false", "a number", "a string", "a list", "an object"}[k]
}

// Get returns the first item under one of the keys, tried in order, whatever
// their case. It returns nil if there is none or v is nil, so calls can be chained.
func (v *Value) Get(keys ...string) *Value {
	for _, key := range keys {
		for item := range v.All(key) {
			if item.Kind != Null {
				return item
			}
		}
	}
	return nil
}

// Has reports whether there is an item under one of the keys, and does not count as reading it.
func (v *Value) Has(keys ...string) bool {
	return v != nil && slices.ContainsFunc(v.items, func(item *Value) bool {
		return item.Kind != Null && slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(item.Key, key) })
	})
}

// All yields the items under a key.
func (v *Value) All(key string) iter.Seq[*Value] {
	return v.Matching(func(other string) bool { return strings.EqualFold(other, key) })
}

// Matching yields the items whose key passes a test.
func (v *Value) Matching(test func(key string) bool) iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		if v == nil {
			return
		}
		for _, item := range v.items {
			if !test(item.Key) {
				continue
			}
			item.read = true
			if !yield(item) {
				return
			}
		}
	}
}

// List returns all items.
func (v *Value) List() []*Value {
	if v == nil {
		return nil
	}
	for _, item := range v.items {
		item.read = true
	}
	return v.items
}

// Keys returns the keys of the items, and does not count as reading them.
func (v *Value) Keys() []string {
	if v == nil {
		return nil
	}
	keys := make([]string, len(v.items))
	for i, item := range v.items {
		keys[i] = item.Key
	}
	return keys
}

// Add appends a text under a key, as if it stood in the file where from does.
func (v *Value) Add(key string, from *Value) {
	v.items = append(v.items, &Value{Key: key, Text: from.Text, Line: from.Line, Kind: String})
}

func (v *Value) String() string {
	if v == nil {
		return ""
	}
	return strings.TrimSpace(v.Text)
}

// Document is a parsed file.
type Document struct {
	File   string
	Root   *Value
	values int
}

// At returns the place of a value.
func (d *Document) At(v *Value) input.Place { return input.Place{File: d.File, Line: int(v.Line)} }

// add appends a value to its parent, within the limits on size and nesting.
func (d *Document) add(parent, v *Value, depth int) error {
	d.values++
	switch {
	case d.values > input.MaxValues:
		return tooManyValues(d.At(v))
	case len(parent.items) == input.MaxItems:
		return tooManyItems(d.At(v))
	case depth > input.MaxDepth:
		return tooDeep(d.At(v))
	}
	parent.items = append(parent.items, v)
	return nil
}

// Ends returns the two fields that name an item's ends.
func (d *Document) Ends(v *Value, first, second string) (a, b string, err error) {
	for _, key := range []string{first, second} {
		if v.Get(key).String() == "" {
			return "", "", d.At(v).FieldErrorf(key, "is missing or empty")
		}
	}
	return v.Get(first).String(), v.Get(second).String(), nil
}

// Number returns the number under the first of the keys that is there, or 0.
func (d *Document) Number(v *Value, keys ...string) (float64, error) {
	item := v.Get(keys...)
	if item.String() != "" {
		return input.ParseNumber(d.At(item), item.Key, item.String())
	}
	return 0, nil
}
