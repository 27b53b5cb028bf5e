package evolve

import (
	"github.com/MaxHalford/eaopt"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
	"github.com/otnplan/otnplan/heuristic/internal/tuning"
	"github.com/otnplan/otnplan/internal/guard"
)

// steadyState is the eaopt.Model in which each island has one child per generation.
type steadyState struct {
	run      *team.Run
	hot      tuning.Temperature
	crossing bool
	// scale and length are about what a plan costs, and how long its lightpaths are.
	scale  float64
	length plan.Length

	// These change only between generations.
	islands map[*eaopt.Population]*island
	cooling team.Cooling
}

// island is what a population has of its own.
type island struct {
	worker *team.Worker
	spread float64 // the largest that its members have had
}

// Validate implements eaopt.Model.
func (*steadyState) Validate() error { return nil }

// Apply is one generation of one island. eaopt calls it in a goroutine of its own, so a panic must end here.
func (m *steadyState) Apply(pop *eaopt.Population) error {
	return guard.Task(func() {
		home := m.islands[pop]
		parents := chooseParents(pop)
		child := parents[0]
		genomeOf(child).worker = home.worker
		if m.crossing && len(parents) > 1 {
			child.Crossover(parents[1], pop.RNG)
		}
		child.Mutate(pop.RNG)
		guard.Rethrow(child.Evaluate())

		// The distance that members must keep shrinks to nothing as the run ends.
		home.spread = max(home.spread, spread(pop.Individuals))
		radius := home.spread * max(0, 1-m.cooling.End())
		pop.Individuals = survivors(append(pop.Individuals, child), m.run.Tuning.Evolution.Members, radius)
	})()
}

// chooseParents returns copies of the winners of two binary tournaments, or of all members if they are too few for that.
func chooseParents(pop *eaopt.Population) eaopt.Individuals {
	const parents = 2
	if len(pop.Individuals) <= parents {
		all := pop.Individuals.Clone(pop.RNG)
		all.SortByFitness()
		return all
	}
	winners, _, err := eaopt.SelTournament{NContestants: 2}.Apply(parents, pop.Individuals, pop.RNG)
	guard.Rethrow(err)
	return winners
}

// betweenGenerations is eaopt's callback. It gives the team the best plan of all islands, and schedules the next children.
func (m *steadyState) betweenGenerations(ga *eaopt.GA) {
	r := m.run
	if ga.Generations == 0 {
		m.islands = map[*eaopt.Population]*island{}
		for i, w := range r.Workers {
			m.islands[&ga.Populations[i]] = &island{worker: w}
		}
	} else if !r.Satisfied() { // otherwise the children were cut short at moments that are not repeatable
		r.Offer(genomeOf(ga.HallOfFame[0]).Snapshot)
		r.Report()
	}
	m.cooling = r.Cooling(m.hot, r.Progress()+r.Span(r.Tuning.Evolution.Child))
}
