package model

import (
	"errors"

	"github.com/otnplan/otnplan/internal/text"
)

// Stop is the reason why a run ended.
type Stop string

// The reasons for a run to end.
const (
	StopTime        Stop = "time limit"
	StopIterations  Stop = "iteration limit"
	StopInterrupted Stop = "interrupted"
	StopProved      Stop = "proved optimal"
	StopGap         Stop = "gap reached"
	StopFinished    Stop = "finished"
	// StopCheckpoint marks a plan that was saved while its run went on.
	StopCheckpoint Stop = "checkpoint"
)

// Run records how a plan was found. A run limited by iterations records no
// times, so that repeating it gives the same file.
type Run struct {
	// Method names the solver, such as "heuristic/evolve".
	Method      string  `json:"method"`
	Stop        Stop    `json:"stop"`
	Seed        uint64  `json:"seed"`
	Workers     int     `json:"workers"`
	Generations int     `json:"generations,omitempty"`
	Nodes       int     `json:"nodes,omitempty"`
	Seconds     float64 `json:"seconds,omitempty"`
	// GapPercent is how far the cost is at most above the optimum, if a bound is known.
	GapPercent *float64 `json:"gap_percent,omitempty"`
	// Stages describes the models that an exact run solved.
	Stages []Stage `json:"stages,omitempty"`
	// Notes tells of anything unusual, such as a stage that was solved again.
	Notes []string `json:"notes,omitempty"`
	// Trace samples the run's progress.
	Trace []Progress `json:"trace,omitempty"`
}

// Stage is one integer program of an exact run.
type Stage struct {
	Name      string  `json:"name"`
	Rows      int     `json:"rows"`
	Columns   int     `json:"columns"`
	Nodes     int     `json:"nodes"`
	Objective float64 `json:"objective"`
	// Bound holds for this stage alone, not for the plan.
	Bound   float64 `json:"bound"`
	Seconds float64 `json:"seconds,omitempty"`
}

// Progress is the state of a run at one moment.
type Progress struct {
	Seconds float64 `json:"seconds,omitempty"`
	// Phase is "search", "bound", "exact", or the name of a Stage, in which
	// case Best and Bound are that stage's.
	Phase      string `json:"phase"`
	Generation int    `json:"generation,omitempty"`
	// Nodes counts branch-and-bound nodes.
	Nodes int `json:"nodes,omitempty"`
	// Best is the cost of the best valid plan, or 0 while there is none. With optics, a
	// search reports its plan before slots are assigned, which may add regenerators.
	Best  float64 `json:"best,omitempty"`
	Bound float64 `json:"bound,omitempty"`
}

// ErrNotFound means that a run ended without a valid plan, though one may exist.
var ErrNotFound = errors.New("no valid plan was found in time, though one may exist")

// ImpossibleError means that no valid plan exists. That is proved.
type ImpossibleError struct {
	// Reasons has one sentence per obstacle.
	Reasons []string
	// BestEffortHelps is true if the obstacles are in the topology, so that
	// Policy.BestEffort would lift them.
	BestEffortHelps bool
}

func (e *ImpossibleError) Error() string {
	const shown = 12
	message := "no valid plan is possible:"
	for i, reason := range e.Reasons {
		if i == shown {
			return message + "\n  and " + text.Count(len(e.Reasons)-shown, "more obstacle")
		}
		message += "\n  " + text.Printable(reason)
	}
	return message
}

// Staged reports whether Best and Bound are one stage's, not a whole plan's.
func (p Progress) Staged() bool {
	return p.Phase != "search" && p.Phase != "bound" && p.Phase != "exact"
}
