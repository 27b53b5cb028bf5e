package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

// chooseOptics puts --optics and --parallel-links into the options.
func (f *inputFlags) chooseOptics(c *console) error {
	if f.parallel != "merge" && f.parallel != "keep" {
		return fmt.Errorf("--parallel-links %q: use merge or keep", f.parallel)
	}
	f.options.KeepParallelLinks = f.parallel == "keep"
	if f.flags.Changed("margin-db") {
		f.options.MarginDB = &f.marginDB
	}
	builtIn, note := digest.Catalogue(f.optics)
	switch {
	case !(f.marginDB >= 0 && f.marginDB <= model.MaxDB):
		return fmt.Errorf("--margin-db %v: it must be from 0 to %d", f.marginDB, model.MaxDB)
	case f.optics == "" || f.options.Optics != nil || f.options.Catalogue != nil:
		return nil
	case builtIn != nil:
		f.options.Optics = builtIn
		c.note(note)
		return nil
	}
	file, err := c.open(f.optics)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("--optics: %w; the built-in catalogue is coherent, or coherent-gsnr by signal quality", err)
	}
	f.options.Catalogue = file
	return err
}

// setBand applies --slots, and tells of the flags that the optics have no use for.
func (f *inputFlags) setBand(c *console, in *model.Instance) error {
	if in.Optics == nil {
		c.noteUnused(f.flags, "without optics", "slots", "rate-prices", "margin-db", "first-thz")
		return nil
	}
	if !in.Optics.BySignal() {
		c.noteUnused(f.flags, "where no rate has min_gsnr_db", "margin-db")
	}
	if in.Optics.BySignal() && f.slots > in.Optics.Slots {
		c.note("--slots widens the band, but the links' GSNR is still that of the catalogue's load")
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
