package workbench

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/model"
)

func (s *Server) runOf(r *http.Request) (*scenario.Scenario, *scenario.Run, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return nil, nil, err
	}
	number, _ := strconv.Atoi(r.PathValue("run")) // no run has the number 0
	run := sc.Run(number)
	if run == nil {
		return nil, nil, errNoRun
	}
	return sc, run, nil
}

func (s *Server) getRun(r *http.Request) (shownRun, error) {
	_, run, err := s.runOf(r)
	if err != nil {
		return shownRun{}, err
	}
	return showRun(*run), nil
}

// startRun refuses at once what cannot be read, and puts the rest in line.
func (s *Server) startRun(r *http.Request) (shownRun, error) {
	var wanted struct {
		Kind scenario.Kind `json:"kind"`
	}
	err := readJSON(r, &wanted)
	if err != nil {
		return shownRun{}, err
	}
	s.changing.Lock()
	defer s.changing.Unlock()
	sc, err := s.scenarioOf(r)
	if err != nil {
		return shownRun{}, err
	}
	do, err := s.prepare(wanted.Kind, sc)
	if err != nil {
		return shownRun{}, err
	}
	return s.enqueue(sc.ID, wanted.Kind, do)
}

func (s *Server) enqueue(scenarioID string, kind scenario.Kind, do work) (shownRun, error) {
	var run scenario.Run
	_, err := s.store.Update(scenarioID, func(d *scenario.Draft) error {
		run = d.AddRun(kind, scenario.Outcome{State: scenario.Waiting})
		return nil
	})
	if err != nil {
		return shownRun{}, err
	}
	id := runID{scenarioID, run.Number}
	s.line.add(id, func(ctx context.Context) { s.carryOut(ctx, id, do) })
	return showRun(run), nil
}

// carryOut does a run's work, and saves what comes of it.
func (s *Server) carryOut(ctx context.Context, id runID, do work) {
	err := s.attempt(ctx, id, do)
	switch {
	case err == nil:
	case ctx.Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, model.ErrNotFound)):
		s.record(id, func(_ *scenario.Draft, run *scenario.Run) { run.State = scenario.Stopped })
	default:
		impossible, proved := errors.AsType[*model.ImpossibleError](err)
		s.record(id, func(_ *scenario.Draft, run *scenario.Run) {
			run.State, run.Error, run.BestEffortHelps = scenario.Failed, err.Error(), proved && impossible.BestEffortHelps
		})
	}
}

// attempt turns a panic into the error of this one run. After an error the run keeps what it had saved.
func (s *Server) attempt(ctx context.Context, id runID, do work) (err error) {
	defer guard.Recover(&err)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	s.record(id, func(_ *scenario.Draft, run *scenario.Run) { run.State = scenario.Running })
	defer s.progress.remove(id)
	found, err := do(ctx, watcher{
		progress: s.progress.add(id),
		improved: func(found findings) { _ = s.save(id, scenario.Running, found) }, // such a fault would recur at the end
	})
	switch {
	case err != nil:
		return err
	case ctx.Err() != nil:
		return s.save(id, scenario.Stopped, found)
	}
	return s.save(id, scenario.Done, found)
}

// save gives a run some findings in the place of its earlier ones.
func (s *Server) save(id runID, state scenario.State, found findings) error {
	outcome := scenario.Outcome{State: state, Result: found.result, OneAtATime: found.oneAtATime}
	var contents [][]byte
	for y, plan := range found.plans {
		var file bytes.Buffer
		err := formats.WritePlan(&file, plan.Plan)
		if err != nil {
			return err
		}
		hash := scenario.HashOf(file.Bytes())
		s.plans.put(hash, plan)
		contents = append(contents, file.Bytes())
		outcome.Plans = append(outcome.Plans, scenario.Plan{Year: found.years[y], Content: hash})
	}
	s.record(id, func(d *scenario.Draft, run *scenario.Run) { run.Outcome, d.Contents = outcome, contents })
	return nil
}

// record changes a run, unless the user has deleted it.
func (s *Server) record(id runID, change func(*scenario.Draft, *scenario.Run)) {
	_, _ = s.store.Update(id.Scenario, func(d *scenario.Draft) error {
		run := d.Run(id.Number)
		if run == nil {
			return errNoRun
		}
		change(d, run)
		return nil
	})
}

// stopRun returns at once. The run ends soon after, with its best plan.
func (s *Server) stopRun(r *http.Request) (nothing, error) {
	sc, run, err := s.runOf(r)
	if err == nil {
		s.line.stop(func(id runID) bool { return id == runID{sc.ID, run.Number} })
	}
	return nothing{}, err
}

func (s *Server) deleteRun(r *http.Request) (nothing, error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	sc, run, err := s.runOf(r)
	if err != nil {
		return nothing{}, err
	}
	_, err = s.store.Update(sc.ID, func(d *scenario.Draft) error {
		d.Runs = slices.DeleteFunc(d.Runs, func(other scenario.Run) bool { return other.Number == run.Number })
		return nil
	})
	s.line.stop(func(id runID) bool { return id == runID{sc.ID, run.Number} })
	return nothing{}, err
}
