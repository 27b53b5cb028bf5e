// Package search is the search for networks of any size: rounds of simulated annealing
// that go from coarse to fine, and an evolutionary algorithm over them.
//
// It works on the numbered problem, and is no part of the released API. Programs call heuristic.Solve or otnplan.Solve.
package search

import (
	"context"

	"github.com/otnplan/otnplan/heuristic/internal/construct"
	"github.com/otnplan/otnplan/heuristic/internal/cooperate"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/problem"
)

// Options set up a search.
type Options struct {
	// ExchangeOnly leaves the evolutionary layer out: each worker anneals one plan.
	ExchangeOnly bool
	Seed         uint64
	Workers      int
	// Start is a design to begin from. What is not valid in it is repaired.
	Start *problem.Design
	// SpareOnly keeps the working routes of Start as they are. It needs ExchangeOnly.
	SpareOnly bool
	// Polish says that Start has been searched, and only needs to meet the problem's SlotBudget.
	Polish bool
	// Changes, if set, restrains how LSPs leave their routes in Start.
	Changes *Changes
	// Tuning, if set, replaces DefaultTuning.
	Tuning *Tuning
}

// restrained reports whether the plan must stay near Start.
func (o *Options) restrained() bool { return o.SpareOnly || o.Polish || o.Changes != nil }

// Changes restrains the moving of LSPs whose routes in the starting design are still valid.
type Changes struct {
	// Max is the most that may move.
	Max int
	// Cost is the price of moving one.
	Cost float64
}

// Tuning holds the values that shape the search.
type Tuning = tuning.Values

// DefaultTuning returns the fitted values.
func DefaultTuning() Tuning { return tuning.Default() }

// Search has a first plan, which Improve works on.
type Search struct {
	options Options
	team    *team.Team
	// design is the team's best plan at the last call of Best, which was designed.
	design   *problem.Design
	designed *plan.Snapshot
}

// Construct builds a first plan. It returns nil if ctx leaves no time for one.
func Construct(ctx context.Context, p *problem.Problem, o Options) *Search {
	if o.Tuning == nil {
		o.Tuning = new(DefaultTuning())
	}
	s := &Search{options: o, team: team.New(p, o.Tuning, o.Seed, o.Workers)}
	if o.Start != nil {
		s.resume(ctx)
	}
	built := false
	s.team.Clock(func() { built = cooperate.Build(ctx, s.team) })
	if !built {
		return nil
	}
	s.team.Remember(s.team.Leader())
	return s
}

func (s *Search) resume(ctx context.Context) {
	o := s.options
	start := construct.NewStart(s.team.Leader().Plan, o.Start, o.Changes != nil)
	restraints := plan.Unrestrained()
	restraints.SpareOnly = o.SpareOnly
	if o.Changes != nil {
		restraints.MaxChanges, restraints.ChangeCost = o.Changes.Max, o.Changes.Cost
	}
	s.team.Each(func(w *team.Worker) {
		if o.Changes == nil {
			w.Builder.Resume(start)
		} else {
			w.Builder.ResumeAtHome(ctx, start)
		}
		w.Plan.Restrain(restraints)
		w.Plan.ForgetChanges()
	})
}

// Best returns the best design so far and its cost, or nil and 0 if it exceeds the limits.
func (s *Search) Best() (*problem.Design, float64) {
	best := s.team.Best
	if best.Excess > 0 {
		return nil, 0
	}
	if s.designed != best {
		s.design, s.designed = best.Design(), best
	}
	return s.design, best.Cost
}

// Slots returns the best design's estimate of the spectrum that each link needs.
func (s *Search) Slots() []int {
	leader := s.team.Leader().Plan
	leader.Become(s.team.Best)
	return leader.Slots()
}
