// Package store keeps scenarios in a folder, so that a restart or a kill loses none.
//
// Each has a small file, ID.scenario.json. What is large, such as uploads and plans, lies in the folder content under its hash,
// and never changes. Content is written before the scenario that names it, so renaming that one file commits a change.
package store

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
)

// ErrNoScenario means that none has the id.
var ErrNoScenario = errors.New("there is no such scenario")

// Store is safe for concurrent use. The scenarios that it hands out must not be changed.
//
// A failure to write is not the caller's error: the change stands in memory, State tells of it, and the next change tries again.
type Store struct {
	mu        sync.Mutex
	folder    *folder
	scenarios map[string]*scenario.Scenario
	// unsavedIDs and unsavedContent are yet to reach the folder, for the reason in trouble.
	unsavedIDs     map[string]bool
	unsavedContent map[scenario.Hash][]byte
	trouble        error
	version        int64
	changed        chan struct{}
}

// Open makes a folder if it must, and reads it. The notes tell of files that could not be read, which are left as they are.
func Open(path string) (s *Store, notes []string, err error) {
	s = &Store{unsavedIDs: map[string]bool{}, unsavedContent: map[scenario.Hash][]byte{}, changed: make(chan struct{})}
	s.version = time.Now().UnixMilli()
	s.folder, err = openFolder(path)
	if err != nil {
		return nil, nil, err
	}
	s.scenarios, notes, err = s.folder.read()
	if err != nil {
		return nil, nil, errors.Join(err, s.folder.close())
	}
	for _, sc := range s.scenarios {
		for k, run := range sc.Runs {
			if run.State.Active() { // its server was killed
				sc.Runs[k].State = scenario.Stopped
			}
		}
	}
	return s, notes, nil
}

// Close makes a last attempt at what is not saved, and frees the folder.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return errors.Join(s.flush(), s.folder.close())
}

// State is all that a store holds at one moment.
type State struct {
	Folder string
	// Scenarios come in the order in which they were made.
	Scenarios []*scenario.Scenario
	// Version grows with each change, and across a restart. Changed is closed at the next change.
	Version int64
	Changed <-chan struct{}
	// Trouble is nil if all is saved.
	Trouble error
}

// State returns the present one.
func (s *Store) State() State {
	s.mu.Lock()
	defer s.mu.Unlock()
	byAge := func(x, y *scenario.Scenario) int {
		return cmp.Or(x.Created.Compare(y.Created), cmp.Compare(x.ID, y.ID))
	}
	return State{s.folder.path, slices.SortedFunc(maps.Values(s.scenarios), byAge), s.version, s.changed, s.trouble}
}

// Get returns the scenario with an id.
func (s *Store) Get(id string) (*scenario.Scenario, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.scenarios[id] == nil {
		return nil, ErrNoScenario
	}
	return s.scenarios[id], nil
}

// Content returns what a hash names.
func (s *Store) Content(hash scenario.Hash) ([]byte, error) {
	s.mu.Lock()
	content, unsaved := s.unsavedContent[hash]
	s.mu.Unlock()
	if unsaved {
		return content, nil
	}
	return s.folder.content(hash)
}

// Create adds a scenario under a new id, and a name that no other has.
func (s *Store) Create(d scenario.Draft) *scenario.Scenario {
	const idLength = 10
	s.mu.Lock()
	defer s.mu.Unlock()
	names := map[string]bool{}
	for _, other := range s.scenarios {
		names[other.Name] = true
	}
	d.Format, d.ID, d.Created = scenario.Format, strings.ToLower(rand.Text()[:idLength]), time.Now().UTC()
	d.Name = scenario.FreeName(d.Name, "", func(name string) bool { return names[name] })
	return s.commit(d)
}

// Update changes a copy of a scenario, and keeps that unless change fails. All else waits meanwhile.
func (s *Store) Update(id string, change func(*scenario.Draft) error) (*scenario.Scenario, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.scenarios[id] == nil {
		return nil, ErrNoScenario
	}
	d, err := Copy(s.scenarios[id])
	if err == nil {
		err = change(&d)
	}
	if err != nil {
		return nil, err
	}
	return s.commit(d), nil
}

// Copy returns a draft that shares no memory with a scenario.
func Copy(sc *scenario.Scenario) (scenario.Draft, error) {
	d := scenario.Draft{Scenario: &scenario.Scenario{ID: sc.ID}}
	encoded, err := json.Marshal(sc)
	if err != nil {
		return d, err
	}
	return d, json.Unmarshal(encoded, d.Scenario)
}

// Delete removes a scenario, and the content that no other needs.
func (s *Store) Delete(id string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.scenarios[id] == nil {
		return ErrNoScenario
	}
	delete(s.scenarios, id)
	s.publish(id)
	return nil
}

func (s *Store) commit(d scenario.Draft) *scenario.Scenario {
	for _, content := range d.Contents {
		s.unsavedContent[scenario.HashOf(content)] = content
	}
	d.Changed = time.Now().UTC()
	s.scenarios[d.ID] = d.Scenario
	s.publish(d.ID)
	return d.Scenario
}

func (s *Store) publish(id string) {
	s.unsavedIDs[id] = true
	s.trouble = s.flush()
	s.version++
	close(s.changed)
	s.changed = make(chan struct{})
}

// flush brings the folder up to date.
func (s *Store) flush() error {
	needed := map[scenario.Hash]bool{}
	for _, sc := range s.scenarios {
		for _, hash := range sc.Hashes() {
			needed[hash] = true
		}
	}
	maps.DeleteFunc(s.unsavedContent, func(hash scenario.Hash, _ []byte) bool { return !needed[hash] })
	for hash, content := range s.unsavedContent {
		err := s.folder.writeContent(hash, content)
		if err != nil {
			return fmt.Errorf("the latest changes are not saved: %w", err)
		}
		delete(s.unsavedContent, hash)
	}
	for id := range s.unsavedIDs {
		err := s.folder.writeScenario(id, s.scenarios[id])
		if err != nil {
			return fmt.Errorf("the latest changes are not saved: %w", err)
		}
		delete(s.unsavedIDs, id)
	}
	s.folder.sweep(needed)
	return nil
}
