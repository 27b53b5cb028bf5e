// Package clock makes contexts whose Err reads the clock.
//
// An ordinary context learns of its deadline from a timer. Under js/wasm no
// timer fires while a goroutine is busy, so a loop that polls Err would never
// end. The solvers derive all their contexts here.
package clock

import (
	"context"
	"time"
)

// Until is context.WithDeadline, where the zero time adds no deadline.
func Until(parent context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	if deadline.IsZero() {
		return WithCancel(parent)
	}
	ctx, cancel := context.WithDeadline(parent, deadline)
	return watch(ctx), cancel
}

// WithCancel is context.WithCancel.
func WithCancel(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	return watch(ctx), cancel
}

func watch(ctx context.Context) context.Context {
	deadline, _ := ctx.Deadline()
	return &watched{Context: ctx, deadline: deadline}
}

type watched struct {
	context.Context
	deadline time.Time
}

func (w *watched) Err() error {
	yield()
	if !w.deadline.IsZero() && time.Until(w.deadline) <= 0 {
		<-w.Done() // waiting lets the overdue timer fire
	}
	return w.Context.Err()
}

// Part returns the moment at which a part of the time before a deadline is over, or zero if there is no deadline.
func Part(deadline time.Time, part float64) time.Time {
	if deadline.IsZero() {
		return deadline
	}
	return time.Now().Add(time.Duration(part * float64(time.Until(deadline))))
}
