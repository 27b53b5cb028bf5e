package team

import "time"

// Budget is what a piece of work may take: a time, a number of moves per worker, or both. A zero is no limit.
type Budget struct {
	Time  time.Duration
	Moves float64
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

// without runs a function that takes no share: what was left before it must fit into the time that is left after it.
func (p *Pace) without(f func()) {
	spent, end := time.Since(p.began), p.began.Add(p.Time)
	f()
	left := time.Until(end)
	if left > 0 {
		p.Time = time.Duration(float64(left) * float64(p.Time) / float64(p.Time-spent))
		p.began = end.Add(-p.Time)
	}
}
