package workbench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/workbench/scenario"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// work is a run's call of the library.
type work func(context.Context, watcher) (findings, error)

// watcher follows some work.
type watcher struct {
	progress func(step string, p model.Progress)
	improved func(findings)
}

// findings are those of a run so far.
type findings struct {
	result string
	plans  []digest.Plan
	// years names each plan's, which is empty for a plan that stands alone.
	years      []string
	oneAtATime *float64
}

var errNoTraffic = errors.New("the network has no traffic; add a file of demands, or a made-up matrix (--gravity)")

// prepare reads a scenario for a kind of run.
func (s *Server) prepare(kind scenario.Kind, sc *scenario.Scenario) (work, error) {
	source, err := sc.Input.Source(s.store.Content)
	switch {
	case err != nil:
		return nil, err
	case kind == scenario.Audit:
		return s.prepareAudit(sc.Input, source)
	case kind != scenario.Solve && kind != scenario.Grow:
		return nil, fmt.Errorf("%q is no kind of run: use solve, audit or grow", kind)
	}
	options := sc.Settings.Options()
	options.Start, err = s.startOf(sc.Settings, source)
	if err != nil {
		return nil, err
	}
	if kind == scenario.Grow {
		return prepareGrow(source, sc.Settings, options)
	}
	if sc.Settings.Start != "" {
		options.MaxChanges = sc.Settings.MaxChanges
	}
	return prepareSolve(source, options)
}

// startOf returns the plan that the user has chosen to build on, else one that is installed, else nil.
func (s *Server) startOf(settings scenario.Settings, source scenario.Source) (*model.Plan, error) {
	if settings.Start == "" {
		return digest.ValidPlanIn(source.Options.Installed), nil
	}
	start, err := s.readPlan(settings.Start)
	if err != nil {
		return nil, fmt.Errorf("the plan to build on: %w", err)
	}
	return start.Plan, nil
}

func readWithTraffic(source scenario.Source) (*model.Instance, error) {
	in, _, err := formats.ReadInstance(source.Network, source.Options)
	if err == nil && len(in.LSPs) == 0 {
		return nil, errNoTraffic
	}
	return in, err
}

// checkpointEvery is often enough for a map to follow a run. It grows with the time that verifying and saving a plan takes.
func checkpointEvery(in *model.Instance) time.Duration {
	const least, perLSP = 500 * time.Millisecond, 100 * time.Microsecond
	return max(least, perLSP*time.Duration(len(in.LSPs)))
}

func prepareSolve(source scenario.Source, options otnplan.Options) (work, error) {
	in, err := readWithTraffic(source)
	if err != nil {
		return nil, err
	}
	describe := func(r *otnplan.Result) findings {
		return findings{result: scenario.Result(r.Plan), plans: []digest.Plan{{Plan: r.Plan, Audit: r.Audit}}, years: []string{""}}
	}
	return func(ctx context.Context, w watcher) (findings, error) {
		options.Progress = func(p model.Progress) { w.progress("", p) }
		options.Checkpoint = func(r *otnplan.Result) { w.improved(describe(r)) }
		options.CheckpointEvery = checkpointEvery(in)
		result, err := otnplan.Solve(ctx, in, options)
		if err != nil {
			return findings{}, err
		}
		return describe(result), nil
	}, options.Validate()
}

func prepareGrow(source scenario.Source, settings scenario.Settings, options otnplan.Options) (work, error) {
	in, years, _, err := formats.ReadYears(source.Network, source.Options, settings.Forecast())
	switch {
	case err != nil:
		return nil, err
	case !slices.ContainsFunc(years, func(year model.Year) bool { return len(year.LSPs) > 0 }):
		return nil, errNoTraffic
	}
	describe := func(g *otnplan.Growth) findings {
		found := findings{result: "present value " + text.Number(g.PresentValue), oneAtATime: g.OneAtATime}
		for y, year := range g.Years {
			found.plans = append(found.plans, digest.Plan{Plan: year.Plan, Audit: year.Audit})
			found.years = append(found.years, years[y].Name)
		}
		return found
	}
	return func(ctx context.Context, w watcher) (findings, error) {
		checkpoint := func(g *otnplan.Growth) { w.improved(describe(g)) }
		grown, err := otnplan.Grow(ctx, in, years, otnplan.GrowOptions{Options: options, Discount: settings.Discount(), Progress: w.progress, Checkpoint: checkpoint})
		if err != nil {
			return findings{}, err
		}
		return describe(grown), nil
	}, nil
}
