package cooperate

import (
	"context"

	"github.com/otnplan/otnplan/heuristic/internal/fluid"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/rota"
	"github.com/otnplan/otnplan/heuristic/internal/team"
)

// Melt has each worker anneal a fluid copy of a plan until a point, and returns them. If they are siblings, all start each
// epoch from one parent, and the leader recombines the children into the next. All LSPs join, unless grace ends first.
func Melt(grace context.Context, r *team.Run, from *plan.Snapshot, until float64, siblings bool) []*plan.Snapshot {
	b, stages := newFluidTeam(r, from, until, siblings), float64(r.Tuning.Fluid.Stages)
	began := r.Progress()
	for stage := 0.0; stage < stages; stage++ {
		end, entered := began+(until-began)*(stage+1)/stages, false
		for r.Before(end) {
			b.advance(grace, stage/stages, r.Epoch(end, b.quota))
			if !entered {
				entered = true
				b.adaptPressure()
				r.Report()
			}
		}
	}
	b.advance(grace, 1, r.Epoch(0, 0))
	plans := make([]*plan.Snapshot, len(r.Workers))
	r.Each(func(w *team.Worker) {
		if !b.follows(w) {
			plans[w.Number] = w.Fluid.Plan.Snapshot()
		}
	})
	for i := 1; siblings && i < len(plans); i++ {
		plans[i] = plans[0]
	}
	return plans
}

// fluidTeam is a team at work on fluid plans. Points are those of their schedules.
type fluidTeam struct {
	*team.Team
	siblings bool
	parent   *plan.Patch // what the followers lack of the leader's fluid plan
	quota    int         // a worker's moves in an epoch
	entered  float64     // the point of the last stage
	tried    float64     // the last at which the spectrum was tried
}

func newFluidTeam(r *team.Run, from *plan.Snapshot, until float64, siblings bool) *fluidTeam {
	workers := float64(len(r.Workers))
	b := &fluidTeam{Team: r.Team, siblings: siblings && workers > 1, parent: &plan.Patch{}, quota: r.GenerationMoves()}
	phase, moves, apart := r.Leader().Rand.Float64(), r.MovesIn(until-r.Progress()), 1/workers
	if b.siblings {
		b.quota = int(r.Tuning.Evolution.FluidEpoch * r.Problem.Volume() / workers)
		moves, apart = moves*workers, 0
	}
	r.Each(func(w *team.Worker) {
		if w.Fluid == nil {
			w.Fluid = fluid.New(r.Problem, r.Tuning, w.Rand)
		}
		w.Fluid.Melt(&from.Routing, phase+apart*float64(w.Number), moves)
	})
	return b
}

func (b *fluidTeam) follows(w *team.Worker) bool { return b.siblings && w != b.Leader() }

// adaptPressure now and then tries the leader's fluid plan on the spectrum, for all annealers.
func (b *fluidTeam) adaptPressure() {
	if !b.Problem.Optical() || b.entered < b.tried+1/float64(b.Tuning.Spectrum.Trials) {
		return
	}
	b.tried = b.entered
	leader := b.Leader().Fluid
	pressure := leader.Plan.NextPressure(leader.Pressure)
	for _, w := range b.Workers {
		w.Fluid.Pressure = pressure
	}
}

// advance is one epoch, in a stage that it may have to enter first.
func (b *fluidTeam) advance(grace context.Context, point float64, epoch *team.Epoch) {
	const batch = 8 * rota.PerMove // between two looks at the clock
	children := make([]*plan.Patch, len(b.Workers))
	b.Each(func(w *team.Worker) {
		annealer := w.Fluid
		if b.follows(w) {
			annealer.Plan.Follow(b.parent)
		}
		if point > b.entered {
			b.admit(grace, w, annealer.Enter(point))
		}
		epoch.Work(w, func(float64) rota.Work {
			before := annealer.Work()
			for annealer.Work() < before+batch {
				annealer.Step()
			}
			return annealer.Work() - before
		})
		if b.follows(w) {
			children[w.Number] = annealer.Plan.Patch()
		}
	})
	b.entered = point
	if b.siblings {
		b.parent = b.Leader().Fluid.Recombine(children[1:])
	}
}

// admit routes a worker's share of the newcomers.
func (b *fluidTeam) admit(grace context.Context, w *team.Worker, newcomers []*plan.LSP) {
	for i, d := range newcomers {
		if (!b.siblings || i%len(b.Workers) == w.Number) && grace.Err() == nil {
			w.Fluid.Admit(d)
		}
	}
}
