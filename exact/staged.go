package exact

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// step is one of the paper's planning steps.
type step struct {
	name string
	scope
	share float64 // of the time that is left
}

// stagePaths is the most candidate paths for one lightpath in a stage.
const stagePaths = 40

// steps lists the stages that the scheme needs (Section IV-A, Fig. 4).
func steps(p *problem.Problem, integrated bool) []step {
	workingOnly, spareOnly := [2]bool{working: true}, [2]bool{spare: true}
	list := []step{
		{"I working LSPs", scope{groom: workingOnly}, 0.3},
		{"II protection LSPs", scope{groom: spareOnly}, 0.25},
		{"III lightpath routes", scope{lay: true}, 0.25},
	}
	if integrated {
		list = []step{
			{"I+III working LSPs and lightpaths", scope{groom: workingOnly, lay: true}, 0.35},
			{"II+III protection LSPs and lightpaths", scope{groom: spareOnly, lay: true}, 0.5},
		}
	}
	if !p.Rules.Survivable() {
		list[0].share = 0.85
		list = slices.Delete(list, 1, 2)
	}
	if p.Rules.ProtectWorking {
		list = append(list, step{"IV protection lightpaths", scope{lay: true, protect: true}, 0.6})
	}
	return list
}

// staging is a staged run under way.
type staging struct {
	Options
	Result
	router
	steps   []step
	lessons *lessons
	// after holds the draft as each step last left it.
	after      []*draft
	restricted []string
	traps      int
}

// Staged plans as the paper does, one integer program after another: the
// sequential approach, or the integrated one. Each stage is blind to the later
// ones. If that leaves one of them infeasible, the choices to blame are cut off
// and the earlier stage is solved again. The result has no bound.
func Staged(ctx context.Context, p *problem.Problem, integrated bool, o Options) (Result, error) {
	s := &staging{Options: o, router: router{p}, steps: steps(p, integrated), lessons: newLessons(p), Result: Result{Complete: true}}
	s.after = make([]*draft, len(s.steps))
	base := newDraft(p)
	for at, recoveries := 0, 0; at < len(s.steps); {
		next, blamed, err := s.run(ctx, at, base)
		switch {
		case err != nil:
			return s.Result, err
		case blamed.empty():
			base, s.after[at] = next, next
			at++
		case o.MaxRecoveries > 0 && recoveries == o.MaxRecoveries:
			return s.Result, fmt.Errorf("%w: stage %s was still infeasible after %d attempts", model.ErrNotFound, s.steps[at].name, recoveries)
		default:
			recoveries++
			at, base, err = s.recover(at, base, next, blamed)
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
	s.Design = base.design()
	return s.Result, nil
}

// run solves one stage, and returns its draft and whatever broke the rules in it.
func (s *staging) run(ctx context.Context, at int, base *draft) (*draft, blame, error) {
	st := s.steps[at]
	st.base, st.lessons, st.paths, st.maxColumns = base, s.lessons, stagePaths, 4*MaxColumns
	late := fmt.Errorf("%w: stage %s did not get that far", model.ErrNotFound, st.name)
	f, err := formulate(ctx, s.Problem, st.scope)
	if ctx.Err() != nil {
		return nil, blame{}, late
	} else if err == nil {
		err = s.fits(f)
	}
	if err != nil {
		return nil, blame{}, err
	}
	if len(f.stranded) > 0 {
		return base, blame{demands: f.stranded}, nil
	}
	again := slices.ContainsFunc(s.Stages, func(done model.Stage) bool { return done.Name == st.name })
	if !again {
		if s.traps += f.traps; f.restricted {
			s.restricted = append(s.restricted, numeral(st.name))
		}
	} else {
		st.name, st.share = st.name+", again", st.share/4
	}
	var search mip.Options
	if deadline, ok := ctx.Deadline(); ok {
		search.Enough = time.Now().Add(time.Duration(st.share * float64(time.Until(deadline))))
	}
	began, best := time.Now(), s.firstSolution(ctx, f, search.Enough)
	search.Known = best.cost
	found, stage := s.solve(ctx, st.name, f, search)
	stage.Seconds = time.Since(began).Seconds()
	if s.record(stage); found.X != nil {
		best = solution{f, found.X, found.Best}
	}
	switch {
	case math.IsInf(found.Bound, 1):
		return nil, blame{}, fmt.Errorf("%w: stage %s has no choice left that the later stages can complete", model.ErrNotFound, st.name)
	case best.x == nil:
		return nil, blame{}, late
	}
	s.Complete = s.Complete && s.Proves(found.Bound*(1+s.Gap), found.Best)
	return best.of.extract(best.x), best.of.blame.read(best.x), nil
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
