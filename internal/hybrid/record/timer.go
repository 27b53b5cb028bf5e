package record

import (
	"context"
	"time"

	"github.com/otnplan/otnplan/internal/clock"
	"github.com/otnplan/otnplan/model"
)

// Timer is the clock of a run. Its deadline for the solvers leaves time to verify their plan.
type Timer struct {
	began    time.Time
	deadline time.Time
	reserved time.Duration
}

func newTimer(ctx context.Context, limit time.Duration) Timer {
	t := Timer{began: time.Now()}
	if limit > 0 {
		t.deadline = t.began.Add(limit)
	}
	callers, limited := ctx.Deadline()
	if limited && (t.deadline.IsZero() || callers.Before(t.deadline)) {
		t.deadline = callers
	}
	return t
}

// Deadline is zero if there is none.
func (t *Timer) Deadline() time.Time { return t.deadline }

// Length is the time from the run's beginning to its deadline, which must exist.
func (t *Timer) Length() time.Duration { return t.deadline.Sub(t.began) }

// Share returns the moment at which a part of the time that is left will be over.
func (t *Timer) Share(part float64) time.Time { return clock.Part(t.deadline, part) }

// Reserved is the time that a design is expected to take to become a verified plan.
func (t *Timer) Reserved() time.Duration { return t.reserved }

// Reserve adds to that time, and brings the deadline forward.
func (t *Timer) Reserve(more time.Duration) {
	t.reserved += more
	if !t.deadline.IsZero() {
		t.deadline = t.deadline.Add(-more)
	}
}

// Within reports whether the deadline is at most so far away.
func (t *Timer) Within(d time.Duration) bool {
	return !t.deadline.IsZero() && time.Until(t.deadline) <= d
}

// StopReason returns why work has ended: an interrupt, the deadline, or otherwise.
func (t *Timer) StopReason(ctx context.Context, otherwise model.Stop) model.Stop {
	switch {
	case ctx.Err() != nil:
		return model.StopInterrupted
	case t.Within(0):
		return model.StopTime
	}
	return otherwise
}
