package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/model"
)

// chooseOptics puts --optics and --parallel-links into the options.
func (f *inputFlags) chooseOptics(c *console) error {
	if f.parallel != "merge" && f.parallel != "keep" {
		return fmt.Errorf("--parallel-links %q: use merge or keep", f.parallel)
	}
	f.options.KeepParallelLinks = f.parallel == "keep"
	switch {
	case f.optics == "" || f.options.Optics != nil || f.options.Catalogue != nil:
		return nil
	case f.optics == "coherent":
		f.options.Optics = model.Coherent()
		c.note("the prices of the coherent catalogue are illustrative; --optics FILE takes your own")
		return nil
	}
	file, err := c.open(f.optics)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("--optics: %w; the built-in catalogue is coherent", err)
	}
	f.options.Catalogue = file
	return err
}

// setBand applies --slots.
func (f *inputFlags) setBand(c *console, in *model.Instance) error {
	if in.Optics == nil {
		c.noteUnused(f.flags, "without optics", "slots")
		return nil
	}
	in.Optics.Slots = cmp.Or(f.slots, in.Optics.Slots)
	return in.Optics.Validate()
}

// explain adds to a proof of impossibility which of its bridges are parallel fibres that were merged.
func (f *inputFlags) explain(err error) error {
	impossible, proved := errors.AsType[*model.ImpossibleError](err)
	if !proved || f.options.KeepParallelLinks {
		return err
	}
	options := f.options
	options.KeepParallelLinks = true
	apart, _, unreadable := formats.ReadInstance(f.source, options)
	if unreadable != nil {
		return err
	}
	for _, links := range group.By(apart.Links, func(l model.Link) [2]string { return [2]string{min(l.A, l.B), max(l.A, l.B)} }) {
		bridge := "link " + links[0].A + " - " + links[0].B + " is a bridge"
		for i := 0; len(links) > 1 && i < len(impossible.Reasons); i++ {
			if strings.HasPrefix(impossible.Reasons[i], bridge) {
				impossible.Reasons[i] += fmt.Sprintf(" (it was merged from %d parallel links, which --parallel-links keep keeps apart)", len(links))
			}
		}
	}
	return err
}
