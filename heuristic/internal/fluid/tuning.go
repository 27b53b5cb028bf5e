package fluid

import "math"

// schedule is a value that changes geometrically.
type schedule struct{ first, last float64 }

func (s schedule) at(progress float64) float64 { return s.first * math.Pow(s.last/s.first, progress) }

// tuning shapes the annealing. Points in the run are shares of it, from 0 to 1.
type tuning struct {
	// temperature is in prices of a working lightpath of three links.
	temperature schedule
	// steepness is the exponent of the congestion charge. The topology freezes as it
	// rises, so it follows the run's progress to the power steepnessDelay.
	steepness      schedule
	steepnessDelay float64
	// overloadPrice is charged from overloadFrom on, in lightpath prices per capacity exceeded.
	overloadPrice schedule
	overloadFrom  float64
	// grain is the share of a lightpath below which flows are sampled, until sampleUntil.
	grain       schedule
	sampleUntil float64

	// joins is the number of shortcuts per flow that are tried before the annealing.
	joins int
	// reroutes is the number of single flows that are rerouted after each change of the topology.
	reroutes int
	// promise is the share of its price that a shortcut must promise to save, to be tried.
	promise float64
	// caution is the share of their cost so far that the other riders of a closing lightpath are expected to add.
	caution float64
	// secondTry is the budget from which a flow's two legs get a second try, in lightpath prices per capacity.
	secondTry float64

	// refresh is the number of searches to a router after which its distances are worked out again.
	refresh int
	// greed is the factor on the route search's estimate.
	greed float64
	// noise is the most by which a link's price is raised at random, as a share of it.
	noise float64
	// pooled is the nominal price of a wavelength that a pool may have free, as a share of the full price.
	pooled float64
}

func defaultTuning() tuning {
	return tuning{
		temperature: schedule{0.35, 0.08},
		steepness:   schedule{2, 30}, steepnessDelay: 3,
		overloadPrice: schedule{0.3, 100}, overloadFrom: 0.8,
		grain: schedule{0.18, 0.012}, sampleUntil: 0.7,
		joins: 5, reroutes: 3, promise: 0.2, caution: 0.5, secondTry: 15,
		refresh: 40, greed: 1.15, noise: 0.8, pooled: 0.6,
	}
}
