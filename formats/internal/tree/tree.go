// Package tree parses JSON, XML and GML into one kind of tree.
package tree

import (
	"iter"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Value is a node of a parsed JSON, XML or GML document. Every reader of those
// works on this one tree, so all of them can name the line of a fault.
type Value struct {
	Key   string // its name in its parent; empty in an array
	Text  string
	Items []*Value
	Line  int32
	Kind  Kind
}

type Kind int8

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

// All yields the items under a key.
func (v *Value) All(key string) iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for _, item := range v.List() {
			if strings.EqualFold(item.Key, key) && !yield(item) {
				return
			}
		}
	}
}

func (v *Value) List() []*Value {
	if v == nil {
		return nil
	}
	return v.Items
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

func (d *Document) At(v *Value) input.Place { return input.Place{File: d.File, Line: int(v.Line)} }

// add appends a value to its parent, within the limits on size and nesting.
func (d *Document) add(parent, v *Value, depth int) error {
	d.values++
	switch {
	case d.values > input.MaxValues:
		return tooManyValues(d.At(v))
	case len(parent.Items) == input.MaxItems:
		return tooManyItems(d.At(v))
	case depth > input.MaxDepth:
		return tooDeep(d.At(v))
	}
	parent.Items = append(parent.Items, v)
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
	if item := v.Get(keys...); item.String() != "" {
		return input.ParseNumber(d.At(item), item.Key, item.String())
	}
	return 0, nil
}
