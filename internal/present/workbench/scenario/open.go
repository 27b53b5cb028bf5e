package scenario

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Draft is a scenario with the content that it has gained, and that is yet to be stored.
type Draft struct {
	*Scenario
	Contents [][]byte
}

// FileName returns the last part of a path, as a name that is harmless on a command line and in an archive.
func FileName(path string) string {
	name := text.Printable(path[strings.LastIndexAny(path, `/\`)+1:])
	name = strings.NewReplacer(`\`, "_", ":", "_").Replace(name)
	return cmp.Or(strings.TrimLeft(name, "-. "), "file")
}

// Named returns the same files, each under a FileName that no other has.
func Named(files []*formats.File) (named []*formats.File) {
	taken := map[string]bool{}
	for _, file := range files {
		name := FileName(file.Name)
		extension := filepath.Ext(name)
		name = FreeName(strings.TrimSuffix(name, extension), extension, func(name string) bool { return taken[name] })
		taken[name] = true
		named = append(named, &formats.File{Name: name, Data: file.Data})
	}
	return named
}

// Open makes a scenario of some Named files, and guesses their roles. Each further network among them gets a scenario of its own.
func Open(files []*formats.File) ([]Draft, error) {
	first := Draft{Scenario: &Scenario{Settings: DefaultSettings()}}
	others, err := first.add(files, Source{}, true)
	switch {
	case err != nil:
		return nil, err
	case len(first.Input.Files) == 0:
		return nil, errors.New("no network is among the files")
	}
	drafts := []Draft{first}
	for _, network := range others {
		more, err := Open([]*formats.File{network})
		if err != nil {
			return nil, err
		}
		drafts = append(drafts, more...)
	}
	return drafts, nil
}

// Add gives a scenario more files. One that has the name of an earlier one takes its place.
func (d *Draft) Add(files []*formats.File, contents Contents) error {
	known, _ := d.Input.Source(contents) // what it has so far serves to guess; the user will see any fault
	_, err := d.add(files, known, false)
	return err
}

// add returns the files that stand alone, if they may.
func (d *Draft) add(files []*formats.File, known Source, mayStandAlone bool) (alone []*formats.File, err error) {
	var unplaced []*formats.File
	for _, file := range files {
		k := d.Input.position(file.Name)
		switch {
		case edit.IsFile(file.Data):
			err = cmp.Or(err, d.takeEdits(file))
		case k >= 0:
			d.Input.Files[k].Content = d.keep(file.Data)
		default:
			unplaced = append(unplaced, file)
		}
	}
	if known.Network == nil && len(unplaced) > 0 {
		k := likeliestNetwork(unplaced)
		known.Network = unplaced[k]
		d.setNetwork(unplaced[k])
		unplaced = slices.Delete(unplaced, k, k+1)
	}
	known.Options.Edits = nil
	for _, file := range unplaced {
		role := guessRole(known, file, mayStandAlone)
		if role == Network {
			alone = append(alone, file)
			continue
		}
		d.Input.Files = append(d.Input.Files, File{file.Name, role, d.keep(file.Data)})
		_ = known.give(role, file) // a role that is given twice is shown as a fault
	}
	return alone, err
}

// takeEdits makes those of a file the scenario's own, so that each can be undone.
func (d *Draft) takeEdits(file *formats.File) error {
	edits, err := edit.Unmarshal(file.Data)
	if err != nil {
		return fmt.Errorf("%s: the edits cannot be read: %w", file.Name, err)
	}
	return d.Edit(edits...)
}

func (d *Draft) keep(content []byte) Hash {
	d.Contents = append(d.Contents, content)
	return HashOf(content)
}

// setNetwork adds the network's file. If that is a valid plan, it becomes a run too.
func (d *Draft) setNetwork(file *formats.File) {
	content := d.keep(file.Data)
	d.Name = cmp.Or(d.Name, strings.TrimSuffix(file.Name, filepath.Ext(file.Name)))
	d.Input.Files = append(d.Input.Files, File{file.Name, Network, content})
	plan, err := digest.ReadPlan(file)
	if err != nil {
		return
	}
	d.Settings.Policy = plan.Policy
	d.Settings.Sharing = cmp.Or(plan.Sharing, model.Dedicated)
	d.AddRun(Show, Outcome{State: Done, Result: Result(plan.Plan), Plans: []Plan{{Content: content}}})
}

// Result gives the main figure of a plan.
func Result(p *model.Plan) string {
	if p.Purchase != nil {
		return "purchase " + text.Number(*p.Purchase)
	}
	return "cost " + text.Number(p.Cost.Total)
}

// Edit adds some edits. What was undone cannot be made again after them.
func (d *Draft) Edit(edits ...edit.Edit) error {
	for _, e := range edits {
		content, err := json.Marshal(e)
		if err != nil {
			return err
		}
		d.Input.Edits = append(d.Input.Edits, Step{Label: text.Printable(e.String()), Content: d.keep(content)})
		d.Undone = nil
	}
	return nil
}

// Over returns the draft's own contents, and behind them those that are stored.
func (d *Draft) Over(stored Contents) Contents {
	return func(hash Hash) ([]byte, error) {
		k := slices.IndexFunc(d.Contents, func(content []byte) bool { return HashOf(content) == hash })
		if k < 0 {
			return stored(hash)
		}
		return d.Contents[k], nil
	}
}
