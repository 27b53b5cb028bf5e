package evolve

import (
	"math/rand"
	"slices"

	"github.com/MaxHalford/eaopt"

	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/team"
)

// genome is a plan as an eaopt.Genome. Its operators draw from its worker's generator, not from eaopt's.
type genome struct {
	*plan.Snapshot
	// bundles lists those of its lightpaths, sorted.
	bundles []bundle
	model   *steadyState
	// worker is set while it is a child, and does the work on it.
	worker *team.Worker
}

func (m *steadyState) newGenome(x *plan.Snapshot) *genome {
	g := &genome{model: m}
	g.become(x)
	return g
}

func genomeOf(member eaopt.Individual) *genome { return member.Genome.(*genome) }

func (g *genome) become(x *plan.Snapshot) {
	g.Snapshot, g.bundles = x, make([]bundle, len(x.Lightpaths))
	for i, l := range x.Lightpaths {
		g.bundles[i] = bundleOfBlueprint(l)
	}
	slices.SortFunc(g.bundles, bundle.compare)
}

// Evaluate folds the order of plan.Score into one number: excess first, then cost, then changes, then length.
func (g *genome) Evaluate() (float64, error) {
	const perExcess, perTie = 1e3, 1e-9 // in costs of a plan
	scale := g.model.scale
	length := float64(g.Length) / (float64(g.Length) + float64(g.model.length) + 1) // below 1
	tie := (float64(g.Moved) + length) / float64(len(g.Routes)+1)
	return scale*perExcess*float64(g.Excess) + g.Total + scale*perTie*tie, nil
}

// Crossover takes the mate's lightpaths in a region.
func (g *genome) Crossover(mate eaopt.Genome, _ *rand.Rand) {
	g.worker.Plan.Become(g.Snapshot)
	if cross(g.worker, mate.(*genome).Snapshot) {
		g.become(g.worker.Plan.Snapshot())
	}
}

// Mutate anneals the plan by branch exchange.
func (g *genome) Mutate(*rand.Rand) {
	g.worker.Plan.Become(g.Snapshot)
	g.become(g.model.run.Anneal(g.worker, g.model.cooling))
}

// Clone shares the snapshot, which never changes.
func (g *genome) Clone() eaopt.Genome {
	clone := *g
	return &clone
}
