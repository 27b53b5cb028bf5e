package native

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/gsnr"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/model"
)

// Changes are what the caller does to an instance as it is read.
type Changes struct {
	// CapacityGbps, FirstTHz and Optics, if set, replace the file's.
	CapacityGbps, FirstTHz float64
	Optics                 *model.Optics
	// Reshaped is set if the LSPs are yet to be rescaled or split, so that they may exceed the capacity.
	Reshaped bool
	// KeepParallel keeps parallel links apart even if they have no ids.
	KeepParallel bool
	// MoreClasses is set if its LSPs may name classes that it does not define.
	MoreClasses bool
	// AsBuilt makes the lightpaths of a plan the installed ones.
	AsBuilt bool
}

// ReadInstance reads an instance file, or the instance that a plan file holds. It is valid but for the lengths and signal qualities that optics or classes need.
// Its installed lightpaths come apart from it, and are not checked.
func ReadInstance(doc *tree.Document, c Changes, notes *input.Notes) (*model.Instance, *raw.Installation, error) {
	root, file, err := bindInstance(doc, notes)
	if err != nil {
		return nil, nil, err
	}
	firstTHz := cmp.Or(c.FirstTHz, cmp.Or(c.Optics, file.Optics).LowestTHz())
	err = reserveFrequencies(doc, root.Get("links").List(), file.Links, firstTHz, notes)
	if err != nil {
		return nil, nil, err
	}
	list := root.Get("installed")
	switch {
	case root != doc.Root && c.AsBuilt:
		list = doc.Root.Get("lightpaths")
		file.Installed, err = built(doc, file.Installed)
	case root != doc.Root:
		notes.Addf("%s is a plan; only its instance was read", doc.File)
	}
	if err != nil {
		return nil, nil, err
	}
	installed, err := newInstallation(doc, list, file.Installed, file.WithDefaults())
	if err != nil {
		return nil, nil, err
	}
	in, err := file.changed(c, notes)
	if err != nil {
		return nil, nil, placeFault(err, doc, root)
	}
	return in, installed, nil
}

// bindInstance returns the instance in a document, and its value there.
func bindInstance(doc *tree.Document, notes *input.Notes) (root *tree.Value, file *instanceFile, err error) {
	root, file = doc.Root, &instanceFile{}
	if strings.HasPrefix(root.Get("format").String(), planFormat) && root.Get("instance") != nil {
		root, err = root.Get("instance"), checkFormat(doc, root, planFormat)
	}
	err = cmp.Or(err, checkFormat(doc, root, instanceFormat))
	if err != nil {
		return nil, nil, err
	}
	b := newBinder(doc)
	err = b.bind(root, reflect.ValueOf(file))
	if err != nil {
		return nil, nil, err
	}
	b.report(notes)
	return root, file, placeFault(checkStated(root, &file.Instance), doc, root)
}

// changed tidies the instance, and applies the caller's changes.
func (file *instanceFile) changed(c Changes, notes *input.Notes) (*model.Instance, error) {
	in := file.WithDefaults()
	raw.AlignNames(in, notes)
	if c.Optics.BySignal() {
		forgetEstimates(in)
	}
	fibres := tidyLinks(in, file.Format, c.KeepParallel, notes)
	in.Links, in.CapacityGbps, in.Optics = fibres.Links, cmp.Or(c.CapacityGbps, in.CapacityGbps), cmp.Or(c.Optics, in.Optics)
	if len(in.Classes) == 0 && !c.MoreClasses && (file.Format == "" || file.Format == instanceFormat+"/1") && clearClasses(in.LSPs) {
		notes.Addf("ignored the classes of the LSPs, since none is defined (--classes FILE defines them)")
	}
	if err := validateListed(*in, fibres.Into, c); err != nil {
		return nil, err
	}
	fibres.NoteBridges(in.Nodes, notes)
	return in, nil
}

// forgetEstimates clears each GSNR that is just what the instance's own line system gives, so that another can give its own.
func forgetEstimates(in *model.Instance) {
	if !in.Optics.BySignal() || in.Optics.Validate() != nil {
		return
	}
	estimator := gsnr.New(in.Optics)
	for e, link := range in.Links {
		if link.Km > 0 && link.Plant.Check("") == nil && link.GSNRdB == estimator.Link(link) {
			in.Links[e].GSNRdB = 0
		}
	}
}

// clearClasses reports whether any LSP had one.
func clearClasses(lsps []model.LSP) (had bool) {
	for i := range lsps {
		had, lsps[i].Class = had || lsps[i].Class != "", ""
	}
	return had
}

// tidyLinks merges the links of a pair, unless they are to be kept or have ids. In version 1 an id means nothing.
func tidyLinks(in *model.Instance, format string, keep bool, notes *input.Notes) raw.Fibres {
	pairs := group.By(in.Links, func(link model.Link) [2]string { return raw.LinkKey(link.A, link.B) })
	unnamed := func(link model.Link) bool { return link.ID == "" }
	named := slices.ContainsFunc(in.Links, func(link model.Link) bool { return link.ID != "" })
	parallel := slices.ContainsFunc(pairs, func(pair []model.Link) bool { return len(pair) > 1 && !slices.ContainsFunc(pair, unnamed) })
	switch {
	case named && (keep || (format != "" && format != instanceFormat+"/1") || needsVersion2(in) || (format == "" && parallel)):
		return raw.NamedLinks(in.Links, keep, notes)
	case named:
		notes.Addf(`ignored the ids of the links, which count in the format "%s/2" or with --parallel-links keep`, instanceFormat)
		for e := range in.Links {
			in.Links[e].ID = ""
		}
	}
	return raw.TidyLinks(in.Links, raw.Merging{Keep: keep}, notes)
}

// validateListed is Validate with links counted as they were listed. It forgives what the caller is yet to mend.
func validateListed(trial model.Instance, into []int, c Changes) error {
	if trial.Optics != nil {
		if err := trial.Optics.Validate(); err != nil {
			return err
		}
	}
	trial.Links = slices.Clone(trial.Links)
	for e, link := range trial.Links {
		trial.Links[e].Km, trial.Links[e].GSNRdB = cmp.Or(link.Km, 1), cmp.Or(link.GSNRdB, 1)
	}
	if c.MoreClasses {
		trial.LSPs = slices.Clone(trial.LSPs)
		clearClasses(trial.LSPs)
	}
	if c.Reshaped {
		trial.CapacityGbps, trial.Optics = model.MaxCapacityGbps, nil
	}
	err := trial.Validate()
	fault, ok := errors.AsType[*model.InstanceError](err)
	if ok {
		var e int
		if _, err := fmt.Sscanf(fault.Field, "links[%d]", &e); err == nil {
			_, tail, _ := strings.Cut(fault.Field, "]")
			fault.Field = fmt.Sprintf("links[%d]%s", slices.Index(into, e), tail)
		}
	}
	return err
}
