// Package scenario defines what the workbench keeps, and turns it into calls of the library and into command lines.
package scenario

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"time"
)

// Format names the version of a scenario's file.
const Format = "otnplan-scenario/1"

// Scenario is a network in some state, with all runs that were made on it.
type Scenario struct {
	Format  string    `json:"format"`
	ID      string    `json:"-"`
	Name    string    `json:"name"`
	Created time.Time `json:"created"`
	Changed time.Time `json:"changed"`
	Input   Input     `json:"input"`
	// Undone holds the edits that can be made again, the next one last.
	Undone   []Step   `json:"undone,omitempty"`
	Settings Settings `json:"settings"`
	Runs     []Run    `json:"runs,omitempty"`
	// LastRun is the highest number that a run has had.
	LastRun int `json:"last_run,omitempty"`
}

// Hash names some content, such as a file or a plan, which is kept apart from the scenarios.
type Hash string

// HashOf returns the first half of the SHA-256 of some content.
func HashOf(content []byte) Hash {
	sum := sha256.Sum256(content)
	return Hash(hex.EncodeToString(sum[:sha256.Size/2]))
}

// Contents returns the content that a hash names.
type Contents func(Hash) ([]byte, error)

// Input is all that decides the instance.
type Input struct {
	Files   []File  `json:"files"`
	Reading Reading `json:"reading"`
	Edits   []Step  `json:"edits,omitempty"`
}

// File is one that the user has given.
type File struct {
	Name    string `json:"name"`
	Role    Role   `json:"role"`
	Content Hash   `json:"content"`
}

// Step is one edit. Its content is an edit.Edit in JSON.
type Step struct {
	Label   string `json:"label"`
	Content Hash   `json:"content"`
}

// Revision differs for any two inputs.
func (in Input) Revision() Hash {
	encoded, _ := json.Marshal(in) // its numbers came as JSON, so they are finite
	return HashOf(encoded)
}

// Kind is the subcommand that a run stands for.
type Kind string

// The kinds. Show stands for a plan that came as a file.
const (
	Solve Kind = "solve"
	Audit Kind = "audit"
	Grow  Kind = "grow"
	Show  Kind = "show"
)

// State tells how far a run has come.
type State string

// The states. A run that was Stopped keeps the best plan that it had.
const (
	Waiting State = "waiting"
	Running State = "running"
	Done    State = "done"
	Stopped State = "stopped"
	Failed  State = "failed"
)

// Active reports whether a run is yet to end.
func (s State) Active() bool { return s == Waiting || s == Running }

// Run is one solve, audit or grow, with the input and the settings that it had.
type Run struct {
	Number   int      `json:"number"`
	Kind     Kind     `json:"kind"`
	Input    Input    `json:"input"`
	Settings Settings `json:"settings"`
	Outcome
}

// Outcome is what has come of a run so far.
type Outcome struct {
	State State `json:"state"`
	// Result gives its main figure in a few words.
	Result string `json:"result,omitempty"`
	// Plans holds one plan, or one for each year. All are verified.
	Plans []Plan `json:"plans,omitempty"`
	// OneAtATime is that of otnplan.Growth.
	OneAtATime *float64 `json:"one_at_a_time,omitempty"`
	Error      string   `json:"error,omitempty"`
	// BestEffortHelps is that of a model.ImpossibleError.
	BestEffortHelps bool `json:"best_effort_helps,omitempty"`
}

// Plan names a plan file.
type Plan struct {
	Year    string `json:"year,omitempty"`
	Content Hash   `json:"content"`
}

// Run returns the one with a number, or nil.
func (s *Scenario) Run(number int) *Run {
	k := slices.IndexFunc(s.Runs, func(r Run) bool { return r.Number == number })
	if k < 0 {
		return nil
	}
	return &s.Runs[k]
}

// AddRun adds a run of the scenario as it stands.
func (s *Scenario) AddRun(kind Kind, outcome Outcome) Run {
	s.LastRun++
	run := Run{Number: s.LastRun, Kind: kind, Input: s.Input, Settings: s.Settings, Outcome: outcome}
	s.Runs = append(s.Runs, run)
	return run
}

// Hashes lists all the content that a scenario needs.
func (s *Scenario) Hashes() []Hash {
	hashes := append(s.Input.hashes(), s.Settings.Start)
	for _, step := range s.Undone {
		hashes = append(hashes, step.Content)
	}
	for _, run := range s.Runs {
		hashes = append(append(hashes, run.Input.hashes()...), run.Settings.Start)
		for _, plan := range run.Plans {
			hashes = append(hashes, plan.Content)
		}
	}
	return hashes
}

func (in Input) hashes() (hashes []Hash) {
	for _, file := range in.Files {
		hashes = append(hashes, file.Content)
	}
	for _, step := range in.Edits {
		hashes = append(hashes, step.Content)
	}
	return hashes
}

// Covers reports whether the scenario has just the files of an input, in whatever roles, and begins with its edits.
func (s *Scenario) Covers(in Input) bool {
	own := s.Input
	for _, file := range in.Files {
		k := own.position(file.Name)
		if k < 0 || own.Files[k].Content != file.Content {
			return false
		}
	}
	return len(own.Files) == len(in.Files) && slices.Equal(own.Edits[:min(len(own.Edits), len(in.Edits))], in.Edits)
}
