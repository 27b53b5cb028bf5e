package cooperate

import (
	"context"
	"sync/atomic"

	"github.com/otnplan/otnplan/heuristic/internal/fluid"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/internal/problem"
)

// stages is the number of steps in a fluid plan's schedules.
const stages = 100

// FluidPlans has each worker anneal a fluid plan, and returns them. If they are siblings, all start each
// generation from one parent, and the leader recombines the children into the next. It calls report now and then.
func FluidPlans(ctx context.Context, t *team.Team, budget team.Budget, siblings bool, report func()) []*problem.Design {
	b := newFluidTeam(t, budget, siblings)
	b.found(ctx)
	for stage := b.stage(); stage < stages && ctx.Err() == nil; stage = b.stage() {
		entering := stage > b.entered
		children := b.mutate(ctx, stage)
		if siblings {
			b.parent = b.annealers[0].Recombine(children)
		}
		if entering {
			b.adaptPressure()
			report()
		}
	}
	var designs []*problem.Design
	for _, w := range t.Workers {
		if !b.follows(w) {
			designs = append(designs, b.annealers[w.Number].Plan.Snapshot().Design())
		}
	}
	return designs
}

// fluidTeam is a team's annealers.
type fluidTeam struct {
	*team.Team
	annealers []*fluid.Annealer
	siblings  bool
	parent    *plan.Patch // what the followers lack of the leader's fluid plan
	pace      team.Pace
	volume    float64 // the traffic in lightpaths
	moves     int     // the leader's
	entered   int     // the last stage
	tried     int     // the last at which the spectrum was tried
}

func newFluidTeam(t *team.Team, budget team.Budget, siblings bool) *fluidTeam {
	b := &fluidTeam{Team: t, annealers: make([]*fluid.Annealer, len(t.Workers)), siblings: siblings, pace: budget.Start(), volume: t.Problem.Volume()}
	common := t.Leader().Rand.Float64()
	t.Each(func(w *team.Worker) {
		phase := common
		if !siblings {
			phase = w.Rand.Float64()
		}
		b.annealers[w.Number] = fluid.New(t.Problem, t.Tuning, w.Rand, phase)
	})
	return b
}

func (b *fluidTeam) follows(w *team.Worker) bool { return b.siblings && w != b.Leader() }

func (b *fluidTeam) stage() int { return int(stages * min(1, b.pace.Progress(b.moves))) }

// adaptPressure now and then tries the leader's fluid plan on the spectrum, for all annealers.
func (b *fluidTeam) adaptPressure() {
	const every = 8 // stages
	if !b.Problem.Optical() || b.entered < b.tried+every {
		return
	}
	b.tried = b.entered
	pressure := b.annealers[0].Plan.NextPressure(b.annealers[0].Pressure)
	for _, annealer := range b.annealers {
		annealer.Pressure = pressure
	}
}

// found routes the first sample.
func (b *fluidTeam) found(ctx context.Context) {
	b.Each(func(w *team.Worker) {
		annealer := b.annealers[w.Number]
		newcomers := annealer.Enter(0)
		if !b.follows(w) {
			admit(ctx, annealer, newcomers)
			annealer.JoinHops(ctx)
		}
	})
	b.parent = b.annealers[0].Plan.Patch()
}

func admit(ctx context.Context, annealer *fluid.Annealer, newcomers []*plan.LSP) {
	for _, d := range newcomers {
		if ctx.Err() == nil {
			annealer.Admit(d)
		}
	}
}

// mutate is one generation's annealing. It returns the followers' changes.
func (b *fluidTeam) mutate(ctx context.Context, stage int) []*plan.Patch {
	patches, quota := make([]*plan.Patch, len(b.Workers)), b.quota()
	var over atomic.Bool // against the clock, all stop when the first has done its moves
	b.Each(func(w *team.Worker) {
		annealer := b.annealers[w.Number]
		if b.follows(w) {
			annealer.Plan.Follow(b.parent)
		}
		if stage > b.entered {
			admit(ctx, annealer, b.shareOf(w, annealer.Enter(float64(stage)/stages)))
		}
		for moves := 0; moves < quota && !over.Load() && ctx.Err() == nil; moves++ {
			annealer.Step()
		}
		if !b.pace.Counted() {
			over.Store(true)
		}
		if b.follows(w) {
			patches[w.Number] = annealer.Plan.Patch()
		}
	})
	b.entered, b.moves = stage, b.moves+quota
	return patches[1:]
}

// quota returns a worker's moves in a generation.
func (b *fluidTeam) quota() int {
	quota := max(1, int(float64(b.Tuning.Fluid.Generation)*b.volume)/len(b.Workers))
	if b.pace.Counted() {
		return max(1, int(min(float64(quota), b.pace.Moves/stages)))
	}
	return quota
}

// shareOf returns the newcomers that a worker routes.
func (b *fluidTeam) shareOf(w *team.Worker, newcomers []*plan.LSP) (share []*plan.LSP) {
	if !b.siblings {
		return newcomers
	}
	for i := w.Number; i < len(newcomers); i += len(b.Workers) {
		share = append(share, newcomers[i])
	}
	return share
}
