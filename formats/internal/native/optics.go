package native

import (
	"errors"
	"reflect"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// ReadOptics reads a list of rates, an "optics" object, or the one in an instance or a plan.
func ReadOptics(doc *tree.Document, notes *input.Notes) (*model.Optics, error) {
	root := inner(doc.Root, "instance", "optics")
	optics, b := &model.Optics{}, newBinder(doc)
	target := reflect.ValueOf(optics)
	switch {
	case root.Kind == tree.Array:
		target = reflect.ValueOf(&optics.Rates)
	case root.Get("rates") == nil:
		return nil, doc.At(root).Errorf(`this JSON has no "rates" and no "optics", so it is no catalogue`)
	}
	if err := b.bind(root, target); err != nil {
		return nil, err
	}
	b.report(notes)
	if root.Get("slots") == nil {
		optics.Slots = model.Coherent().Slots
		notes.Addf("%s states no band, so it has the C band's %d slots", doc.File, optics.Slots)
	}
	fault, faulty := errors.AsType[*model.InstanceError](optics.Validate())
	if !faulty {
		return optics, nil
	}
	field := strings.TrimPrefix(fault.Field, "optics.")
	if root.Kind == tree.Array {
		field = strings.TrimPrefix(field, "rates")
	}
	return nil, doc.At(locate(root, field)).FieldErrorf(field, "%s", fault.Cause)
}
