package native

import (
	"reflect"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/edit"
)

// ReadEdits reads a file of edits, or a bare list of them. It returns the place of each too.
func ReadEdits(doc *tree.Document, notes *input.Notes) (edits []edit.Edit, places []input.Place, err error) {
	list, b := inner(doc.Root, "edits"), newBinder(doc)
	if list.Kind != tree.Array {
		return nil, nil, doc.At(list).Errorf(`this JSON is no list of edits, and has no "edits"`)
	}
	err = checkVersion(doc, doc.Root, edit.Format, edit.Version)
	if err != nil {
		return nil, nil, err
	}
	b.path = []pathStep{{key: "edits"}}
	err = b.bind(list, reflect.ValueOf(&edits))
	if err != nil {
		return nil, nil, err
	}
	b.report(notes)
	for i, item := range list.List() {
		if edits[i].Changes() != 1 {
			keys := b.fieldsOf(reflect.TypeFor[edit.Edit]()).keys
			return nil, nil, doc.At(item).Errorf("an edit has a value for exactly one of %s", strings.Join(keys, ", "))
		}
		places = append(places, doc.At(item))
	}
	return edits, places, nil
}
