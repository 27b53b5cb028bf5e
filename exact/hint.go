package exact

import (
	"context"
	"slices"
	"time"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// solution is an integer solution with the model that gives it its meaning.
type solution struct {
	of   *formulation
	x    []float64
	cost float64
}

// firstSolution gives a large grooming stage an incumbent, since diving on its
// LP is slow and poor. The primal heuristic sees only what the stage sees: its
// objective and its rules. The stage's own model, confined to the suggested
// hops, then checks and prices the suggestion.
func (s *staging) firstSolution(ctx context.Context, f *formulation, enough time.Time) solution {
	const worthwhile = 1500 // columns
	fresh := !slices.ContainsFunc(f.base.legs, func(legs [2][]int) bool { return len(legs[spare]) > 0 || (f.groom[working] && len(legs[working]) > 0) })
	if s.Suggest == nil || len(f.Cost) < worthwhile || f.groom == [2]bool{} || !fresh {
		return solution{}
	}
	unit, rules := s.Unit, model.Rules{}
	if !f.lay {
		unit.Wavelength = 0
	}
	var base *problem.Design
	if f.groom[spare] {
		rules = model.Rules{ProtectFromHops: s.Rules.ProtectFromHops, DisjointFootprints: f.routesMatter()}
		base = f.base.design()
		for k, l := range f.base.lightpaths {
			if len(l.Route.Edges) == 0 {
				base.Lightpaths[k].Route, _ = s.shortest(l.a, l.b, nil) // a stand-in, which nothing depends on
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
	confined := f.scope
	confined.hint = &draft{lightpaths: make([]lightpath, len(design.Lightpaths)), legs: design.Routes}
	for k, l := range design.Lightpaths {
		if len(l.Route.Edges) > 0 {
			a, b := l.Ends()
			confined.hint.lightpaths[k] = lightpath{a: min(a, b), b: max(a, b)}
		}
	}
	small, err := formulate(ctx, s.Problem, confined)
	if err != nil {
		return solution{}
	}
	quiet := s.Options
	quiet.Progress, quiet.MaxNodes = nil, 200
	if found, _ := quiet.solve(ctx, "", small, search); found.X != nil {
		return solution{small, found.X, found.Best}
	}
	return solution{}
}

// takes reports whether a demand's leg has a hop between the bundle's ends.
func (d *draft) takes(demand int, b *bundle) bool {
	return slices.ContainsFunc(d.legs[demand][b.role], func(k int) bool { return d.lightpaths[k].a == b.a && d.lightpaths[k].b == b.b })
}
