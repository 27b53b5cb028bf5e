package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
)

func open(t *testing.T, folder string) (*Store, []string) {
	t.Helper()
	s, notes, err := Open(folder)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s, notes
}

// holding returns a draft with one file.
func holding(content string) scenario.Draft {
	file := scenario.File{Name: "net", Role: scenario.Network, Content: scenario.HashOf([]byte(content))}
	return scenario.Draft{Scenario: &scenario.Scenario{Name: "net", Input: scenario.Input{Files: []scenario.File{file}}}, Contents: [][]byte{[]byte(content)}}
}

func stored(folder string) int {
	entries, _ := os.ReadDir(filepath.Join(folder, contentFolder))
	return len(entries)
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	err := errors.Join(errs...)
	if err != nil {
		t.Fatal(err)
	}
}

func TestContentStaysAsLongAsAScenarioNeedsIt(t *testing.T) {
	folder := t.TempDir()
	s, _ := open(t, folder)
	first, second := s.Create(holding("shared")), s.Create(holding("shared"))
	must(t, os.WriteFile(filepath.Join(folder, contentFolder, ".otnplan-half"), nil, 0o666), s.Delete(first.ID))
	if second.Name != "net-2" || stored(folder) != 1 {
		t.Errorf("%s has %d files", second.Name, stored(folder))
	}
	_, _, err := Open(folder)
	if !errors.Is(err, ErrInUse) {
		t.Errorf("a second store gets %v", err)
	}
	must(t, s.Delete(second.ID), s.Close())
	s, _ = open(t, folder)
	if stored(folder)+len(s.State().Scenarios) != 0 {
		t.Error("something is left")
	}
}

func TestAFailedChangeLeavesNoTrace(t *testing.T) {
	s, _ := open(t, t.TempDir())
	sc := s.Create(holding("x"))
	_, err := s.Update(sc.ID, func(d *scenario.Draft) error {
		d.Input.Files[0].Name = "other"
		return errors.New("refused")
	})
	if err == nil || s.State().Scenarios[0].Input.Files[0].Name != "net" {
		t.Error(err)
	}
}

func TestWhatCannotBeWrittenIsKeptAndWrittenLater(t *testing.T) {
	folder := t.TempDir()
	s, _ := open(t, folder)
	must(t, os.Remove(filepath.Join(folder, contentFolder)))
	sc := s.Create(holding("precious"))
	content, err := s.Content(sc.Input.Files[0].Content)
	written, _ := filepath.Glob(filepath.Join(folder, "*"+scenarioSuffix))
	if err != nil || string(content) != "precious" || s.State().Trouble == nil || len(written) > 0 {
		t.Fatalf("%q, %v, %v, %v", content, err, s.State().Trouble, written)
	}
	must(t, os.Mkdir(filepath.Join(folder, contentFolder), 0o700), s.Close())
	s, _ = open(t, folder)
	if len(s.State().Scenarios) != 1 || stored(folder) != 1 {
		t.Error("it was not written in the end")
	}
}

func TestAScenarioThatCannotBeReadIsLeftAlone(t *testing.T) {
	folder := t.TempDir()
	s, _ := open(t, folder)
	path := filepath.Join(folder, s.Create(holding("precious")).ID+scenarioSuffix)
	must(t, s.Close(), os.WriteFile(path, []byte(`{"format": "otnplan-scenario/2", "name": 5}`), 0o666),
		os.WriteFile(filepath.Join(folder, "cut"+scenarioSuffix), []byte(`{"format": "otn`), 0o666))
	s, notes := open(t, folder)
	s.Create(holding("other"))
	if len(notes) != 2 || !strings.Contains(strings.Join(notes, ""), "otnplan-scenario/2") || len(s.State().Scenarios) != 1 || stored(folder) != 2 {
		t.Errorf("%q, with %d files", notes, stored(folder))
	}
}

func TestTheSampleOfVersion1OpensWhole(t *testing.T) {
	const sample = "../../../../testdata/workbench/scenarios-v1"
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS(sample)))
	s, notes := open(t, folder)
	if len(notes) > 0 || len(s.State().Scenarios) != 1 {
		t.Fatal(notes)
	}
	sc := s.State().Scenarios[0]
	for _, run := range sc.Runs {
		source, err := run.Input.Source(s.Content)
		must(t, err)
		_, _, err = formats.ReadInstance(source.Network, source.Options)
		must(t, err)
		for _, plan := range run.Plans {
			content, err := s.Content(plan.Content)
			must(t, err)
			_, err = digest.ReadPlan(&formats.File{Data: content})
			must(t, err)
		}
	}
	name := sc.ID + scenarioSuffix
	must(t, s.folder.writeScenario(sc.ID, sc))
	before, errBefore := os.ReadFile(filepath.Join(sample, name))
	after, errAfter := os.ReadFile(filepath.Join(folder, name))
	must(t, errBefore, errAfter)
	if len(sc.Runs) != 3 || !bytes.Equal(before, after) {
		t.Errorf("it is written back as %s", after)
	}
}
