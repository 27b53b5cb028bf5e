// Package staged plans as the paper does, one integer program after another.
package staged

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Options steer a run. Its time limit is the deadline of its context.
type Options struct {
	ilp.Solver
	// MaxRecoveries, if set, ends a run that has gone back to an earlier stage that often.
	MaxRecoveries int
	// Suggest, if set, is a primal heuristic. It returns a good design or nil,
	// and keeps the working routes of base, if there is one.
	Suggest func(ctx context.Context, p *problem.Problem, base *problem.Design) *problem.Design
}

// Result is the outcome of a run.
type Result struct {
	Design *problem.Design
	// Complete is true if every search ran to its end.
	Complete bool
	Stages   []model.Stage
	Notes    []string
}

// step is one of the paper's planning steps.
type step struct {
	name string
	ilp.Decisions
	share float64 // of the time that is left
}

// steps lists the stages that the scheme needs (Section IV-A, Fig. 4).
func steps(p *problem.Problem, integrated bool) []step {
	workingOnly, spareOnly := [2]bool{working: true}, [2]bool{spare: true}
	list := []step{
		{"I working LSPs", ilp.Decisions{Groom: workingOnly}, 0.3},
		{"II protection LSPs", ilp.Decisions{Groom: spareOnly}, 0.25},
		{"III lightpath routes", ilp.Decisions{Lay: true}, 0.25},
	}
	if integrated {
		list = []step{
			{"I+III working LSPs and lightpaths", ilp.Decisions{Groom: workingOnly, Lay: true}, 0.35},
			{"II+III protection LSPs and lightpaths", ilp.Decisions{Groom: spareOnly, Lay: true}, 0.5},
		}
	}
	if !p.Rules.Survivable() {
		list[0].share = 0.85
		list = slices.Delete(list, 1, 2)
	}
	if p.Rules.ProtectWorking {
		list = append(list, step{"IV protection lightpaths", ilp.Decisions{Lay: true, Protect: true}, 0.6})
	}
	return list
}

// staging is a staged run under way.
type staging struct {
	Options
	Result
	ilp.PathFinder
	steps      []step
	exclusions *exclusions
	// after holds the partial design as each step last left it.
	after      []*ilp.Partial
	restricted []string
	traps      int
}

// Run takes the sequential approach, or the integrated one. Each stage is blind
// to the later ones. If that leaves one of them infeasible, the choices at fault
// are cut off and the earlier stage is solved again.
func Run(ctx context.Context, p *problem.Problem, integrated bool, o Options) (Result, error) {
	s := &staging{Options: o, PathFinder: ilp.PathFinder{Problem: p}, steps: steps(p, integrated), exclusions: newExclusions(p)}
	s.Complete = true
	s.after = make([]*ilp.Partial, len(s.steps))
	base := ilp.NewPartial(p)
	for at, recoveries := 0, 0; at < len(s.steps); {
		next, broken, err := s.run(ctx, at, base)
		switch {
		case err != nil:
			return s.Result, err
		case broken.empty():
			base, s.after[at] = next, next
			at++
		case o.MaxRecoveries > 0 && recoveries == o.MaxRecoveries:
			return s.Result, fmt.Errorf("%w: stage %s was still infeasible after %d attempts", model.ErrNotFound, s.steps[at].name, recoveries)
		default:
			recoveries++
			at, base, err = s.recover(at, base, next, broken)
			if err != nil {
				return s.Result, err
			}
		}
	}
	if s.traps > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("recovered from traps: cut off %s that would have left a later stage infeasible, with no disjoint partner",
			text.Count(s.traps, "shortest route")))
	}
	if len(s.restricted) > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("stage %s chose among the %d shortest paths of a lightpath or a limited number of parallel ones; its gap refers to those",
			text.List(s.restricted, 4), stagePaths))
	}
	s.Design = base.Design()
	return s.Result, nil
}

// run solves one stage, and returns its partial design and whatever broke the rules in it.
func (s *staging) run(ctx context.Context, at int, base *ilp.Partial) (*ilp.Partial, violations, error) {
	st := s.steps[at]
	t := task{Decisions: st.Decisions, base: base, exclusions: s.exclusions}
	late := fmt.Errorf("%w: stage %s did not get that far", model.ErrNotFound, st.name)
	m, err := build(ctx, s.Problem, t)
	if ctx.Err() != nil {
		return nil, violations{}, late
	} else if err == nil {
		err = s.Fits(m.Model)
	}
	if err != nil {
		return nil, violations{}, err
	}
	if len(m.stranded) > 0 {
		return base, violations{demands: m.stranded}, nil
	}
	again := slices.ContainsFunc(s.Stages, func(done model.Stage) bool { return done.Name == st.name })
	if !again {
		s.traps += m.Traps
		if m.Restricted {
			s.restricted = append(s.restricted, numeral(st.name))
		}
	} else {
		st.name, st.share = st.name+", again", st.share/4
	}
	var search mip.Options
	if deadline, ok := ctx.Deadline(); ok {
		search.Enough = time.Now().Add(time.Duration(st.share * float64(time.Until(deadline))))
	}
	began, best := time.Now(), s.firstSolution(ctx, t, m, search.Enough)
	search.Known = best.cost
	found, stage := s.Solve(ctx, st.name, m.Model, search)
	stage.Seconds = time.Since(began).Seconds()
	s.record(stage)
	if found.X != nil {
		best = solution{m, found.X, found.Best}
	}
	switch {
	case math.IsInf(found.Bound, 1):
		return nil, violations{}, fmt.Errorf("%w: stage %s has no choice left that the later stages can complete", model.ErrNotFound, st.name)
	case best.x == nil:
		return nil, violations{}, late
	}
	s.Complete = s.Complete && s.Proves(found.Bound*(1+s.Gap), found.Best)
	return best.of.Extract(base, best.x), best.of.slacks.read(best.x), nil
}

// record lists a stage. Repeats of one share a line, with their time and nodes added up.
func (s *staging) record(stage model.Stage) {
	if i := slices.IndexFunc(s.Stages, func(done model.Stage) bool { return done.Name == stage.Name }); i >= 0 {
		stage.Nodes, stage.Seconds = stage.Nodes+s.Stages[i].Nodes, stage.Seconds+s.Stages[i].Seconds
		s.Stages = slices.Delete(s.Stages, i, i+1)
	}
	s.Stages = append(s.Stages, stage)
}

func numeral(stepName string) string {
	number, _, _ := strings.Cut(stepName, " ")
	return number
}
