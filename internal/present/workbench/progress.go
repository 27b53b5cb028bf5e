package workbench

import (
	"cmp"
	"sync"
	"time"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

// progress is the state of a run that is going on. Best and Bound are total costs, or 0 while there is none.
type progress struct {
	runID
	// Step is the year in hand, of a run that plans several.
	Step       string   `json:"step,omitempty"`
	Phase      string   `json:"phase,omitempty"`
	Seconds    float64  `json:"seconds"`
	Best       float64  `json:"best"`
	Bound      float64  `json:"bound"`
	GapPercent *float64 `json:"gap_percent,omitempty"`
	// Trace holds the seconds, the best and the bound at some of the moments in this step when they changed.
	Trace [][3]float64 `json:"trace"`

	began time.Time
}

// board holds the progress of all runs. It is not stored.
type board struct {
	mu   sync.Mutex
	runs map[runID]*progress
}

// add enters a run, and returns the function that takes its progress.
func (b *board) add(id runID) func(step string, p model.Progress) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.runs == nil {
		b.runs = map[runID]*progress{}
	}
	run := &progress{runID: id, began: time.Now()}
	b.runs[id] = run
	return func(step string, p model.Progress) {
		b.mu.Lock()
		defer b.mu.Unlock()
		run.take(step, p)
	}
}

func (run *progress) take(step string, p model.Progress) {
	const mostSamples = 400
	if step != run.Step {
		run.Trace, run.Best = nil, 0
	}
	p.Best = cmp.Or(p.Best, run.Best) // a search reports none while its own plan does not fit the spectrum
	if len(run.Trace) == 0 || p.Best != run.Best || p.Bound != run.Bound {
		run.Trace = append(run.Trace, [3]float64{time.Since(run.began).Seconds(), p.Best, p.Bound})
	}
	if len(run.Trace) > mostSamples {
		for i := range mostSamples/2 + 1 {
			run.Trace[i] = run.Trace[2*i]
		}
		run.Trace = run.Trace[:mostSamples/2+1]
	}
	run.Step, run.Phase, run.Best, run.Bound, run.GapPercent = step, p.Phase, p.Best, p.Bound, nil
	gap, known := digest.RunningGap(p)
	if known {
		run.GapPercent = &gap
	}
}

func (b *board) remove(id runID) {
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.runs, id)
}

// now returns a copy of each run's.
func (b *board) now() (all []progress) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, run := range b.runs {
		copied := *run
		copied.Seconds, copied.Trace = time.Since(run.began).Seconds(), append([][3]float64{}, run.Trace...)
		all = append(all, copied)
	}
	return all
}
