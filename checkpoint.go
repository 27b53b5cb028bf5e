package otnplan

import (
	"time"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// checkpointEvery is the time between two checkpoints.
var checkpointEvery = 10 * time.Second

// checkpoints is what a session knows of the plans that it has handed to Options.Checkpoint.
// They never become the run's result, which so does not depend on when they were made.
type checkpoints struct {
	// waiting is the best design, if it has not been handed over.
	waiting *problem.Design
	lit     bool    // it has its spectrum
	cost    float64 // of the best design
	handed  float64 // the cost of the last plan, which spectrum may have made dearer than its design
	last    time.Time
}

// improved tells of a solver's best design.
func (s *session) improved(design *problem.Design, cost float64) {
	if design != nil && s.Checkpoint != nil && (s.saved.cost == 0 || cost < s.saved.cost) {
		s.saved.waiting, s.saved.cost, s.saved.lit = design, cost, false
	}
}

func (s *session) checkpointIfDue() {
	if time.Since(s.saved.last) >= checkpointEvery {
		s.checkpoint()
	}
}

// checkpoint hands over the waiting design, unless the run is about to end anyway.
func (s *session) checkpoint() {
	ending := !s.deadline.IsZero() && time.Until(s.deadline) < 2*s.verifying
	if s.saved.waiting == nil || ending {
		return
	}
	design := s.saved.waiting
	if !s.saved.lit {
		design = s.light(design)
	}
	s.saved.waiting, s.saved.last = nil, time.Now()
	if design == nil {
		return
	}
	result, err := s.verified(design)
	// A fault in a solver is reported when the run ends, if it still matters then.
	if err == nil && (s.saved.handed == 0 || result.Plan.Cost.Total < s.saved.handed) && s.certify(result, model.StopCheckpoint) == nil {
		s.saved.handed = result.Plan.Cost.Total
		s.Checkpoint(result)
	}
}
