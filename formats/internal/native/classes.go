package native

import (
	"cmp"
	"reflect"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// ReadClasses reads a list of classes, or that in an instance or a plan. It returns the place of each too.
func ReadClasses(doc *tree.Document, notes *input.Notes) (classes []model.Class, places []input.Place, err error) {
	root := inner(doc.Root, "instance", "classes")
	if root.Kind != tree.Array {
		return nil, nil, doc.At(root).Errorf(`this JSON is no list of classes, and has no "classes"`)
	}
	b := newBinder(doc)
	if err := b.bind(root, reflect.ValueOf(&classes)); err != nil {
		return nil, nil, err
	}
	b.report(notes)
	for _, item := range root.List() {
		places = append(places, doc.At(item))
	}
	return classes, places, nil
}

// inner follows those of some keys that are there.
func inner(v *tree.Value, keys ...string) *tree.Value {
	for _, key := range keys {
		v = cmp.Or(v.Get(key), v)
	}
	return v
}
