// Package tuning holds the values that shape the search.
package tuning

// Temperature is measured in prices of a short working lightpath.
type Temperature float64

// Share is a part of a whole, from 0 to 1.
type Share float64

// Exponent is a power.
type Exponent float64

// MovesPerRoute is an amount of search, relative to the number of routes in a plan.
type MovesPerRoute float64

// Values are all that can be tuned. Change one only with figures from bench/ablate.
type Values struct {
	// Members is the size of an island's population.
	Members int
	// Founding is the part of a run that a population's founders may take.
	Founding Share
	// Child is the search that a child gets.
	Child MovesPerRoute
	// Migration is the number of children after which each island swaps a member with the next.
	Migration int
	// Large is the number of routes from which the workers improve one plan in place of a population.
	Large int
	// Huge is the number of routes from which each worker builds only its share of the first plan.
	Huge int

	// Hot and Cold are the first and last temperatures of branch exchange.
	Hot, Cold Temperature
	// Ample is the search that it takes to cool a small network from Hot. A run with less starts cooler.
	Ample MovesPerRoute
	// Diversify is the part of the moves that draw their prices from far wider ranges. Tiny networks need them.
	Diversify Share
	// Samples is the number of lightpaths from which the emptiest is closed.
	Samples int
	// Ejections is the most LSPs that a move pushes off full lightpaths.
	Ejections int

	// Opening is the mean part of a new lightpath's unused capacity that its first client is charged.
	Opening Share
	// Noise is the mean of the most by which a move raises prices at random.
	Noise Share
	// Pooled is the part of its price that is charged for a wavelength or capacity that others share.
	Pooled Share
	// Far is the number of links beyond which the search for a route turns greedy, and measures distances around the other route.
	Far int
	// Greed is the part by which a route search overestimates what lies ahead.
	Greed Share

	// Coarse is the part of a run that fluid plans or bundles take.
	Coarse Share
	// Bundle is the most of a lightpath that LSPs between the same nodes fill together while they move as one.
	Bundle Share
	Fluid  Fluid
}

// Fluid shapes the annealing of small flows. Points in it are shares of its time.
type Fluid struct {
	// Hot and Cold are its first and last temperatures.
	Hot, Cold Temperature
	// Steepness is the last exponent of the congestion charge. The topology freezes as
	// that rises, so it follows the fluid plan's progress to the power Delay.
	Steepness, Delay Exponent
	// Grain is the part of a lightpath below which LSPs are sampled at first.
	Grain Share
	// Packing is the point at which all LSPs have joined, and overload gets a price.
	Packing Share
	// Pooled is as for branch exchange. It is higher, since a fluid plan does not see the clash that a pool will have.
	Pooled Share
	// Joins is the number of shortcuts per LSP that are tried before the annealing.
	Joins int
	// Reroutes is the number of single LSPs that are rerouted after each change of the topology.
	Reroutes int
	// MinSaving is the part of its price that a shortcut must be estimated to save, to be tried.
	MinSaving Share
	// Refresh is the number of searches to a router after which its distances are worked out again.
	Refresh int
	// Generation is the number of moves between two recombinations, of all workers together, per lightpath of traffic.
	Generation float64
}

// Reheat is the first temperature of a plan that is to keep most of its shape.
func (v *Values) Reheat() Temperature { return v.Hot / 2 }

// Default returns the fitted values.
func Default() Values {
	return Values{
		Members: 6, Founding: 0.4, Child: 200, Migration: 2, Large: 2500, Huge: 30_000,
		Hot: 0.22, Cold: 0.012, Ample: 400, Diversify: 0.4, Samples: 6, Ejections: 8,
		Opening: 0.27, Noise: 0.3, Pooled: 0.3, Far: 5, Greed: 0.25,
		Coarse: 0.85, Bundle: 0.5,
		Fluid: Fluid{
			Hot: 0.4, Cold: 0.085, Steepness: 30, Delay: 3, Grain: 0.18, Packing: 0.75,
			Pooled: 0.75, Joins: 5, Reroutes: 3, MinSaving: 0.35, Refresh: 60, Generation: 0.8,
		},
	}
}
