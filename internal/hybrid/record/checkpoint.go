package record

import (
	"time"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// checkpoints is what a record knows of the plans that it has handed to Options.Checkpoint.
// They never become the run's result, which so does not depend on when they were made.
type checkpoints struct {
	// waiting is the best design, if it has not been handed over.
	waiting *problem.Design
	lit     bool    // it has its spectrum
	cost    float64 // of the best design
	handed  float64 // the cost of the last plan, which spectrum may have made dearer than its design
	last    time.Time
}

// Improved tells of a solver's best design, for the next checkpoint.
func (r *Record) Improved(design *problem.Design, cost float64) {
	if design != nil && r.Checkpoint != nil && (r.saved.cost == 0 || cost < r.saved.cost) {
		r.saved.waiting, r.saved.cost, r.saved.lit = design, cost, false
	}
}

// SaveIfDue is Save, if the last was long enough ago.
func (r *Record) SaveIfDue() {
	if time.Since(r.saved.last) >= r.CheckpointEvery {
		r.Save()
	}
}

// Save hands the waiting design to Options.Checkpoint, unless the run is about to end anyway.
func (r *Record) Save() {
	if r.saved.waiting == nil || r.Within(2*r.reserved) {
		return
	}
	design := r.saved.waiting
	if !r.saved.lit {
		design = r.WithSpectrum(design)
	}
	r.saved.waiting, r.saved.last = nil, time.Now()
	if design == nil {
		return
	}
	result, err := r.verified(design)
	// A fault in a solver is reported when the run ends, if it still matters then.
	if err == nil && (r.saved.handed == 0 || result.Plan.Cost.Total < r.saved.handed) && r.certify(result, model.StopCheckpoint) == nil {
		r.saved.handed = result.Plan.Cost.Total
		r.Checkpoint(result)
	}
}
