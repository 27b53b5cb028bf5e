package formats

import (
	"cmp"
	"errors"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/native"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/model"
)

// readClasses reads those of Options.Classes.
func (r *reading) readClasses() error {
	f := r.Options.Classes
	if f == nil {
		return nil
	}
	doc, book, err := openList(f, &r.Notes)
	if err != nil {
		return err
	}
	if book != nil {
		return r.takeClasses(tables.Reader{Context: &r.Context, Book: r.keepBook(f, book), Alone: true}.ReadClasses())
	}
	listed, places, err := native.ReadClasses(doc, &r.Notes)
	classes := make([]raw.Class, len(listed))
	for i, class := range listed {
		classes[i] = raw.Class{Class: class, At: places[i]}
	}
	return r.takeClasses(classes, err)
}

// takeClasses checks what a reader has returned, and lets demands name those classes.
func (r *reading) takeClasses(classes []raw.Class, err error) error {
	if err != nil {
		return err
	}
	for _, class := range classes {
		switch {
		case class.ID == "":
			return class.At.Errorf("a class has no id")
		case slices.Contains(r.ClassIDs, class.ID):
			return class.At.Errorf("duplicate class %s", input.Quote(class.ID))
		}
		r.classes, r.ClassIDs = append(r.classes, class), append(r.ClassIDs, class.ID)
	}
	return nil
}

// addClasses puts the classes that were read into the instance, before its own.
func (r *reading) addClasses() error {
	own := r.Instance.Classes
	r.Instance.Classes, r.ClassIDs = nil, nil
	for _, class := range r.classes {
		err := cmp.Or(r.resolveClass(class), r.resolveLinks(&class))
		if err != nil {
			return err
		}
		r.adoptClasses([]model.Class{class.Class})
	}
	r.adoptClasses(own)
	return nil
}

// resolveClass checks a class, and spells the nodes that it avoids as the network does.
func (r *reading) resolveClass(class raw.Class) error {
	fault, faulty := errors.AsType[*model.InstanceError](class.Validate())
	if faulty {
		return class.At.FieldErrorf(fault.Field, "%s", fault.Cause)
	}
	for i, name := range class.Avoid {
		v, err := r.names.Resolve(class.At, name)
		if err != nil {
			return err
		}
		class.Avoid[i] = r.names.IDs[v]
	}
	return nil
}

// resolveLinks finds the links that a class avoids.
func (r *reading) resolveLinks(class *raw.Class) error {
	for _, name := range class.LinkNames {
		ends, err := tables.SplitLink(class.At, name, r.names)
		if err != nil {
			return err
		}
		class.AvoidLinks = append(class.AvoidLinks, [2]string{r.names.IDs[ends[0]], r.names.IDs[ends[1]]})
	}
	for i, given := range class.AvoidLinks {
		ends, err := r.names.ResolveEnds(class.At, given[0], given[1])
		if err != nil {
			return err
		}
		a, b := r.names.IDs[ends[0]], r.names.IDs[ends[1]]
		if !slices.ContainsFunc(r.Links, func(link model.Link) bool { return raw.LinkKey(link.A, link.B) == raw.LinkKey(a, b) }) {
			return class.At.Errorf("there is no link between %s and %s to avoid", input.Quote(a), input.Quote(b))
		}
		class.AvoidLinks[i] = [2]string{a, b}
	}
	return nil
}

// addOwnClasses adds the classes that the limits of single demands make.
func (r *reading) addOwnClasses(classes []raw.Class) error {
	bases := map[string]model.Class{}
	for _, class := range r.Instance.Classes {
		bases[class.ID] = class
	}
	for _, class := range classes {
		err := r.resolveClass(class)
		if err != nil {
			return err
		}
		_, defined := bases[class.ID]
		if !defined {
			r.Instance.Classes = append(r.Instance.Classes, class.Within(bases[class.Base]))
		}
	}
	return nil
}

// adoptClasses adds those whose ids are new.
func (r *reading) adoptClasses(classes []model.Class) {
	for _, class := range classes {
		if !slices.Contains(r.ClassIDs, class.ID) {
			r.Instance.Classes, r.ClassIDs = append(r.Instance.Classes, class), append(r.ClassIDs, class.ID)
		}
	}
}

func (o *Options) defaultClass() model.Class {
	return model.Class{ID: "default", MaxMs: o.MaxMs, MaxExtraMs: o.MaxExtraMs, MaxFailedMs: o.MaxFailedMs}
}

// setLimits applies the options' limits to the instance and to every class.
func (r *reading) setLimits() {
	classed := func(lsp model.LSP) bool { return lsp.Class != "" }
	if len(r.classes) > 0 && !slices.ContainsFunc(r.LSPs, classed) {
		r.Addf("no demand has a class, so the classes have no effect; a list of demands gives it in a column titled class")
	}
	r.Limits.MaxFill = cmp.Or(r.MaxFill, r.Limits.MaxFill)
	if r.MaxFill == 1 {
		r.Limits.MaxFill = 0
	}
	all := r.defaultClass()
	if all.LimitsDelay() && slices.ContainsFunc(r.LSPs, func(lsp model.LSP) bool { return !classed(lsp) }) {
		r.adoptClasses([]model.Class{all})
	}
	for i := range r.Instance.Classes {
		c := &r.Instance.Classes[i]
		c.MaxMs, c.MaxExtraMs, c.MaxFailedMs = cmp.Or(all.MaxMs, c.MaxMs), cmp.Or(all.MaxExtraMs, c.MaxExtraMs), cmp.Or(all.MaxFailedMs, c.MaxFailedMs)
	}
}

// limitDelay gives the default class to the LSPs without one. They have their ids by then, which so do not depend on the options.
func (r *reading) limitDelay() {
	all := r.defaultClass()
	for i := 0; all.LimitsDelay() && i < len(r.LSPs); i++ {
		r.LSPs[i].Class = cmp.Or(r.LSPs[i].Class, all.ID)
	}
}
