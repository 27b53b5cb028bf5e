package staged

import (
	"context"
	"slices"
	"time"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// solution is an integer solution with the model that gives it its meaning.
type solution struct {
	of   *stageModel
	x    []float64
	cost float64
}

// firstSolution gives a large grooming stage an incumbent, since diving on its
// LP is slow and poor. The primal heuristic sees only what the stage sees: its
// objective and its rules. The stage's own model, confined to the suggested
// hops, then checks and prices the suggestion.
func (s *staging) firstSolution(ctx context.Context, t task, m *stageModel, enough time.Time) solution {
	const worthwhile = 1500 // columns
	fresh := !slices.ContainsFunc(m.base.Routes, func(routes [2][]int) bool {
		return len(routes[spare]) > 0 || (m.Groom[working] && len(routes[working]) > 0)
	})
	if s.Suggest == nil || len(m.Cost) < worthwhile || m.Groom == [2]bool{} || !fresh {
		return solution{}
	}
	unit, rules := s.Unit, model.Rules{}
	if !m.Lay {
		unit.Wavelength = 0
	}
	var base *problem.Design
	if m.Groom[spare] {
		rules = model.Rules{ProtectFromHops: s.Rules.ProtectFromHops, DisjointFootprints: m.RoutesMatter()}
		base = m.base.Design()
		for k, l := range m.base.Lightpaths {
			if len(l.Route.Edges) == 0 {
				base.Lightpaths[k].Route, _ = s.Shortest(l.A, l.B, nil) // a stand-in, which nothing depends on
			}
		}
	}
	limited, search := ctx, mip.Options{}
	if !enough.IsZero() {
		var cancel context.CancelFunc
		limited, cancel = clock.Until(ctx, time.Now().Add(time.Until(enough)*2/5))
		defer cancel()
		search.Enough = time.Now().Add(time.Until(enough) * 3 / 5)
	}
	design := s.Suggest(limited, s.Variant(rules, unit), base)
	if design == nil {
		return solution{}
	}
	confined := t
	confined.hint = &ilp.Partial{Lightpaths: make([]ilp.Lightpath, len(design.Lightpaths)), Routes: design.Routes}
	for k, l := range design.Lightpaths {
		if len(l.Route.Edges) > 0 {
			a, b := l.Ends()
			confined.hint.Lightpaths[k] = ilp.Lightpath{A: min(a, b), B: max(a, b)}
		}
	}
	small, err := build(ctx, s.Problem, confined)
	if err != nil {
		return solution{}
	}
	quiet := s.Solver
	quiet.Progress, quiet.MaxNodes = nil, 200
	found, _ := quiet.Solve(ctx, "", small.Model, search)
	if found.X == nil {
		return solution{}
	}
	return solution{small, found.X, found.Best}
}
