package heuristic

import (
	"math"

	"github.com/otnplan/otnplan/internal/problem"
)

// tuning holds every constant that shapes the search. The values were fitted by
// stochastic search; change one only with benchmark figures from before and after.
// Temperatures are in units of searcher.scale.
type tuning struct {
	// The evolutionary layer.
	Large        float64 // legs from which islands share one plan in place of a population
	Epoch        float64 // moves per leg in a generation, if that makes more than 2,000
	Pop          float64 // members of an island
	Init         float64 // the share of the run that founders may take
	Longest      float64 // the share of the run that the first founder may take
	Founder      float64 // moves per leg that a founder should get
	Migration    float64 // the share of the run between two migrations
	Diversity    float64 // the distance that members keep at first, as a share of their mean distance
	Region       float64 // the largest share of the nodes that a crossover takes
	Both         float64 // crossovers that take both layers
	Child        float64 // moves per leg that a child gets
	Reheat       float64 // a child's first temperature,
	ReheatSpread float64 // and the range of its logarithm around that
	Enough       float64 // moves per leg that end a run which may only add LSPs

	// Drafts.
	DraftShare float64 // of the run
	DraftMoves float64 // per move of the run, if that counts generations
	Polish     float64 // the first temperature after a draft

	// Annealing.
	Hot, Cold float64 // a founder's first temperature, and every plan's last

	// Ruin.
	Regrooms float64 // the share of the moves that take out one leg
	Samples  float64 // the lightpaths from which the emptiest is closed
	Thinning float64 // the share of riders taken from a lightpath nearby

	// Rebuilding.
	Wild                         float64 // moves whose style is drawn from far wider ranges
	Usage, Opening, Noise, Greed float64 // see style
	Sharing                      float64 // the share of its price charged for what is pooled or shared

	Ejections float64 // the longest chain

	// Bounds on one route search.
	Survey float64 // hops from which distances go around the other leg

	// Construction.
	Huge float64 // legs from which each island builds only its share of the first plan
}

func defaultTuning() *tuning {
	return &tuning{
		Large: 2500, Epoch: 0.15, Pop: 6, Init: 0.4, Longest: 0.92, Founder: 500, Migration: 0.02, Diversity: 0.5,
		Region: 0.35, Both: 0.5, Child: 200, Reheat: 0.09, ReheatSpread: 0.45, Enough: 600,

		DraftShare: 0.93, DraftMoves: 0.25, Polish: 0.02,

		Hot: 0.22, Cold: 0.017,

		Regrooms: 0.55, Samples: 3, Thinning: 0.15,

		Wild: 0.5, Survey: 5, Usage: 0.5, Opening: 0.25, Noise: 0.25, Greed: 0.3, Sharing: 0.25, Ejections: 4,
		Huge: 30_000,
	}
}

func countLegs(p *problem.Problem) int {
	if p.Rules.Survivable() {
		return 2 * len(p.Demands)
	}
	return len(p.Demands)
}

// tuningFor returns the tuning for a problem. A large one never comes near its
// optimum, so it does better with cooler, smaller and more careful moves.
func tuningFor(p *problem.Problem) *tuning {
	t := defaultTuning()
	// The more routers, the longer one cooling keeps paying, and the less a child can afford to melt.
	if t.Founder *= math.Pow(max(1, float64(p.Nodes())/12), 3); t.Founder > 3000 {
		t.Child, t.Reheat = 40, 0.05
	}
	if float64(countLegs(p)) >= t.Large {
		t.Hot, t.Wild = 0.085, 0
	}
	// A small LSP never repays a lightpath alone, but many together do.
	share := p.Instance.TotalGbps() / p.Instance.CapacityGbps / float64(max(1, len(p.Demands)))
	t.Opening = min(t.Opening, 0.05+share)
	return t
}
