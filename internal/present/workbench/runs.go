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
	if ctx.Err() != nil {
		s.save(id, scenario.Stopped, findings{}, nil)
		return
	}
	defer s.progress.remove(id)
	found, err := do.guarded(ctx, watcher{
		progress: s.progress.add(id),
		improved: func(found findings) { s.save(id, scenario.Running, found, nil) },
	})
	switch {
	case ctx.Err() != nil && (err == nil || errors.Is(err, context.Canceled) || errors.Is(err, model.ErrNotFound)):
		s.save(id, scenario.Stopped, found, nil)
	case err != nil:
		s.save(id, scenario.Failed, findings{}, err)
	default:
		s.save(id, scenario.Done, found, nil)
	}
}

// guarded turns a panic into the error of this one run.
func (do work) guarded(ctx context.Context, w watcher) (found findings, err error) {
	defer guard.Recover(&err)
	w.improved(findings{})
	return do(ctx, w)
}

// save gives a run its state, and any findings in the place of its earlier ones.
func (s *Server) save(id runID, state scenario.State, found findings, failure error) {
	outcome := scenario.Outcome{Result: found.result, OneAtATime: found.oneAtATime}
	var contents [][]byte
	for y, plan := range found.plans {
		var file bytes.Buffer
		err := formats.WritePlan(&file, plan.Plan)
		if err != nil {
			s.save(id, scenario.Failed, findings{}, err)
			return
		}
		hash := scenario.HashOf(file.Bytes())
		s.plans.put(hash, plan)
		contents, outcome.Plans = append(contents, file.Bytes()), append(outcome.Plans, scenario.Plan{Year: found.years[y], Content: hash})
	}
	// The update fails only if the user has deleted the run.
	_, _ = s.store.Update(id.Scenario, func(d *scenario.Draft) error {
		run := d.Run(id.Number)
		if run == nil {
			return errNoRun
		}
		if found.result != "" {
			run.Outcome, d.Contents = outcome, contents
		}
		run.State = state
		if failure != nil {
			impossible, proved := errors.AsType[*model.ImpossibleError](failure)
			run.Error, run.BestEffortHelps = failure.Error(), proved && impossible.BestEffortHelps
		}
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
