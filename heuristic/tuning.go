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
	Regrooms  float64 // the share of the moves that take out one leg
	Samples   float64 // the lightpaths from which the emptiest is closed
	Thinning  float64 // the share of riders taken from a lightpath nearby
	KeepSpare float64 // moves that keep the protection of an unseated working leg

	// Rebuilding. See style for the first six.
	UsageLow, UsageHigh       float64
	OpeningLow, OpeningHigh   float64
	Noise, Surcharge          float64
	Wild                      float64 // moves whose style is drawn from far wider ranges
	Paired                    float64 // see style
	PairedFloor               float64 // the least factor on Paired, whatever the LSP's size
	LinkNoise                 float64 // the factor on noise for links
	BestFit                   float64 // the mark-up on a lightpath that would be left with room
	Patience                  float64 // how far protection may overrun the price of a direct lightpath
	Disorder                  float64 // noise on the order of pending LSPs
	Homing                    float64 // LSPs of a starting plan that try their old routes first
	PoolShare, FreeWavelength float64 // a pooled wavelength's price: on average, and where the pool has room
	SharedBackup, SharedUsage float64 // the factors on backup wavelengths and spare capacity that are shared

	// Ejection chains.
	Eject, Ejections          float64 // moves that may eject, and the longest chain
	EjectShare, EjectBase     float64 // the mark-up on a full lightpath: per capacity taken, and fixed
	ManyVictims, DirectVictim float64 // the mark-ups on a victim that is too small, or has one hop
	VictimNoise               float64

	// Bounds on one route search.
	Scans                     float64 // lightpaths looked at
	Survey                    float64 // hops from which distances go around the other leg
	Near                      float64 // hops beyond which the estimate is greedy,
	RouterGreed, OpticalGreed float64 // and by how much

	// Construction.
	BuildSpread                                float64 // how far opening varies from LSP to LSP
	Huge                                       float64 // legs from which each island builds only its share of the first plan
	HurriedScans, HurriedGreed                 float64 // while it is behind the clock
	BuildSpareDoubt, BuildPatience, BuildScans float64 // see style
	BuildNoise, BuildShort                     float64 // noise on the order of pairs, and the exponent that favours short ones
	BuildUsage, BuildSurcharge                 float64
	BuildOpening, BuildOpeningEnd              float64 // for the first LSP and the last,
	BuildCurve                                 float64 // and the exponent of the way between
}

func defaultTuning() *tuning {
	return &tuning{
		Large: 2500, Epoch: 0.15, Pop: 6, Init: 0.4, Longest: 0.92, Founder: 500, Migration: 0.02, Diversity: 0.5,
		Region: 0.35, Both: 0.5, Child: 200, Reheat: 0.09, ReheatSpread: 0.45, Enough: 600,

		DraftShare: 0.93, DraftMoves: 0.25, Polish: 0.02,

		Hot: 0.22, Cold: 0.017,

		Regrooms: 0.55, Samples: 3, Thinning: 0.15, KeepSpare: 0.6,

		UsageLow: 0.18, UsageHigh: 0.85, OpeningLow: 0.12, OpeningHigh: 0.49, Noise: 0.65, Surcharge: 0.95,
		Wild: 0.07, Paired: 1.3, LinkNoise: 1.2, BestFit: 0.16, Patience: 2, Disorder: 2.4, Homing: 0.8,
		PoolShare: 0.3, FreeWavelength: 0.23, SharedBackup: 0.1, SharedUsage: 0.25,

		Eject: 0.46, Ejections: 6.5, EjectShare: 0.46, EjectBase: 0.011, ManyVictims: 1.8, DirectVictim: 2.7, VictimNoise: 1.3,
		Scans: 750, Survey: 5, Near: 5.5, RouterGreed: 0.25, OpticalGreed: 0.6,
		Huge: 30_000, HurriedScans: 150, HurriedGreed: 0.6,
		BuildSpareDoubt: 0.3, BuildPatience: 20, BuildScans: 2500,
		BuildNoise: 0.08, BuildShort: 0.1, BuildUsage: 1, BuildSurcharge: 0.2, BuildOpening: 0.08, BuildOpeningEnd: 0.4, BuildCurve: 0.85,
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
		t.Hot = 0.085
	}
	// A small LSP never repays a long lightpath alone, but many together do. So now
	// and then one must get it nearly free, as in Meyerson's online facility location.
	share := p.Instance.TotalGbps() / p.Instance.CapacityGbps / float64(max(1, len(p.Demands)))
	t.BuildSpread = max(0, 1-share*share/0.03)
	t.OpeningLow, t.OpeningHigh = min(t.OpeningLow, 0.7*share), min(t.OpeningHigh, 0.1+2*share)
	return t
}
