package relax

// These values decide how fast the bound rises, never whether it holds.
// Prices are in units of one hop: a lightpath over one link, with the transit of its traffic.
const (
	// The stride is the ratio of the primal steps to the dual ones. It starts long, which holds the first prices steady.
	// It ends longer where LSPs are large, since their shares have further to go.
	smallFlowStride, largeFlowStride, extraStride = 0.9, 1.6, 3.6

	// These scale the steps of the shares, and of each kind of multiplier. At 1.7 times as much, some runs diverge.
	routeStep     = 0.3
	capacityStep  = 0.7
	nodePriceStep = 1.4
	rowStep       = 0.3
	exemptionStep = 0.3
	detourStep    = 0.001

	// A route, a count or a row that is at 0 weighs this much in the step sizes of its neighbours.
	idleRoute, idleCount, idleRow = 0.3, 0.15, 0.3

	// A route is taken on if it is this much dearer than those in use at most, and kept likewise.
	firstMargin, laterMargin, keptMargin = 1, 0.08, 0.04

	// firstCapacityPrice is the part of a lightpath's price that its traffic pays at the start.
	firstCapacityPrice = 0.85
	// lightTraffic is the traffic of a router, in lightpaths, below which its commodities weigh more than their volume.
	lightTraffic = 1.3
	// nearlyFull is the share of a commodity's routes through a node from which the node gets a row.
	nearlyFull = 0.7
	// idleRounds is how long a cut is kept without a price.
	idleRounds = 2
)

func (w *network) lastStride() float32 {
	if w.packs() {
		return largeFlowStride
	}
	return smallFlowStride
}
