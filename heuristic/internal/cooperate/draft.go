package cooperate

import (
	"context"
	"sync/atomic"

	"github.com/otnplan/otnplan/heuristic/internal/fluid"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/internal/problem"
)

// stages is the number of steps in a draft's schedules.
const stages = 100

// Drafts has each worker anneal a draft, and returns them. If they are siblings, all start each
// generation from one parent, and the leader recombines the children into the next. It calls report now and then.
func Drafts(ctx context.Context, t *team.Team, budget team.Budget, siblings bool, report func()) []*problem.Design {
	b := newBrood(t, budget, siblings)
	b.found(ctx)
	for stage := b.stage(); stage < stages && ctx.Err() == nil; stage = b.stage() {
		entering := stage > b.entered
		children := b.mutate(ctx, stage)
		if siblings {
			b.parent = b.drafters[0].Recombine(children)
		}
		if entering {
			b.adaptPressure()
			report()
		}
	}
	var drafts []*problem.Design
	for _, w := range t.Workers {
		if !b.follows(w) {
			drafts = append(drafts, b.drafters[w.Number].Plan.Snapshot().Design())
		}
	}
	return drafts
}

// brood is a team's drafters.
type brood struct {
	*team.Team
	drafters []*fluid.Drafter
	siblings bool
	parent   *plan.Patch // what the followers lack of the leader's draft
	pace     team.Pace
	volume   float64 // the traffic in lightpaths
	moves    int     // the leader's
	entered  int     // the last stage
	tried    int     // the last at which the spectrum was tried
}

func newBrood(t *team.Team, budget team.Budget, siblings bool) *brood {
	b := &brood{Team: t, drafters: make([]*fluid.Drafter, len(t.Workers)), siblings: siblings, pace: budget.Start(), volume: t.Problem.Volume()}
	common := t.Leader().Rand.Float64()
	t.Each(func(w *team.Worker) {
		phase := common
		if !siblings {
			phase = w.Rand.Float64()
		}
		b.drafters[w.Number] = fluid.New(t.Problem, t.Tuning, w.Rand, phase)
	})
	return b
}

func (b *brood) follows(w *team.Worker) bool { return b.siblings && w != b.Leader() }

func (b *brood) stage() int { return int(stages * min(1, b.pace.Progress(b.moves))) }

// adaptPressure now and then tries the leader's draft on the spectrum, for all drafters.
func (b *brood) adaptPressure() {
	const every = 8 // stages
	if !b.Problem.Optical() || b.entered < b.tried+every {
		return
	}
	b.tried = b.entered
	pressure := b.drafters[0].Plan.NextPressure(b.drafters[0].Pressure)
	for _, drafter := range b.drafters {
		drafter.Pressure = pressure
	}
}

// found routes the first sample.
func (b *brood) found(ctx context.Context) {
	b.Each(func(w *team.Worker) {
		drafter := b.drafters[w.Number]
		newcomers := drafter.Enter(0)
		if !b.follows(w) {
			admit(ctx, drafter, newcomers)
			drafter.JoinHops(ctx)
		}
	})
	b.parent = b.drafters[0].Plan.Patch()
}

func admit(ctx context.Context, drafter *fluid.Drafter, newcomers []*plan.LSP) {
	for _, d := range newcomers {
		if ctx.Err() == nil {
			drafter.Admit(d)
		}
	}
}

// mutate is one generation's annealing. It returns the followers' changes.
func (b *brood) mutate(ctx context.Context, stage int) []*plan.Patch {
	patches, quota := make([]*plan.Patch, len(b.Workers)), b.quota()
	var over atomic.Bool // against the clock, all stop when the first has done its moves
	b.Each(func(w *team.Worker) {
		drafter := b.drafters[w.Number]
		if b.follows(w) {
			drafter.Plan.Follow(b.parent)
		}
		if stage > b.entered {
			admit(ctx, drafter, b.shareOf(w, drafter.Enter(float64(stage)/stages)))
		}
		for moves := 0; moves < quota && !over.Load() && ctx.Err() == nil; moves++ {
			drafter.Step()
		}
		if !b.pace.Counted() {
			over.Store(true)
		}
		if b.follows(w) {
			patches[w.Number] = drafter.Plan.Patch()
		}
	})
	b.entered, b.moves = stage, b.moves+quota
	return patches[1:]
}

// quota returns a worker's moves in a generation.
func (b *brood) quota() int {
	quota := max(1, int(float64(b.Tuning.Draft.Generation)*b.volume)/len(b.Workers))
	if b.pace.Counted() {
		return max(1, int(min(float64(quota), b.pace.Moves/stages)))
	}
	return quota
}

// shareOf returns the newcomers that a worker routes.
func (b *brood) shareOf(w *team.Worker, newcomers []*plan.LSP) (share []*plan.LSP) {
	if !b.siblings {
		return newcomers
	}
	for i := w.Number; i < len(newcomers); i += len(b.Workers) {
		share = append(share, newcomers[i])
	}
	return share
}
