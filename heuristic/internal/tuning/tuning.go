// Package tuning holds the values that shape the search.
package tuning

// Heat is a temperature, in prices of a short working lightpath.
type Heat float64

// Share is a part of a whole, from 0 to 1.
type Share float64

// MovesPerLeg is an amount of search, relative to the number of routes in a plan.
type MovesPerLeg float64

// Values are all that can be tuned. Change one only with figures from bench/ablate.
type Values struct {
	// Members is the size of an island's population.
	Members int
	// Founding is the part of a run that a population's founders may take.
	Founding Share
	// Child is the search that a child gets, from the temperature Reheat.
	Child  MovesPerLeg
	Reheat Heat
	// Large is the number of legs from which the workers improve one plan in place of a population.
	Large int
	// Huge is the number of legs from which each worker builds only its share of the first plan.
	Huge int

	// Hot and Cold are the first and last temperatures of branch exchange.
	Hot, Cold Heat
	// Ample is the search that it takes to cool a small network from Hot. A run with less starts cooler.
	Ample MovesPerLeg
	// Regrooms is the part of the moves that start from one leg, not from a lightpath.
	Regrooms Share
	// Wild is the part of the moves that draw their prices from far wider ranges. Tiny networks need them.
	Wild Share
	// Samples is the number of lightpaths from which the emptiest is closed.
	Samples int
	// Thinning is the part of a nearby lightpath's riders that a move unseats to make room.
	Thinning Share
	// Ejections is the most LSPs that a move pushes off full lightpaths.
	Ejections int

	// Usage is the part of its share of a lit lightpath's price that a route is charged.
	Usage Share
	// Opening is the mean part of a new lightpath's empty room that its first rider is charged.
	Opening Share
	// Noise is the mean of the most by which a move raises prices at random.
	Noise Share
	// Pooled is the part of its price that is charged for a wavelength or capacity that others share.
	Pooled Share
	// Far is the number of links beyond which a route search turns greedy, and measures distances around the other leg.
	Far int
	// Greed is the part of the price of opening that the estimate then adds.
	Greed Share

	// Bundle is the most of a lightpath that LSPs between the same nodes fill together while they move as one.
	Bundle Share
	Draft  Draft
}

// Draft shapes the annealing of small flows.
type Draft struct {
	Time                                                     Share
	Hot, Cold                                                Heat
	Steep0, Steep1, Delay                                    float64
	Over0, Over1, OverFrom                                   float64
	Grain0, Grain1, GrainUntil                               float64
	Joins, Reroutes, Refresh, Stint                          int
	Promise, Caution, Second, Greed, Noise, Pooled, Together float64
}

// Default returns the fitted values.
func Default() Values {
	return Values{
		Members: 6, Founding: 0.4, Child: 150, Reheat: 0.08, Large: 2500, Huge: 30_000,
		Hot: 0.22, Cold: 0.017, Ample: 600, Regrooms: 0.55, Wild: 0.5, Samples: 3, Thinning: 0.15, Ejections: 4,
		Usage: 0.5, Opening: 0.25, Noise: 0.25, Pooled: 0.25, Far: 5, Greed: 0.3,
		Bundle: 0.5,
		Draft: Draft{
			Time: 0.88, Hot: 0.35, Cold: 0.08, Steep0: 2, Steep1: 30, Delay: 3, Over0: 0.3, Over1: 100, OverFrom: 0.8,
			Grain0: 0.18, Grain1: 0.012, GrainUntil: 0.7, Joins: 5, Reroutes: 3, Refresh: 40, Stint: 100,
			Promise: 0.2, Caution: 0.5, Second: 15, Greed: 1.15, Noise: 0.8, Pooled: 0.6, Together: 1,
		},
	}
}
