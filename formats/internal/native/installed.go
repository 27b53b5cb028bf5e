package native

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// listedLightpath is an installed one. As in a table, its ends may stand for its route, and a capacity for its rate.
type listedLightpath struct {
	model.Installed
	A     string  `json:"a"`
	B     string  `json:"b"`
	Gbps  float64 `json:"gbps"`
	Count *int    `json:"count"`
}

// HoldsLightpaths reports whether JSON is a list, a plan, or an instance with installed lightpaths.
func HoldsLightpaths(root *tree.Value) bool {
	return root.Kind == tree.Array || root.Has("installed", "lightpaths", "lsps")
}

// ReadInstalled reads a list of installed lightpaths, those of an instance, or all lightpaths of a plan.
func ReadInstalled(doc *tree.Document, notes *input.Notes) (*raw.Installation, error) {
	if doc.Root.Has("nodes", "instance") {
		_, installed, err := ReadInstance(doc, Changes{AsBuilt: true, Reshaped: true, MoreClasses: true}, new(input.Notes))
		return installed, err
	}
	var listed []listedLightpath
	list, b := inner(doc.Root, "installed", "lightpaths"), newBinder(doc)
	err := b.bind(list, reflect.ValueOf(&listed))
	if err != nil {
		return nil, err
	}
	b.report(notes)
	return newInstallation(doc, list, listed, nil)
}

// built returns the lightpaths of a plan, whose instance has some installed.
func built(doc *tree.Document, installed []listedLightpath) ([]listedLightpath, error) {
	plan, b := model.Plan{Instance: &model.Instance{}}, newBinder(doc)
	for _, l := range installed {
		plan.Instance.Installed = append(plan.Instance.Installed, l.Installed)
	}
	list := doc.Root.Get("lightpaths")
	if list == nil {
		return nil, nil
	}
	b.path = []pathStep{{key: "lightpaths"}}
	err := b.bind(list, reflect.ValueOf(&plan.Lightpaths))
	var listed []listedLightpath
	for _, l := range plan.Built() {
		listed = append(listed, listedLightpath{Installed: l})
	}
	return listed, err
}

// newInstallation gives each lightpath its place in a list, and the capacity that it has in its own instance, if there is one.
func newInstallation(doc *tree.Document, list *tree.Value, listed []listedLightpath, in *model.Instance) (*raw.Installation, error) {
	const most = 1_000_000
	found := &raw.Installation{}
	if in != nil {
		found.Optics = in.Optics
	}
	for k, item := range listed {
		l := raw.Lightpath{Installed: item.Installed, A: item.A, B: item.B, Gbps: item.Gbps, At: doc.At(list.List()[k])}
		count := *cmp.Or(item.Count, new(1))
		switch {
		case count < 0 || count > most-len(found.Lightpaths):
			return nil, l.At.FieldErrorf("count", "is %d; there may be from 0 to %d lightpaths in all", count, most)
		case l.Gbps < 0:
			return nil, l.At.FieldErrorf("gbps", "is %v; a capacity must be above 0", l.Gbps)
		case in != nil && in.Optics == nil && l.Rate == "":
			l.Gbps = cmp.Or(l.Gbps, in.CapacityGbps)
		}
		found.Lightpaths = append(found.Lightpaths, raw.Numbered(slices.Repeat([]raw.Lightpath{l}, count))...)
	}
	return found, nil
}
