package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gofrs/flock"

	"github.com/otnplan/otnplan/internal/atomicfile"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
)

// ErrInUse means that another process has the folder.
var ErrInUse = errors.New("another otnplan serve is using it")

const (
	scenarioSuffix = ".scenario.json"
	contentFolder  = "content"
)

var isHash = regexp.MustCompile(`^[0-9a-f]{32}$`)

// folder is the files of a store.
type folder struct {
	path string
	lock *flock.Flock
	// hasUnread is set if a scenario could not be read. What that needs is not known, so no content is removed.
	hasUnread bool
}

func openFolder(path string) (*folder, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	f := &folder{path: path, lock: flock.New(filepath.Join(path, "otnplan.lock"))}
	err = os.MkdirAll(filepath.Join(path, contentFolder), 0o700)
	locked := false
	if err == nil {
		locked, err = f.lock.TryLock()
	}
	if err == nil && !locked {
		err = ErrInUse
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep scenarios in %s: %w", path, err)
	}
	return f, nil
}

func (f *folder) close() error { return f.lock.Close() }

// read returns the scenarios by id, and a note on each that it cannot read.
func (f *folder) read() (scenarios map[string]*scenario.Scenario, notes []string, err error) {
	entries, err := os.ReadDir(f.path)
	scenarios = map[string]*scenario.Scenario{}
	for _, entry := range entries {
		id, isScenario := strings.CutSuffix(entry.Name(), scenarioSuffix)
		if !isScenario {
			continue
		}
		path := filepath.Join(f.path, entry.Name())
		sc, fault := readScenario(path)
		if fault != nil {
			notes, f.hasUnread = append(notes, fmt.Sprintf("%s is left out: %v", path, fault)), true
			continue
		}
		sc.ID, scenarios[id] = id, sc
	}
	return scenarios, notes, err
}

func readScenario(path string) (*scenario.Scenario, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	sc := &scenario.Scenario{Settings: scenario.DefaultSettings()}
	err = json.Unmarshal(data, sc)
	if sc.Format != scenario.Format && (err == nil || sc.Format != "") {
		return nil, fmt.Errorf("its format is %q, and this otnplan reads %q", sc.Format, scenario.Format)
	}
	return sc, err
}

// writeScenario removes the file of one that is nil.
func (f *folder) writeScenario(id string, sc *scenario.Scenario) error {
	path := filepath.Join(f.path, id+scenarioSuffix)
	if sc == nil {
		return os.RemoveAll(path)
	}
	data, err := json.MarshalIndent(sc, "", " ")
	if err != nil {
		return err
	}
	return replace(path, append(data, '\n'))
}

func (f *folder) contentPath(name string) string { return filepath.Join(f.path, contentFolder, name) }

func (f *folder) content(hash scenario.Hash) ([]byte, error) {
	if !isHash.MatchString(string(hash)) {
		return nil, fs.ErrNotExist
	}
	return os.ReadFile(f.contentPath(string(hash)))
}

func (f *folder) writeContent(hash scenario.Hash, content []byte) error {
	return replace(f.contentPath(string(hash)), content)
}

func replace(path string, data []byte) error {
	target, err := atomicfile.Locate(path)
	if err != nil {
		return err
	}
	return target.Write(func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// sweep removes the content that is not needed, and what a kill has left half written. What stays is tried again the next time.
func (f *folder) sweep(needed map[scenario.Hash]bool) {
	entries, _ := os.ReadDir(f.contentPath(""))
	for _, entry := range entries {
		name := entry.Name()
		needless := isHash.MatchString(name) && !needed[scenario.Hash(name)] && !f.hasUnread
		if needless || strings.HasPrefix(name, atomicfile.TemporaryPrefix) {
			_ = os.Remove(f.contentPath(name))
		}
	}
}
