package formats

import (
	"cmp"

	"github.com/otnplan/otnplan/formats/internal/editor"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/native"
	"github.com/otnplan/otnplan/formats/internal/tree"
)

// applyEdits makes those of Options.Edits, in their order.
func (r *reading) applyEdits() error {
	if r.Edits == nil {
		return nil
	}
	content, err := input.Decode((*input.File)(r.Edits), &r.Notes)
	if err != nil {
		return err
	}
	doc, err := tree.ParseJSON(r.Edits.Name, content)
	if err != nil {
		return err
	}
	edits, places, err := native.ReadEdits(doc, &r.Notes)
	if err != nil {
		return err
	}
	x := editor.Editor{Instance: r.Instance, Notes: &r.Notes, Scale: cmp.Or(r.firstScale, r.scale), Survey: r.survey}
	if x.Check() != nil {
		return nil // the fault is not an edit's, and the instance will be refused for it
	}
	for i, e := range edits {
		err = x.Apply(e, places[i])
		if err != nil {
			return err
		}
	}
	return nil
}

// survey gives a new link its length and its signal quality. The notes on such estimates are not repeated for it.
func (r *reading) survey(at input.Place) error {
	err := measureLinks(r.Instance, at, &r.Notes)
	if err != nil {
		return err
	}
	return estimateGSNR(r.Instance, at, new(input.Notes))
}
