package hybrid

import (
	"math"
	"time"

	"github.com/otnplan/otnplan/exact/proof"
	"github.com/otnplan/otnplan/model"
)

// searchTime is the end of a search before a proof. A small network needs only a moment of its share.
func (s *schedule) searchTime(share float64, columns int) time.Time {
	const least, perColumn, perPairOfLSPs = 50 * time.Millisecond, 300 * time.Microsecond, 4 * time.Millisecond
	lsps := len(s.Problem.Demands)
	needed := min(time.Duration(min(columns, proof.MaxColumns))*perColumn, time.Duration(lsps*lsps)*perPairOfLSPs)
	end, enough := s.Share(share), time.Now().Add(least+needed)
	if !s.Repeatable() && enough.Before(end) {
		return enough
	}
	return end
}

// nodesInAuto limits the proof of a repeatable run, which the clock must not end.
func (s *schedule) nodesInAuto(columns int) int {
	const most = 1000
	switch {
	case !s.Repeatable():
		return 0
	case columns > smallModel: // a node takes about as long as a generation
		return min(most, s.Iterations)
	}
	return most
}

// nodesInJoint does the same for the exact method, and says why a proof that ends in time has ended.
func (s *schedule) nodesInJoint(columns int) (int, model.Stop) {
	const columnsPerIteration, fewest, most = 10_000_000, 20, 20_000 // a node's work grows with the model
	if !s.Repeatable() {
		return 0, model.StopFinished
	}
	perIteration := min(most, max(fewest, columnsPerIteration/max(1, columns)))
	return min(s.Iterations, math.MaxInt32/most) * perIteration, model.StopIterations
}
