package workbench

import (
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/model"
)

// planPlace is where a plan stands among the scenarios.
type planPlace struct {
	scenario *scenario.Scenario
	run      scenario.Run
	scenario.Plan
}

// findPlan prefers a run that has ended, if several have the same plan.
func (s *Server) findPlan(hash scenario.Hash) (place planPlace, err error) {
	err = errNoPlan
	for _, sc := range s.store.State().Scenarios {
		for _, run := range sc.Runs {
			for _, plan := range run.Plans {
				if plan.Content == hash && (err != nil || !run.State.Active()) {
					place, err = planPlace{sc, run, plan}, nil
				}
			}
		}
	}
	return place, err
}

// plan returns that of some run, verified.
func (s *Server) plan(hash scenario.Hash) (digest.Plan, error) {
	_, err := s.findPlan(hash)
	if err != nil {
		return digest.Plan{}, err
	}
	return s.readPlan(hash)
}

func (s *Server) readPlan(hash scenario.Hash) (digest.Plan, error) {
	return s.plans.get(hash, func() (digest.Plan, error) {
		content, err := s.store.Content(hash)
		if err != nil {
			return digest.Plan{}, err
		}
		return digest.ReadPlan(&formats.File{Name: "the stored plan " + string(hash), Data: content})
	})
}

// fullPlan is plan with its availability. That is left out of a checkpoint while its run needs the time.
func (s *Server) fullPlan(hash scenario.Hash) (digest.Plan, error) {
	const patience = 5 * digest.UptimeMoment // since a run may be taking every core
	place, err := s.findPlan(hash)
	if err != nil {
		return digest.Plan{}, err
	}
	plan, err := s.readPlan(hash)
	if err != nil || (place.run.Kind == scenario.Solve && place.run.State.Active()) {
		return plan, err
	}
	plan.Uptime, err = s.uptimes.get(hash, func() (*digest.Uptime, error) {
		timed := plan
		err := timed.AddUptime(model.DefaultFailureRates(), time.Now().Add(patience))
		return timed.Uptime, err
	})
	return plan, err
}

type shownPlan struct {
	Content scenario.Hash `json:"content"`
	Summary view.Summary  `json:"summary"`
	// Notes tell of anything unusual in its run.
	Notes []string   `json:"notes,omitempty"`
	Plan  *view.Plan `json:"plan"`
}

func (s *Server) getPlan(r *http.Request) (shownPlan, error) {
	place, err := s.findPlan(scenario.Hash(r.PathValue("plan")))
	if err != nil {
		return shownPlan{}, err
	}
	plan, err := s.fullPlan(place.Content)
	if err != nil {
		return shownPlan{}, err
	}
	shown := shownPlan{Content: place.Content, Plan: view.NewPlan(plan)}
	if place.run.Kind == scenario.Grow {
		shown.Summary = view.NewYearSummary(plan, place.Year)
	} else {
		shown.Summary = view.NewSummary(plan, digest.Policy(plan.Policy))
	}
	if plan.Run != nil {
		shown.Notes = plan.Run.Notes
	}
	return shown, nil
}

// fail has the verifier replay some failures at once.
func (s *Server) fail(r *http.Request) (view.Outcome, error) {
	var wanted []view.Failure
	err := readJSON(r, &wanted)
	if err != nil {
		return view.Outcome{}, err
	}
	plan, err := s.plan(scenario.Hash(r.PathValue("plan")))
	failures := make([]model.Failure, len(wanted))
	for i := 0; err == nil && i < len(wanted); i++ {
		failures[i], err = wanted[i].In(plan.Instance)
	}
	if err != nil {
		return view.Outcome{}, err
	}
	outcome, err := plan.Audit.ReplayAll(failures...)
	return view.Outcome(outcome), err
}

// plansOf returns all of a run, each found by get.
func plansOf(run *scenario.Run, get func(scenario.Hash) (digest.Plan, error)) (plans []digest.Plan, err error) {
	if len(run.Plans) == 0 {
		return nil, fmt.Errorf("run %d has no plan", run.Number)
	}
	plans = make([]digest.Plan, len(run.Plans))
	for y := 0; err == nil && y < len(plans); y++ {
		plans[y], err = get(run.Plans[y].Content)
	}
	return plans, err
}

func (s *Server) yearsOf(run *scenario.Run) (digest.Years, error) {
	if run.Kind != scenario.Grow {
		return digest.Years{}, errors.New("the run has no years")
	}
	plans, err := plansOf(run, s.plan)
	if err != nil {
		return digest.Years{}, err
	}
	var names []model.Year
	for _, plan := range run.Plans {
		names = append(names, model.Year{Name: plan.Year})
	}
	return digest.NewYears(names, plans, run.Settings.Discount(), run.OneAtATime), nil
}

func (s *Server) getYears(r *http.Request) (view.Section, error) {
	_, run, err := s.runOf(r)
	if err != nil {
		return view.Section{}, err
	}
	years, err := s.yearsOf(run)
	if err != nil {
		return view.Section{}, err
	}
	return view.AllYears(years), nil
}
