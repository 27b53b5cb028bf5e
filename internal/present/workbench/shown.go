package workbench

import (
	"net/http"
	"time"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/present/workbench/store"
)

// shownState is all that the page lists.
type shownState struct {
	Version    int64           `json:"version"`
	Folder     string          `json:"folder"`
	RunsAtOnce int             `json:"runs_at_once"`
	Trouble    string          `json:"trouble,omitempty"`
	Scenarios  []shownScenario `json:"scenarios"`
}

type shownScenario struct {
	ID       string            `json:"id"`
	Name     string            `json:"name"`
	Changed  time.Time         `json:"changed"`
	Files    []scenario.File   `json:"files"`
	Reading  scenario.Reading  `json:"reading"`
	Settings scenario.Settings `json:"settings"`
	// Edits and Undone hold labels. The next to undo or to redo comes last.
	Edits  []string `json:"edits"`
	Undone []string `json:"undone"`
	// Revision changes whenever the network may have.
	Revision scenario.Hash `json:"revision"`
	Runs     []shownRun    `json:"runs"`
}

type shownRun struct {
	Number int           `json:"number"`
	Kind   scenario.Kind `json:"kind"`
	Title  string        `json:"title"`
	scenario.Outcome
	// Revision is that of the scenario when the run was started.
	Revision scenario.Hash `json:"revision"`
	Command  string        `json:"command"`
}

func (s *Server) showState(state store.State) shownState {
	shown := shownState{Version: state.Version, Folder: state.Folder, RunsAtOnce: s.line.atOnce, Scenarios: []shownScenario{}}
	if state.Trouble != nil {
		shown.Trouble = state.Trouble.Error()
	}
	for _, sc := range state.Scenarios {
		shown.Scenarios = append(shown.Scenarios, show(sc))
	}
	return shown
}

func show(sc *scenario.Scenario) shownScenario {
	shown := shownScenario{
		ID: sc.ID, Name: sc.Name, Changed: sc.Changed, Files: append([]scenario.File{}, sc.Input.Files...), Reading: sc.Input.Reading, Settings: sc.Settings,
		Edits: labels(sc.Input.Edits), Undone: labels(sc.Undone), Revision: sc.Input.Revision(), Runs: []shownRun{},
	}
	for _, run := range sc.Runs {
		shown.Runs = append(shown.Runs, showRun(run))
	}
	return shown
}

func labels(steps []scenario.Step) []string {
	list := make([]string, len(steps))
	for i, step := range steps {
		list[i] = step.Label
	}
	return list
}

func showRun(run scenario.Run) shownRun {
	title := digest.Policy(run.Settings.Policy)
	switch run.Kind {
	case scenario.Audit:
		title = "audit"
	case scenario.Grow:
		title = "grow, " + title
	}
	return shownRun{Number: run.Number, Kind: run.Kind, Title: title, Outcome: run.Outcome, Revision: run.Input.Revision(), Command: run.Command()}
}

func (s *Server) listScenarios(*http.Request) (shownState, error) {
	return s.showState(s.store.State()), nil
}
