package scenario

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/edit"
)

// Role is what a file is given for. All but Network are named as their flags.
type Role string

// The roles. Several files of Demands are samples in time.
const (
	Network    Role = "network"
	Demands    Role = "demands"
	Nodes      Role = "nodes"
	RiskGroups Role = "risk-groups"
	Classes    Role = "classes"
	Installed  Role = "installed"
	Optics     Role = "optics"
	RatePrices Role = "rate-prices"
)

// Roles lists them all.
var Roles = []Role{Network, Demands, Nodes, RiskGroups, Classes, Installed, Optics, RatePrices}

// Source is an Input as package formats takes it.
type Source struct {
	Network *formats.File
	Options formats.Options
	// Notes come before those of the readers.
	Notes []string
}

// give adds a file for a role.
func (s *Source) give(role Role, file *formats.File) error {
	o := &s.Options
	if role == Demands {
		earlier := o.Series
		o.Series = &formats.Series{Files: []*formats.File{file}}
		if earlier != nil {
			o.Series.Files = append(slices.Clip(earlier.Files), file)
		}
		return nil
	}
	places := map[Role]**formats.File{
		Network: &s.Network, Nodes: &o.Nodes, RiskGroups: &o.RiskGroups, Classes: &o.Classes,
		Installed: &o.Installed, Optics: &o.Catalogue, RatePrices: &o.RatePrices,
	}
	place := places[role]
	switch {
	case place == nil:
		return fmt.Errorf("%s: %q is not a role of a file", file.Name, role)
	case *place != nil:
		return fmt.Errorf("both %s and %s are given as the %s; give one of them another role, or remove it", (*place).Name, file.Name, role)
	}
	*place = file
	return nil
}

// Source loads the files and the edits.
func (in Input) Source(contents Contents) (s Source, err error) {
	files, err := in.Load(contents)
	if err != nil {
		return s, err
	}
	s.Options, s.Notes, err = in.reading().options()
	for i := 0; err == nil && i < len(files); i++ {
		err = s.give(in.Files[i].Role, files[i])
	}
	if err == nil && s.Network == nil {
		err = errors.New("no file is the network; add one that has the fibres, or give one that role")
	}
	if err == nil && len(in.Edits) > 0 {
		s.Options.Edits, err = in.editsFile(contents)
	}
	return s, err
}

// reading returns the Reading without a catalogue that a file replaces.
func (in Input) reading() Reading {
	r := in.Reading
	if slices.ContainsFunc(in.Files, func(f File) bool { return f.Role == Optics }) {
		r.Optics = ""
	}
	return r
}

// Load returns the user's files.
func (in Input) Load(contents Contents) ([]*formats.File, error) {
	var files []*formats.File
	for _, file := range in.Files {
		data, err := contents(file.Content)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		files = append(files, &formats.File{Name: file.Name, Data: data})
	}
	return files, nil
}

func (in Input) editsFile(contents Contents) (*formats.File, error) {
	edits := make([]edit.Edit, len(in.Edits))
	for i, step := range in.Edits {
		content, err := contents(step.Content)
		if err == nil {
			err = json.Unmarshal(content, &edits[i])
		}
		if err != nil {
			return nil, fmt.Errorf("the edit %q: %w", step.Label, err)
		}
	}
	data, err := edit.Marshal(edits)
	return &formats.File{Name: in.editsName(), Data: data}, err
}

func (in Input) editsName() string { return in.freeName("edits", ".json") }

// InEdits reports whether a fault lies in the edits, whose file the user has never seen.
func (in Input) InEdits(fault *formats.Error) bool { return fault.File == in.editsName() }

// freeName returns a name that none of the files has.
func (in Input) freeName(stem, extension string) string {
	return FreeName(stem, extension, func(name string) bool { return in.position(name) >= 0 })
}

// position returns that of the file with a name, or -1.
func (in Input) position(name string) int {
	return slices.IndexFunc(in.Files, func(f File) bool { return f.Name == name })
}

// FreeName numbers a name if it is taken.
func FreeName(stem, extension string, taken func(string) bool) string {
	name := stem + extension
	for number := 2; taken(name); number++ {
		name = fmt.Sprintf("%s-%d%s", stem, number, extension)
	}
	return name
}
