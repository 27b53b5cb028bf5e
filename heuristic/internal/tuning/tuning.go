// Package tuning holds the values that shape the search. Change one only with figures from bench/ablate.
//
// The size of a problem's LSPs is the part of a lightpath that a typical one fills. Values
// that are given per size make one schedule serve small flows and large ones alike.
package tuning

// Temperature is measured in prices of a short working lightpath.
type Temperature float64

// Share is a part of a whole, from 0 to 1.
type Share float64

// MovesPerRoute is an amount of search, relative to the number of routes in a plan.
type MovesPerRoute float64

// Values are all that can be tuned.
type Values struct {
	Rounds    Rounds
	Evolution Evolution
	Routing   Routing
	Build     Build
	Fluid     Fluid
	Exchange  Exchange
	Limits    Limits
	Spectrum  Spectrum
}

// Rounds shapes the schedule of a run.
type Rounds struct {
	// Glimpse is the part of a run for its first round.
	Glimpse Share
	// A round may take Patience seconds, or Growth times as long as the run so far.
	Patience, Growth float64
	// Coarse is the size at which the fluid plan takes half of a round. MostCoarse is the most that it takes.
	Coarse     float64
	MostCoarse Share
	// Overhead is about what it takes to make a valid plan fluid, or a fluid plan valid.
	Overhead MovesPerRoute
	// Gain is the most that a fresh plan is expected to save on a starting plan, and LaterGain on the fresh plan of an earlier round.
	Gain, LaterGain Share
}

// Evolution shapes the work of several workers, and the populations.
type Evolution struct {
	// Ripe is the search beyond which a round gains less than children would, on a network of RipeNodes. It grows with the cube of the nodes.
	Ripe      MovesPerRoute
	RipeNodes float64
	// Together is the part of a ripe round below which all workers make one plan.
	Together Share
	// FluidEpoch and Epoch are the moves between their meetings: of all workers per lightpath of traffic, and of each per route.
	FluidEpoch float64
	Epoch      MovesPerRoute
	// Members is the size of an island's population, and Founding the part of a run that its founders may take.
	Members  int
	Founding Share
	// Child is the search that a child gets, and Region the most of the nodes at which it has its second parent's lightpaths.
	Child  MovesPerRoute
	Region Share
	// Migration is the number of children after which each island swaps a member with the next.
	Migration int
}

// Routing shapes the search for one route.
type Routing struct {
	// Greed is the part by which it overestimates what lies ahead. With new lightpaths, that begins beyond Far links.
	Greed Share
	Far   int
	// Pooled is the part of its price that is charged for a wavelength or capacity that others share.
	Pooled Share
	// Reprieve is the factor by which the last Recent LSPs that a move has placed are less likely to be pushed off again.
	Reprieve float64
	Recent   int
	// Roaming is the chance that an LSP does not go back to its routes in the starting plan.
	Roaming Share
}

// Build shapes a first plan.
type Build struct {
	// FirstOpening and LastOpening are as Exchange.Opening, for the first LSP and the last.
	FirstOpening, LastOpening Share
	// Noise is the most by which prices are raised at random.
	Noise Share
	// Batches is how often the workers meet.
	Batches int
	// Breadth is the most lightpaths that a search looks at once the plan is behind its time.
	Breadth int
}

// Fluid shapes the coarse part of a round. Points in it are shares of its time.
type Fluid struct {
	Work FluidWork
	// Hot and Cold are its first and last temperatures, if it has Ample moves per lightpath. With fewer it is cooler.
	Hot, Cold Temperature
	Ample     float64
	// Settling is the part of the temperature, per size, at which single LSPs move.
	Settling float64
	// The exponent of the congestion charge rises from 1 + Gentlest to Steepness per size, or at most Steepest.
	// The topology freezes as it rises, so it follows the fluid plan's progress to the power Delay.
	Gentlest, Steepness, Steepest, Delay float64
	// Slack is the part of a lightpath, per size, that is expected to stay empty, since LSPs cannot be divided. It is at most MostSlack.
	Slack     float64
	MostSlack Share
	// Grain is the part of a lightpath below which LSPs are sampled at first.
	Grain Share
	// Packing is the point at which all LSPs have joined, and overload gets a price. That
	// rises from CheapOverload to DearOverload, in lightpath prices per capacity.
	Packing                     Share
	CheapOverload, DearOverload float64
	// Renting is the point from which a link is charged its true rent. Before it, the charge grows with the link's wavelengths.
	Renting Share
	// Stages is the number of steps in these schedules.
	Stages int
	// Pooled is as for Routing. It is higher, since a fluid plan does not see the clash that a pool will have.
	Pooled Share
	// Samples is the number of candidates from which the emptiest lightpath is closed, or the dearest route laid again.
	Samples int
	// MinSaving is the part of its price that a new lightpath must be estimated to save, to be tried. MinEndSaving is that for one with an end moved.
	MinSaving, MinEndSaving float64
	// Misses is the number of LSPs that may turn down a new lightpath before no more are asked.
	Misses int
	// Pessimism is the factor on what the last clients of a lightpath are expected to cost, judging by the first.
	Pessimism float64
	// Detour is the number of short lightpaths that a route may lose by before its partner moves too.
	Detour float64
	// Noise is the most by which the prices of links are raised at random.
	Noise float64
	// Refresh is the number of searches to a router after which its distances are worked out again.
	Refresh int
	// Survey is the number of routers after which a search measures the way around the other route.
	Survey int
}

// FluidWork holds the weight of each kind of move in the work on a fluid plan.
type FluidWork struct{ Reroute, Open, Close, MoveEnd, Relay, Rent, Reassign float64 }

// Exchange shapes the fine part of a round, and the annealing of a child.
type Exchange struct {
	Work ExchangeWork
	// Hot is the highest temperature, and Ample the search that it takes to cool from there. With less, a plan starts cooler.
	Hot   Temperature
	Ample MovesPerRoute
	// Reheat is the first temperature of a plan that is to keep most of its shape.
	Reheat Temperature
	// Heat and Chill are the first and last temperatures after a fluid plan, per size. The last is from Cold to Cool.
	Heat, Chill float64
	Cold, Cool  Temperature
	// Quench is the part of a cooling, at its end, in which hardly a dearer plan is kept.
	Quench Share
	// Diversify is the part of the moves that draw their prices from far wider ranges, from a size of Diverse. Tiny networks need them.
	Diversify, Diverse Share
	// Samples is the number of lightpaths from which the emptiest is closed.
	Samples int
	// Ejecting is the part of the moves that may push LSPs off full lightpaths, and Ejections the most that one does.
	Ejecting  Share
	Ejections int
	// Usage is the part of its share of a lit lightpath's price that an LSP is charged.
	Usage Share
	// Opening is the mean part of a new lightpath's unused capacity that its first client is charged.
	// It is at most SmallOpening mean LSPs: no small one repays a lightpath alone, but many together do.
	Opening      Share
	SmallOpening float64
	// Noise is the mean of the most by which a move raises prices at random.
	Noise Share
}

// ExchangeWork holds the weight of each kind of move in the work of branch exchange.
type ExchangeWork struct{ Regroom, Close, Open, Relay, Downsize, Rent, Reassign float64 }

// Limits shapes the prices of exceeding Q, T and W, and of a cap on changes. They are in short working lightpaths.
type Limits struct {
	// First and Last are the prices of excess in a fluid plan.
	First, Last float64
	// In branch exchange a price stays from Least to Most. It changes by Pace after each batch of moves, or by twice that if excess is to go.
	Least, Most float64
	Pace        Share
}

// Spectrum shapes the search's answer to a shortage of slots.
type Spectrum struct {
	// Overbooking is the price of a channel's width beyond a link's budget, in short lightpaths. A fluid plan pays InFluid of the price of excess for it.
	Overbooking float64
	InFluid     Share
	// Narrow is the part of the moves that hold new lightpaths to a narrow rate, once a link has been overbooked.
	Narrow Share
	// Pace is by how much the shadow price of a link that holds twice its budget rises in a stage. Memory is the weight of its earlier fill.
	Pace   float64
	Memory Share
	// A fluid plan is tried on the spectrum Trials times. It fits if it takes no more than 1 + Slack bands on the lowest
	// free slots, since paths can be pushed out. PressurePace is by how much the pressure rises if it takes twice that.
	Trials              int
	Slack, PressurePace float64
	// These are the search's shares of the time that is left: at first, at first where spectrum may be short, after a shortage, and once the plan fits.
	First, FirstIfScarce, AfterShortage, Polishing Share
	// After a shortage a link's budget falls by at most Narrowing, or it gets a shadow price of FirstPrice lightpaths per channel.
	Narrowing, FirstPrice Share
}

// Default returns the fitted values.
func Default() Values {
	return Values{
		Rounds: Rounds{Glimpse: 0.04, Patience: 12, Growth: 5, Coarse: 0.45, MostCoarse: 0.88, Overhead: 0.35, Gain: 0.4, LaterGain: 0.12},
		Evolution: Evolution{
			Ripe: 1200, RipeNodes: 12, Together: 0.3, FluidEpoch: 10, Epoch: 0.12,
			Members: 6, Founding: 0.4, Child: 250, Region: 0.33, Migration: 2,
		},
		Routing: Routing{Greed: 0.25, Far: 5, Pooled: 0.3, Reprieve: 10, Recent: 16, Roaming: 0.2},
		Build:   Build{FirstOpening: 0.054, LastOpening: 0.43, Noise: 0.02, Batches: 100, Breadth: 4000},
		Fluid: Fluid{
			Work: FluidWork{Reroute: 1.4, Open: 1, Close: 1.8, MoveEnd: 0.7, Relay: 0.3, Rent: 0.7, Reassign: 1.5},
			Hot:  0.37, Cold: 0.045, Ample: 500, Settling: 1, Gentlest: 0.5, Steepness: 2, Steepest: 40, Delay: 3,
			Slack: 0.2, MostSlack: 0.1, Grain: 0.12, Packing: 0.78, CheapOverload: 0.3, DearOverload: 60, Stages: 32, Pooled: 0.75, Samples: 3,
			MinSaving: 1.4, MinEndSaving: 0.5, Misses: 3, Pessimism: 1.1, Detour: 2, Noise: 1, Refresh: 60, Survey: 5,
			Renting: 0.7,
		},
		Exchange: Exchange{
			Work: ExchangeWork{Regroom: 1.3, Close: 2.2, Open: 0.7, Relay: 0.3, Downsize: 0.8, Rent: 0.5, Reassign: 0.5},
			Hot:  0.22, Ample: 150, Reheat: 0.1, Heat: 0.27, Chill: 0.12, Cold: 0.01, Cool: 0.035, Quench: 0.03,
			Diversify: 0.3, Diverse: 0.2, Samples: 6, Ejecting: 0.5, Ejections: 7, Usage: 0.5, Opening: 0.4, SmallOpening: 2, Noise: 0.3,
		},
		Limits: Limits{First: 0.1, Last: 10, Least: 0.05, Most: 50, Pace: 0.01},
		Spectrum: Spectrum{
			Overbooking: 5, InFluid: 0.08, Narrow: 0.25, Pace: 1, Memory: 0.4, Trials: 12, Slack: 0.2, PressurePace: 0.15,
			First: 0.98, FirstIfScarce: 0.8, AfterShortage: 0.35, Polishing: 0.85, Narrowing: 0.1, FirstPrice: 0.05,
		},
	}
}
