package formats

import (
	"iter"
	"math"
	"strconv"
	"strings"
)

// value is a node of a parsed JSON, XML or GML document. Every reader of those
// works on this one tree, so all of them can name the line of a fault.
type value struct {
	key   string // its name in its parent; empty in an array
	text  string
	items []*value
	line  int32
	kind  kind
}

type kind int8

const (
	nullKind kind = iota
	boolKind
	numberKind
	stringKind
	arrayKind
	objectKind
)

func (k kind) String() string {
	return [...]string{"null", "true or false", "a number", "a string", "a list", "an object"}[k]
}

// get returns the first item under one of the keys, tried in order, whatever
// their case. It returns nil if there is none or v is nil, so calls can be chained.
func (v *value) get(keys ...string) *value {
	for _, key := range keys {
		for item := range v.all(key) {
			if item.kind != nullKind {
				return item
			}
		}
	}
	return nil
}

// all yields the items under a key.
func (v *value) all(key string) iter.Seq[*value] {
	return func(yield func(*value) bool) {
		for _, item := range v.list() {
			if strings.EqualFold(item.key, key) && !yield(item) {
				return
			}
		}
	}
}

func (v *value) list() []*value {
	if v == nil {
		return nil
	}
	return v.items
}

func (v *value) string() string {
	if v == nil {
		return ""
	}
	return strings.TrimSpace(v.text)
}

// document is a parsed file.
type document struct {
	file   string
	root   *value
	values int
}

func (d *document) at(v *value) place { return place{d.file, int(v.line)} }

// add appends a value to its parent, within the limits on size and nesting.
func (d *document) add(parent, v *value, depth int) error {
	if d.values++; d.values > maxValues {
		return d.at(v).errorf("the file holds more than the limit of %d values", maxValues)
	}
	if depth > maxDepth {
		return d.at(v).errorf("the file is nested deeper than the limit of %d levels", maxDepth)
	}
	parent.items = append(parent.items, v)
	return nil
}

// parseNumber reads a finite decimal number.
func parseNumber(at place, field, text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, at.fieldErrorf(field, "%s is not a finite number", quote(text))
	case err != nil || strings.ContainsAny(text, "xX_"):
		return 0, at.fieldErrorf(field, "%s is not a number", quote(text))
	}
	return x, nil
}

// quote shows a piece of a file in a message, cut short if it is long.
func quote(s string) string {
	const limit = 60
	if len(s) > limit {
		s = strings.ToValidUTF8(s[:limit], "") + "..."
	}
	return strconv.Quote(s)
}

// ends returns the two fields that name an item's ends.
func (d *document) ends(v *value, first, second string) (a, b string, err error) {
	for _, key := range []string{first, second} {
		if v.get(key).string() == "" {
			return "", "", d.at(v).fieldErrorf(key, "is missing or empty")
		}
	}
	return v.get(first).string(), v.get(second).string(), nil
}

// number returns the number under the first of the keys that is there, or 0.
func (d *document) number(v *value, keys ...string) (float64, error) {
	if item := v.get(keys...); item.string() != "" {
		return parseNumber(d.at(item), item.key, item.string())
	}
	return 0, nil
}
