package team

import "time"

// Budget is what a piece of work may take: a time, a number of moves per worker, or both. A zero is no limit.
type Budget struct {
	Time  time.Duration
	Moves float64
}

// Times returns a part of the budget.
func (b Budget) Times(share float64) Budget {
	part := Budget{time.Duration(share * float64(b.Time)), share * b.Moves}
	if b.Time > 0 {
		part.Time = max(part.Time, time.Nanosecond)
	}
	return part
}

// Covers reports whether the budget is at least what is needed, in those measures that it has.
func (b Budget) Covers(need Budget) bool {
	return b != Budget{} && (b.Time == 0 || b.Time >= need.Time) && (b.Moves == 0 || b.Moves >= need.Moves)
}

// Pace is a budget that is being spent.
type Pace struct {
	Budget
	began time.Time
}

// Start begins to spend the budget.
func (b Budget) Start() Pace { return Pace{b, time.Now()} }

// Counted reports whether moves set the pace, which makes the work repeatable unless it lags well behind the clock.
func (p Pace) Counted() bool { return p.Moves > 0 }

// Progress returns the share that is spent after some moves.
func (p Pace) Progress(moves int) float64 {
	const lag = 0.1
	if p.Time == 0 {
		return float64(moves) / p.Moves
	}
	byClock := float64(time.Since(p.began)) / float64(p.Time)
	if !p.Counted() {
		return byClock
	}
	return max(float64(moves)/p.Moves, (byClock-lag)/(1-lag))
}
