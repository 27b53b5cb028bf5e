package otnplan

import (
	"cmp"
	"context"
	"time"

	"github.com/otnplan/otnplan/exact"
	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/model"
)

// jointColumns returns the size of the joint model, or the reason not to solve it.
func (s *session) jointColumns(ctx context.Context, limit int) (int, error) {
	if err := exact.CheckRelaxed(s.problem); err != nil {
		return 0, err
	}
	ctx, cancel := clock.Until(ctx, s.share(0.2))
	defer cancel()
	return exact.Columns(ctx, s.problem, limit, s.exactOptions())
}

// prove runs the joint branch-and-bound against the best plan so far.
func (s *session) prove(ctx context.Context, deadline time.Time, columns int, options exact.Options) error {
	ctx, cancel := clock.Until(ctx, deadline)
	defer cancel()
	var known *model.Audit
	if s.result != nil {
		known = s.result.Audit
	}
	s.checkpoint()
	var found exact.Result
	var err error
	if known == nil || options.Gonum || exact.ListsBetter(s.problem, columns) {
		found, err = exact.Joint(ctx, s.problem, known, options)
	} else {
		found = exact.BranchAndPrice(ctx, s.problem, known, options)
	}
	if err != nil {
		return err
	}
	s.absorb(found)
	if found.Design == nil {
		return nil
	}
	if s.problem.Optical() {
		// It is lit again, to keep the slots of the starting plan.
		return cmp.Or(s.offer(s.light(found.Design)), s.offer(found.Design))
	}
	// The solver knows no lengths. Its models are small, so this takes a moment.
	return s.offer(heuristic.Shorten(context.WithoutCancel(ctx), s.problem, found.Design))
}

func (s *session) exactOptions() exact.Options {
	options := exact.Options{
		Solver:   exact.Solver{Gonum: s.Engine == GonumEngine, Workers: s.Workers, Gap: s.Gap, Progress: s.report, Pulse: s.checkpointIfDue},
		Improved: s.improved,
	}
	if s.Iterations > 0 {
		// Parallel branch-and-bound depends on timing, and so would its rows in the plan's trace.
		options.Workers = 1
	}
	return options
}

func (s *session) absorb(found exact.Result) {
	s.raiseBound(found.Bound)
	s.run.Notes = append(s.run.Notes, found.Notes...)
	for _, stage := range found.Stages {
		stage.Seconds = s.seconds(time.Duration(stage.Seconds * float64(time.Second)))
		s.run.Stages, s.run.Nodes = append(s.run.Stages, stage), s.run.Nodes+stage.Nodes
	}
}

// incumbentTime is the end of a search before a proof. A small network needs only a moment.
func (s *session) incumbentTime(part float64, columns int) time.Time {
	lsps := len(s.problem.Demands)
	needed := min(time.Duration(min(columns, exact.MaxColumns))*300*time.Microsecond, time.Duration(lsps*lsps)*4*time.Millisecond)
	end, enough := s.share(part), time.Now().Add(50*time.Millisecond+needed)
	if s.Iterations == 0 && enough.Before(end) {
		return enough
	}
	return end
}
